/* The approximate solver: a term for each node, and a correction for each link.
 *
 * A node is a two-state chain, for which a neighbour counts as infected by the mean of its states
 * at the ends of the interval. A link's correction replaces its two nodes by their joint chain.
 * Changing a link therefore changes only the terms at its ends. Most changes are undone, and tried
 * again later, so a session remembers terms by the neighbours that they were computed for.
 */
#include "solvers/approx/chances.h"
#include "solvers/solver.h"
#include "support/error.h"
#include "support/random.h"

#include <math.h>
#include <stdlib.h>

enum {
    MEMO_BITS = 15,
    MOST_TERMS = 1 << 18,
    MOST_TABLED = 1 << 22,
    EXACT_GAPS = 32,
    BINS_PER_DOUBLING = 12
};
enum { MAX_NODES = 8000 }; /* a node's code holds twice its degree in 14 bits */
enum { MOST_PENDING = 8, TABLED_DEGREE = 15, TABLED_CODES = 8 * TABLED_DEGREE + 8 };

typedef struct {
    uint64_t key; /* 0 for none */
    double values[16];
} memo;

typedef struct {
    uint64_t key;
    double value;
} known_term;

typedef struct {
    size_t other;
    double term; /* kept at the lower end; NaN when out of date */
} neighbour;

typedef struct {
    neighbour *neighbours;
    size_t degree, capacity;
    double term;     /* NaN when out of date */
    uint16_t *codes; /* [steps]: 4 * (its neighbours' states at both ends, summed) + its move */
    uint64_t key;    /* a hash of the node and its neighbours */
    size_t pending[MOST_PENDING], pending_count; /* changed neighbours, not yet in the codes */
} node;

struct ttmi_session {
    ttci_pool pool;
    ttcme_model model;
    const ttmi_tally *tally;
    node *nodes;
    uint32_t *classes; /* [steps]: the gap for corrections, by which they are remembered */
    memo *memos;       /* of the corrections */
    size_t mask;
    known_term *terms;
    size_t term_mask;
    double *counts; /* [steps] */

    /* Values, or 0 until they are needed: a node's by code and gap, for the codes below `tabled`;
     * and with a single gap, a link's by its two codes. */
    double *table, *link_table;
    size_t tabled;
};

static unsigned exposure(unsigned code) { return (code & 1) + (code >> 1 & 1); }

static double outside_rate(const ttmi_session *s, unsigned sources)
{
    return s->model.epsilon + s->model.beta * sources / 2;
}

static double code_value(const ttmi_session *s, unsigned code, double gap)
{
    return ttmi_node_log(outside_rate(s, code / 4), s->model.gamma, gap, code >> 1 & 1, code & 1);
}

static inline double node_value(const ttmi_session *s, const node *n, size_t step)
{
    unsigned code = n->codes[step], gap = s->tally->steps[step].gap;
    double untabled = 0,
           *entry = code < s->tabled ? s->table + code * s->tally->gap_count + gap : &untabled;
    if (!islessgreater(*entry, 0))
        *entry = code_value(s, code, s->tally->gaps[gap].length);
    return *entry;
}

/* Corrections are small, so where gaps are many each is rounded by up to 3%. */
static uint32_t class_of(const ttmi_tally *tally, uint32_t gap)
{
    if (tally->gap_count <= EXACT_GAPS)
        return gap;
    return (uint32_t)lround(BINS_PER_DOUBLING * (log2(tally->gaps[gap].length) + 1100));
}

static double class_length(const ttmi_tally *tally, uint32_t class)
{
    return tally->gap_count <= EXACT_GAPS ? tally->gaps[class].length
                                          : exp2((double)class / BINS_PER_DOUBLING - 1100);
}

/* The node ends infected with no neighbour seen to be, and its partner is one of them. */
static bool lacks_a_source(unsigned code, unsigned partner)
{
    return code < 4 && code % 2 && partner % 4 == 0;
}

/* Each link of such a node offers it a source that came and went. Those chances add up, while
 * corrections multiply, so each gets a share that cannot make the product exceed the sum. */
static double shared_correction(double correction, size_t degree)
{
    double d = (double)degree;
    return correction > 0 ? (correction + log(d - (d - 1) * exp(-correction))) / d : correction;
}

static inline double link_value(const ttmi_session *s, const node *a, const node *b, size_t step)
{
    unsigned first = a->codes[step], second = b->codes[step];
    unsigned sources[2] = {first / 4 - exposure(second), second / 4 - exposure(first)};
    uint64_t key = ((uint64_t)s->classes[step] + 1) << 32 | sources[0] << 16 | sources[1];
    memo *m = &s->memos[key * 0x9e3779b97f4a7c15U >> (64 - MEMO_BITS) & s->mask];
    if (m->key != key) {
        m->key = key;
        ttmi_link_corrections(&s->model,
                              (double[]){outside_rate(s, sources[0]), outside_rate(s, sources[1])},
                              class_length(s->tally, s->classes[step]), m->values);
    }
    double correction = m->values[first % 4 * 4 + second % 4];
    return lacks_a_source(first, second)   ? shared_correction(correction, a->degree)
           : lacks_a_source(second, first) ? shared_correction(correction, b->degree)
                                           : correction;
}

static neighbour *find_neighbour(const node *n, size_t other)
{
    size_t i = 0;
    while (i < n->degree && n->neighbours[i].other < other)
        i++;
    return n->neighbours + i;
}

static void update_codes(ttmi_session *s, node *n)
{
    while (n->pending_count > 0) {
        size_t other = n->pending[--n->pending_count];
        const neighbour *place = find_neighbour(n, other);
        bool linked = place < n->neighbours + n->degree && place->other == other;
        const uint16_t *restrict source = s->nodes[other].codes;
        uint16_t *restrict codes = n->codes;
        unsigned change = linked ? 4 : (unsigned)-4;
        for (size_t i = 0, count = s->tally->step_count; i < count; i++)
            codes[i] = (uint16_t)(codes[i] + change * exposure(source[i]));
    }
}

/* Neighbours stay in order, so that a network's value does not depend on the way to it. */
static void toggle_end(ttmi_session *s, node *n, size_t other)
{
    if (n->pending_count == MOST_PENDING)
        update_codes(s, n);
    neighbour *place = find_neighbour(n, other), *end = n->neighbours + n->degree;
    bool linked = place < end && place->other == other;
    for (neighbour *at = place; linked && at + 1 < end; at++)
        at[0] = at[1];
    for (neighbour *at = end; !linked && at > place; at--)
        at[0] = at[-1];
    if (!linked)
        place->other = other;
    n->degree = linked ? n->degree - 1 : n->degree + 1;
    size_t i = 0;
    while (i < n->pending_count && n->pending[i] != other)
        i++;
    if (i < n->pending_count)
        n->pending[i] = n->pending[--n->pending_count];
    else
        n->pending[n->pending_count++] = other;
    n->key ^= ttci_mix(other + 1);
    n->term = NAN;
}

static ttc_status toggle(ttmi_session *s, size_t a, size_t b)
{
    for (int i = 0; i < 2; i++) {
        node *n = &s->nodes[i ? b : a];
        if (!ttci_reserve(&n->neighbours, &n->capacity, n->degree + 1, sizeof *n->neighbours))
            return ttci_no_memory();
    }
    toggle_end(s, &s->nodes[a], b);
    toggle_end(s, &s->nodes[b], a);
    return TTC_OK;
}

/* Screening spends most of its time in these two, so equal gaps get tables and four running sums.
 */
static double sum_node(ttmi_session *s, node *n)
{
    update_codes(s, n);
    size_t count = s->tally->step_count, i = 0;
    double sums[4] = {0};
    bool even = s->tally->gap_count == 1;
    for (unsigned code = 0; even && code < 8 * n->degree + 4; code++)
        if (!islessgreater(s->table[code], 0))
            s->table[code] = code_value(s, code, s->tally->gaps->length);
    for (; even && i + 4 <= count; i += 4)
        for (size_t j = 0; j < 4; j++)
            sums[j] += s->counts[i + j] * s->table[n->codes[i + j]];
    for (; i < count; i++)
        sums[0] += s->counts[i] * node_value(s, n, i);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static double sum_link(ttmi_session *s, node *a, node *b)
{
    update_codes(s, a);
    update_codes(s, b);
    size_t count = s->tally->step_count, i = 0;
    double sums[4] = {0};
    bool tabled = s->link_table && a->degree <= TABLED_DEGREE && b->degree <= TABLED_DEGREE;
    for (; tabled && i + 4 <= count; i += 4)
        for (size_t j = 0; j < 4; j++) {
            unsigned first = a->codes[i + j], second = b->codes[i + j];
            double *entry = s->link_table + first * TABLED_CODES + second, value = *entry;
            if (!islessgreater(value, 0)) {
                value = link_value(s, a, b, i + j);
                *entry = lacks_a_source(first, second) || lacks_a_source(second, first) ? 0 : value;
            }
            sums[j] += s->counts[i + j] * value;
        }
    for (; i < count; i++)
        sums[0] += s->counts[i] * link_value(s, a, b, i);
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* The term of node a, or of its link to b. */
static double term_of(ttmi_session *s, node *a, node *b)
{
    uint64_t key = b ? ttci_mix(a->key) + b->key : a->key;
    known_term *known = &s->terms[key & s->term_mask];
    if (known->key != key)
        *known = (known_term){key, b ? sum_link(s, a, b) : sum_node(s, a)};
    return known->value;
}

static double node_term(ttmi_session *s, size_t number)
{
    return term_of(s, &s->nodes[number], NULL);
}

static double value(ttmi_session *s)
{
    double total = 0;
    for (node *n = s->nodes; n < s->nodes + s->tally->nodes; n++) {
        for (neighbour *link = n->neighbours; link < n->neighbours + n->degree; link++) {
            node *other = &s->nodes[link->other];
            if (other > n && (isnan(n->term) || isnan(other->term)))
                link->term = term_of(s, n, other);
            total += other > n ? link->term : 0;
        }
        if (isnan(n->term))
            n->term = term_of(s, n, NULL);
        total += n->term;
    }
    return isnan(total) ? -INFINITY : total;
}

static void close_session(ttmi_session *s)
{
    for (size_t n = 0; s && s->nodes && n < s->tally->nodes; n++)
        free(s->nodes[n].neighbours);
    if (s)
        ttci_pool_free(&s->pool);
    free(s);
}

/* A session that can give the values of single steps, but not yet terms. */
static ttc_status open_codes(const ttmi_system *system, const ttmi_tally *tally, ttmi_session **out)
{
    ttmi_session *s = *out = calloc(1, sizeof *s);
    if (!s)
        return ttci_no_memory();
    *s = (ttmi_session){.model = *system->model, .tally = tally, .mask = 63};
    while (s->mask < ttci_min(tally->step_count * tally->nodes, 1024 * tally->gap_count) &&
           s->mask >> (MEMO_BITS - 1) == 0)
        s->mask = 2 * s->mask + 1;
    s->memos = ttci_take(&s->pool, s->mask + 1, sizeof *s->memos);
    s->tabled = ttci_min(8 * tally->nodes, MOST_TABLED / ttci_max(tally->gap_count, 1));
    s->table = ttci_take(&s->pool, s->tabled, tally->gap_count * sizeof *s->table);
    s->classes = ttci_take(&s->pool, tally->step_count, sizeof *s->classes);
    uint16_t *codes = ttci_take(&s->pool, tally->step_count, tally->nodes * sizeof *codes);
    s->nodes = ttci_take(&s->pool, tally->nodes, sizeof *s->nodes);
    if (!s->nodes)
        return ttci_no_memory();
    for (size_t i = 0; i < tally->nodes; i++) {
        node *n = &s->nodes[i];
        *n = (node){.term = NAN, .key = ttci_mix(~i), .codes = codes + i * tally->step_count};
        if (!ttci_reserve(&n->neighbours, &n->capacity, 1, sizeof *n->neighbours))
            return ttci_no_memory();
    }
    for (size_t i = 0; i < tally->step_count; i++) {
        const int8_t *from = ttmi_tally_state(tally, tally->steps[i].from);
        const int8_t *to = ttmi_tally_state(tally, tally->steps[i].to);
        s->classes[i] = class_of(tally, tally->steps[i].gap);
        for (size_t n = 0; n < tally->nodes; n++)
            s->nodes[n].codes[i] = (uint16_t)(2 * from[n] + to[n]);
    }
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < 2 * system->network->links && !status; i += 2)
        status =
            toggle(s, (size_t)system->network->pairs[i], (size_t)system->network->pairs[i + 1]);
    for (size_t n = 0; n < tally->nodes; n++)
        update_codes(s, &s->nodes[n]);
    return status;
}

static ttc_status open_session(const ttmi_system *system, const ttmi_tally *tally,
                               ttmi_session **out)
{
    ttc_status status = open_codes(system, tally, out);
    if (status)
        return status;
    ttmi_session *s = *out;
    while (s->term_mask + 1 < ttci_min(MOST_TERMS, 64 * tally->nodes * tally->nodes))
        s->term_mask = 2 * s->term_mask + 1;
    s->terms = ttci_take(&s->pool, s->term_mask + 1, sizeof *s->terms);
    if (tally->gap_count == 1)
        s->link_table = ttci_take(&s->pool, TABLED_CODES, TABLED_CODES * sizeof *s->link_table);
    s->counts = ttci_take(&s->pool, tally->step_count, sizeof *s->counts);
    for (size_t i = 0; s->counts && i < tally->step_count; i++)
        s->counts[i] = tally->steps[i].count;
    return s->counts ? TTC_OK : ttci_no_memory();
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    ttmi_session *s;
    ttc_status status = open_codes(system, tally, &s);
    const int32_t *pairs = system->network->pairs;
    for (size_t i = 0; i < tally->step_count; i++)
        logs[i] = 0;
    for (size_t n = 0; n < tally->nodes && !status; n++)
        for (size_t i = 0; i < tally->step_count; i++)
            logs[i] += node_value(s, &s->nodes[n], i);
    for (size_t k = 0; k < system->network->links && !status; k++)
        for (size_t i = 0; i < tally->step_count; i++)
            logs[i] += link_value(s, &s->nodes[pairs[2 * k]], &s->nodes[pairs[2 * k + 1]], i);
    for (size_t i = 0; i < tally->step_count && !status; i++)
        if (!isfinite(logs[i]))
            status = ttci_fail(TTC_ERROR_NUMERIC,
                               "a transition needs an infection that no snapshot shows, "
                               "which the approx solver cannot follow; give epsilon a small value");
    close_session(s);
    return status;
}

static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    *seconds = 5e-9 * (double)tally->step_count * (double)(tally->nodes + system->network->links);
    return tally->nodes <= MAX_NODES
               ? TTC_OK
               : ttci_fail(TTC_ERROR_LIMIT, "the approx solver takes at most %d nodes", MAX_NODES);
}

const ttmi_solver ttmi_approx_solver = {.id = TTCME_SOLVER_APPROX,
                                        .max_nodes = MAX_NODES,
                                        .cost = cost,
                                        .steps = steps,
                                        .open = open_session,
                                        .toggle = toggle,
                                        .value = value,
                                        .node_value = node_term,
                                        .close = close_session};

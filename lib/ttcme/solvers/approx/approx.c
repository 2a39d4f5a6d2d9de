/* The approximate solver: a term for each node, and a correction for each link.
 *
 * Changing a link changes only the terms at its ends. Most changes are undone, and tried
 * again later, so a session remembers terms by the neighbours that they were computed for.
 */
#include "base/error.h"
#include "base/random.h"
#include "solvers/approx/terms.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TERMS = 1 << 18, MOST_PENDING = 8 };
enum { MAX_NODES = 8000 }; /* a node's code holds twice its degree in 14 bits */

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
    double term;                                 /* NaN when out of date */
    uint16_t *codes;                             /* [steps] */
    uint64_t key;                                /* a hash of the node and its neighbours */
    size_t pending[MOST_PENDING], pending_count; /* changed neighbours, not yet in the codes */
} node;

struct ttmi_session {
    ttci_pool pool;
    const ttmi_tally *tally;
    ttmi_terms terms;
    node *nodes;
    known_term *known; /* [mask + 1] */
    size_t mask;
};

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
            codes[i] = (uint16_t)(codes[i] + change * ttmi_exposure(source[i]));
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

static ttmi_coded coded(ttmi_session *s, node *n)
{
    update_codes(s, n);
    return (ttmi_coded){n->codes, n->degree};
}

/* The term of node a, or of its link to b. */
static double term_of(ttmi_session *s, node *a, node *b)
{
    uint64_t key = b ? ttci_mix(a->key) + b->key : a->key;
    known_term *known = &s->known[key & s->mask];
    if (known->key != key)
        *known = (known_term){key, b ? ttmi_link_term(&s->terms, coded(s, a), coded(s, b))
                                     : ttmi_node_term(&s->terms, coded(s, a))};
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
    s->tally = tally;
    ttmi_terms_init(&s->terms, system->model, tally, &s->pool);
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
        for (size_t n = 0; n < tally->nodes; n++)
            s->nodes[n].codes[i] = (uint16_t)(2 * from[n] + to[n]);
    }
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < 2 * system->network->links && !status; i += 2)
        status =
            toggle(s, (size_t)system->network->pairs[i], (size_t)system->network->pairs[i + 1]);
    return status;
}

static ttc_status open_session(const ttmi_system *system, const ttmi_tally *tally,
                               ttmi_session **out)
{
    ttc_status status = open_codes(system, tally, out);
    if (status)
        return status;
    ttmi_session *s = *out;
    while (s->mask + 1 < ttci_min(MOST_TERMS, 64 * tally->nodes * tally->nodes))
        s->mask = 2 * s->mask + 1;
    s->known = ttci_take(&s->pool, s->mask + 1, sizeof *s->known);
    return s->known ? TTC_OK : ttci_no_memory();
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    ttmi_session *s;
    ttc_status status = open_codes(system, tally, &s);
    const int32_t *pairs = system->network->pairs;
    for (size_t i = 0; i < tally->step_count; i++)
        logs[i] = 0;
    for (size_t n = 0; n < tally->nodes && !status; n++)
        ttmi_add_steps(&s->terms, coded(s, &s->nodes[n]), NULL, logs);
    for (size_t k = 0; k < system->network->links && !status; k++) {
        ttmi_coded other = coded(s, &s->nodes[pairs[2 * k + 1]]);
        ttmi_add_steps(&s->terms, coded(s, &s->nodes[pairs[2 * k]]), &other, logs);
    }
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

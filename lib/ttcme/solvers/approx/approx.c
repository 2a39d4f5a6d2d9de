/* The approximate solver, whose log-likelihood is a term for each node plus a term for each link.
 *
 * Toggling a link changes only the terms at its two ends. A search undoes most toggles, and tries
 * them again later. So a session caches terms by the neighbours that they were computed for, and
 * updates a node's codes only when a term is not in the cache.
 */
#include "solvers/approx/approx.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/random.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_PENDING = 8, /* toggles that a node's codes may lag behind */

    /* The size of the cache of terms. */
    CACHED_TERMS_PER_PAIR = 64,
    MAX_CACHED_TERMS = 1 << 18,

    /* Steps are cut into runs with about so many codes, which fit in a processor's cache. */
    CODES_PER_RUN = 1 << 18,
    MIN_RUN_STEPS = 250
};

/* The time for each step of a node or a link. */
#define SECONDS_PER_VALUE 5e-9

typedef struct {
    uint64_t key;
    double value;
} cached_term;

typedef struct {
    size_t node;
    double link_term; /* kept at the link's lower end, and out of date if either end's term is */
} neighbour;

typedef struct {
    /* In increasing order, so that a network's value does not depend on the way to it. */
    neighbour *neighbours;
    size_t degree, capacity;
    double term;     /* NaN when out of date */
    uint16_t *codes; /* [steps]: see terms.h */
    uint64_t key;    /* a hash of the node and its neighbours */

    /* The nodes whose links to this one have been toggled since its codes were updated. */
    size_t pending[MAX_PENDING], pending_count;
} session_node;

struct ttmi_session {
    ttci_pool pool;
    const ttmi_tally *tally;
    ttmi_terms terms;
    session_node *nodes;
    cached_term *cache; /* [cache_mask + 1]: a new term replaces the one in its slot */
    size_t cache_mask;
};

/* Links and codes */

/* Where `other` is among a node's neighbours, or where it would go. */
static size_t neighbour_position(const session_node *node, size_t other)
{
    size_t position = 0;
    while (position < node->degree && node->neighbours[position].node < other)
        position++;
    return position;
}

static bool is_neighbour_at(const session_node *node, size_t position, size_t other)
{
    return position < node->degree && node->neighbours[position].node == other;
}

/* Adds the exposure from each pending node that is now linked, and takes away that from the rest.
 */
static void update_codes(const ttmi_session *session, session_node *node)
{
    size_t step_count = session->tally->step_count;
    while (node->pending_count > 0) {
        size_t other = node->pending[--node->pending_count];
        bool linked = is_neighbour_at(node, neighbour_position(node, other), other);
        unsigned unit = linked ? TTMI_MOVES : (unsigned)-TTMI_MOVES; /* the sum wraps round */
        const uint16_t *restrict other_codes = session->nodes[other].codes;
        uint16_t *restrict codes = node->codes;
        for (size_t step = 0; step < step_count; step++) {
            unsigned exposure = ttmi_exposure_from(ttmi_code_move(other_codes[step]));
            codes[step] = (uint16_t)(codes[step] + unit * exposure);
        }
    }
}

/* The list must have room for one more. */
static void toggle_neighbour(session_node *node, size_t other)
{
    neighbour *neighbours = node->neighbours;
    size_t position = neighbour_position(node, other);
    if (is_neighbour_at(node, position, other)) {
        node->degree--;
        for (size_t i = position; i < node->degree; i++)
            neighbours[i] = neighbours[i + 1];
    } else {
        for (size_t i = node->degree; i > position; i--)
            neighbours[i] = neighbours[i - 1];
        neighbours[position].node = other;
        node->degree++;
    }
}

/* A second toggle of a pending link cancels the first. */
static void toggle_pending(session_node *node, size_t other)
{
    for (size_t i = 0; i < node->pending_count; i++)
        if (node->pending[i] == other) {
            node->pending[i] = node->pending[--node->pending_count];
            return;
        }
    node->pending[node->pending_count++] = other;
}

static void toggle_end(const ttmi_session *session, session_node *node, size_t other)
{
    if (node->pending_count == MAX_PENDING)
        update_codes(session, node);
    toggle_neighbour(node, other);
    toggle_pending(node, other);
    node->key ^= ttci_mix(other + 1);
    node->term = NAN;
}

static bool reserve_neighbour(session_node *node)
{
    return ttci_reserve(&node->neighbours, &node->capacity, node->degree + 1,
                        sizeof *node->neighbours);
}

static ttc_status toggle(ttmi_session *session, size_t a, size_t b)
{
    if (!reserve_neighbour(&session->nodes[a]) || !reserve_neighbour(&session->nodes[b]))
        return ttci_no_memory();
    toggle_end(session, &session->nodes[a], b);
    toggle_end(session, &session->nodes[b], a);
    return TTC_OK;
}

static ttmi_coded_node current_codes(const ttmi_session *session, session_node *node)
{
    update_codes(session, node);
    return (ttmi_coded_node){.codes = node->codes, .degree = node->degree};
}

const uint16_t *ttmi_session_codes(ttmi_session *session, size_t node)
{
    return current_codes(session, &session->nodes[node]).codes;
}

/* Terms */

static double node_term(ttmi_session *session, session_node *node)
{
    cached_term *cached = &session->cache[node->key & session->cache_mask];
    if (cached->key != node->key) {
        cached->key = node->key;
        cached->value = ttmi_node_term(&session->terms, current_codes(session, node));
    }
    return cached->value;
}

static double link_term(ttmi_session *session, session_node *a, session_node *b)
{
    uint64_t key = ttci_mix(a->key) + b->key;
    cached_term *cached = &session->cache[key & session->cache_mask];
    if (cached->key != key) {
        cached->key = key;
        cached->value =
            ttmi_link_term(&session->terms, current_codes(session, a), current_codes(session, b));
    }
    return cached->value;
}

static double node_value(ttmi_session *session, size_t node)
{
    return node_term(session, &session->nodes[node]);
}

/* A link is visited from its lower end, before either end's term is brought up to date. */
static double value(ttmi_session *session)
{
    double total = 0;
    for (size_t number = 0; number < session->tally->nodes; number++) {
        session_node *node = &session->nodes[number];
        for (neighbour *link = node->neighbours; link < node->neighbours + node->degree; link++) {
            if (link->node < number)
                continue;
            session_node *other = &session->nodes[link->node];
            if (isnan(node->term) || isnan(other->term))
                link->link_term = link_term(session, node, other);
            total += link->link_term;
        }
        if (isnan(node->term))
            node->term = node_term(session, node);
        total += node->term;
    }
    return isnan(total) ? -INFINITY : total;
}

/* Sessions */

static void close_session(ttmi_session *session)
{
    if (!session)
        return;
    if (session->nodes)
        for (size_t node = 0; node < session->tally->nodes; node++)
            free(session->nodes[node].neighbours);
    ttci_pool_free(&session->pool);
    free(session);
}

/* Makes the nodes of a network with no links, whose codes are just their moves. */
static ttc_status make_nodes(ttmi_session *session)
{
    const ttmi_tally *tally = session->tally;
    uint16_t *codes = ttci_take(&session->pool, tally->step_count, tally->nodes * sizeof *codes);
    session->nodes = ttci_take(&session->pool, tally->nodes, sizeof *session->nodes);
    if (!session->nodes)
        return ttci_no_memory();
    for (size_t node = 0; node < tally->nodes; node++) {
        session->nodes[node] = (session_node){
            .term = NAN, .key = ttci_mix(~node), .codes = codes + node * tally->step_count};
        if (!reserve_neighbour(&session->nodes[node]))
            return ttci_no_memory();
    }
    for (size_t step = 0; step < tally->step_count; step++) {
        const int8_t *from = ttmi_tally_state(tally, tally->steps[step].from);
        const int8_t *to = ttmi_tally_state(tally, tally->steps[step].to);
        for (size_t node = 0; node < tally->nodes; node++)
            session->nodes[node].codes[step] =
                (uint16_t)ttmi_move((uint8_t)from[node], (uint8_t)to[node]);
    }
    return TTC_OK;
}

/* Opens a session that has codes, but no cache of terms. It must be closed even if this fails. */
static ttc_status open_without_cache(const ttmi_system *system, const ttmi_tally *tally,
                                     ttmi_session **out)
{
    ttmi_session *session = calloc(1, sizeof *session);
    *out = session;
    if (!session)
        return ttci_no_memory();
    session->tally = tally;
    ttc_status status = ttmi_terms_init(&session->terms, system->model, tally, &session->pool);
    if (status)
        return status;
    status = make_nodes(session);
    if (status)
        return status;
    for (size_t link = 0; link < system->network->links; link++) {
        const int32_t *ends = system->network->pairs + 2 * link;
        status = toggle(session, (size_t)ends[0], (size_t)ends[1]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status open_session(const ttmi_system *system, const ttmi_tally *tally,
                               ttmi_session **out)
{
    ttc_status status = open_without_cache(system, tally, out);
    if (status)
        return status;
    ttmi_session *session = *out;
    size_t wanted = ttci_min(MAX_CACHED_TERMS, CACHED_TERMS_PER_PAIR * tally->nodes * tally->nodes);
    size_t slots = 1;
    while (slots < wanted)
        slots *= 2;
    session->cache_mask = slots - 1;
    session->cache = ttci_take(&session->pool, slots, sizeof *session->cache);
    return session->cache ? TTC_OK : ttci_no_memory();
}

/* Single steps */

static void sum_step_values(ttmi_session *session, const ttcme_network *network, double *logs)
{
    const ttmi_terms *terms = &session->terms;
    size_t step_count = session->tally->step_count;
    for (size_t step = 0; step < step_count; step++)
        logs[step] = 0;
    for (size_t node = 0; node < session->tally->nodes; node++)
        ttmi_add_node_values(terms, current_codes(session, &session->nodes[node]), logs);
    for (size_t link = 0; link < network->links; link++) {
        const int32_t *ends = network->pairs + 2 * link;
        ttmi_add_link_values(terms, current_codes(session, &session->nodes[ends[0]]),
                             current_codes(session, &session->nodes[ends[1]]), logs);
    }
}

typedef struct {
    const ttmi_system *system;
    const ttmi_tally *tally;
    size_t runs;
    double *logs; /* [steps] */
} step_runs;

static ttc_status solve_run(void *context, size_t worker, size_t number)
{
    (void)worker;
    const step_runs *job = context;
    ttmi_tally run = *job->tally;
    size_t first = number * run.step_count / job->runs;
    run.step_count = (number + 1) * run.step_count / job->runs - first;
    run.steps += first;
    ttmi_session *session;
    ttc_status status = open_without_cache(job->system, &run, &session);
    if (!status)
        sum_step_values(session, job->system->network, job->logs + first);
    close_session(session);
    return status;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the runs write the logs */
static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    size_t run_steps = ttci_max(CODES_PER_RUN / tally->nodes, MIN_RUN_STEPS);
    step_runs job = {.system = system,
                     .tally = tally,
                     .runs = (tally->step_count + run_steps - 1) / run_steps,
                     .logs = logs};
    ttc_status status = ttci_parallel(system->settings->threads, job.runs, solve_run, &job);
    if (status)
        return status;
    for (size_t step = 0; step < tally->step_count; step++)
        if (!isfinite(logs[step]))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "a transition needs an infection that no snapshot shows, "
                             "which the approx solver cannot follow; give epsilon a small value");
    return TTC_OK;
}

static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    if (!ttmi_is_plain(system))
        return ttci_fail(TTC_ERROR_UNSUPPORTED,
                         "the approx solver takes only the models sis and si, without covariates, "
                         "weights or directions; the exact and the tt solvers take those too");
    double terms = (double)(tally->nodes + system->network->links);
    *seconds = SECONDS_PER_VALUE * (double)tally->step_count * terms;
    if (tally->nodes > TTMI_APPROX_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT, "the approx solver takes at most %d nodes",
                         TTMI_APPROX_MAX_NODES);
    return TTC_OK;
}

const ttmi_solver ttmi_approx_solver = {.id = TTCME_SOLVER_APPROX,
                                        .cost = cost,
                                        .steps = steps,
                                        .open = open_session,
                                        .toggle = toggle,
                                        .value = value,
                                        .node_value = node_value,
                                        .close = close_session};

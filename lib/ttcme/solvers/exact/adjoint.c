/* Running a series forward for its terms, and backward for their duals. */
#include "solvers/exact/adjoint.h"

#include "base/error.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/transpose.h"

#include <math.h>
#include <string.h>

enum {
    MAX_TERMS = TTMI_SEGMENT_TERMS * TTMI_MAX_SEGMENTS,
    MAX_STATES = 1 << 21, /* which take up to 2.6 GB */
    MAX_VECTORS = TTMI_SEGMENT_TERMS + TTMI_MAX_SEGMENTS + TTMI_PAIRS + TTMI_MAX_AXES + 8,
    WORKSPACE_VECTORS = 8,    /* see ttmi_affordable_threads() */
    MAX_MIXING_JUMPS = 40000, /* for a stationary distribution */
    JUMPS_PER_TEST = 16
};

/* A series ends when its term is this small, and its sum lacks no more than the likelihood's own
 * error could explain. */
#define TERM_TOLERANCE 1e-9
#define SUM_TOLERANCE 1e-6

/* The share of the jumps that the search for a stationary dual takes. A chain that sometimes stands
 * still cannot be periodic. */
#define MOVING_SHARE 0.9

size_t ttmi_adjoint_size(size_t most_states)
{
    return most_states * (1 + MAX_VECTORS / WORKSPACE_VECTORS);
}

/* False if memory has run out. */
static bool make_vector(ttmi_adjoint *adjoint, double **vector)
{
    if (!*vector)
        *vector = ttmi_take_staggered(&adjoint->pool, adjoint->length, adjoint->vector_count++);
    return *vector != NULL;
}

ttc_status ttmi_adjoint_init(ttmi_adjoint *adjoint, const ttmi_system *system, size_t most_states)
{
    *adjoint = (ttmi_adjoint){.kernel = ttmi_best_kernel(),
                              .loops = ttmi_best_loops(),
                              .length = ttci_max(most_states + 1, TTMI_TILE),
                              .origin.system = system};
    if (most_states > MAX_STATES)
        return TTMI_DECLINED;
    ttci_pool *pool = &adjoint->pool;
    size_t nodes = system->network->nodes;
    adjoint->origin.rates = ttci_take(pool, nodes, sizeof *adjoint->origin.rates);
    adjoint->log_factorials = ttci_take(pool, MAX_TERMS + 1, sizeof *adjoint->log_factorials);
    ttmi_transpose_init(&adjoint->transpose, most_states, pool);
    ttmi_flows_init(&adjoint->flows, nodes, most_states, pool);
    for (size_t i = 0; i <= TTMI_PAIRS; i++)
        make_vector(adjoint, &adjoint->duals[i]);
    make_vector(adjoint, &adjoint->terms[0]);
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_adjoint_free(ttmi_adjoint *adjoint) { ttci_pool_free(&adjoint->pool); }

/* Equal rates are not enough: while an effect is 0, its covariate does not show in them. */
static bool has_origin(const ttmi_chain_origin *origin, const ttmi_node_rates *rates,
                       const double *covariates)
{
    size_t nodes = origin->box.nodes, effects = origin->system->model->effect_count;
    return origin->box.table->cyclic && memcmp(origin->rates, rates, nodes * sizeof *rates) == 0 &&
           (effects == 0 ||
            memcmp(origin->covariates, covariates, nodes * effects * sizeof *covariates) == 0);
}

ttc_status ttmi_adjoint_enter(ttmi_adjoint *adjoint, const ttmi_chain *chain,
                              const ttmi_node_rates *rates, const double *covariates)
{
    ttmi_chain_origin *origin = &adjoint->origin;
    if (origin->box.table && has_origin(origin, rates, covariates))
        return TTC_OK;
    ttc_status status = ttmi_adjoint_flush(adjoint);
    if (status)
        return status;
    origin->box = chain->box;
    origin->rate = chain->rate;
    origin->covariates = covariates;
    memcpy(origin->rates, rates, chain->box.nodes * sizeof *rates);
    ttmi_transpose_fill(&adjoint->transpose, adjoint->loops, chain, origin->system->network, rates,
                        adjoint->duals);
    return TTC_OK;
}

/* Forward */

static double poisson_weight(const ttmi_adjoint *adjoint, const ttmi_series_end *end, size_t k)
{
    return exp((double)k * end->log_mean - adjoint->origin.rate * end->gap -
               adjoint->log_factorials[k]);
}

/* Adds term k to the sum of each end. Returns whether they are all complete. */
static bool add_term(const ttmi_adjoint *adjoint, const double *term, size_t k,
                     ttmi_series_end *ends, size_t count)
{
    bool complete = true;
    for (ttmi_series_end *end = ends; end < ends + count; end++) {
        double weight = poisson_weight(adjoint, end, k);
        double product = end->values
                             ? adjoint->loops->dot(end->values, term, adjoint->origin.box.states)
                             : term[end->state];
        double share = weight * (end->scale * product);
        end->sum += share;
        if (weight > TERM_TOLERANCE || share > TERM_TOLERANCE ||
            !(fabs(end->sum - 1) <= SUM_TOLERANCE))
            complete = false;
    }
    return complete;
}

/* Computes the term after terms[i]. */
static void jump(ttmi_adjoint *adjoint, const ttmi_chain *chain, const ttmi_workspace *space,
                 size_t i)
{
    ttmi_workspace view = *space;
    view.term = adjoint->terms[i];
    view.next_term = adjoint->terms[i + 1];
    ttmi_jump(&view, chain);
}

static void swap_vectors(double **a, double **b)
{
    double *old = *a;
    *a = *b;
    *b = old;
}

/* Runs the series from terms[0], and writes the number of its last term. The terms of the segment
 * before that one stay, and each earlier segment leaves its first term as a checkpoint. */
static ttc_status run_forward(ttmi_adjoint *adjoint, const ttmi_chain *chain,
                              const ttmi_workspace *space, ttmi_series_end *ends, size_t count,
                              size_t *last)
{
    double **terms = adjoint->terms;
    add_term(adjoint, terms[0], 0, ends, count);
    for (size_t k = 1; k <= MAX_TERMS; k++) {
        size_t segment = (k - 1) / TTMI_SEGMENT_TERMS, i = (k - 1) % TTMI_SEGMENT_TERMS;
        if (segment > 0 && i == 0) {
            if (!make_vector(adjoint, &adjoint->checkpoints[segment - 1]))
                return ttci_no_memory();
            swap_vectors(&adjoint->checkpoints[segment - 1], &terms[0]);
            swap_vectors(&terms[0], &terms[TTMI_SEGMENT_TERMS]);
        }
        if (!make_vector(adjoint, &terms[i + 1]))
            return ttci_no_memory();
        jump(adjoint, chain, space, i);
        if (adjoint->log_factorials[k] == 0)
            adjoint->log_factorials[k] = adjoint->log_factorials[k - 1] + log((double)k);
        *last = k;
        if (add_term(adjoint, terms[i + 1], k, ends, count))
            return TTC_OK;
    }
    return TTMI_DECLINED;
}

/* Backward */

/* Computes the dual of term k - 1 from that of term k. */
static void step_back(const ttmi_adjoint *adjoint, const double *later, size_t k,
                      const ttmi_series_end *ends, size_t count, double *dual)
{
    adjoint->loops->multiply(&adjoint->transpose, later, dual);
    for (const ttmi_series_end *end = ends; end < ends + count; end++) {
        double weight = poisson_weight(adjoint, end, k) * end->scale * (end->count / end->sum);
        if (end->values)
            adjoint->kernel->add(dual, weight, end->values, adjoint->origin.box.states);
        else
            dual[end->state] += weight;
    }
}

/* Takes `length` terms of the segment that starts with term `first`, a few at a time. On entry and
 * on return, the last of the duals is the latest that was computed. */
static void run_segment_back(ttmi_adjoint *adjoint, size_t first, size_t length,
                             const ttmi_series_end *ends, size_t count)
{
    double **duals = adjoint->duals;
    while (length > 0) {
        size_t pairs = ttci_min(length, TTMI_PAIRS);
        length -= pairs;
        swap_vectors(&duals[pairs], &duals[TTMI_PAIRS]);
        for (size_t j = pairs; j-- > 0;)
            step_back(adjoint, duals[j + 1], first + length + j + 1, ends, count, duals[j]);
        adjoint->loops->correlate(&adjoint->transpose, adjoint->terms + length, duals, pairs,
                                  adjoint->flows.stays, adjoint->flows.moves);
        swap_vectors(&duals[0], &duals[TTMI_PAIRS]);
    }
}

ttc_status ttmi_pull_back(ttmi_adjoint *adjoint, const ttmi_chain *chain, ttmi_workspace *space,
                          const double *start, ttmi_series_end *ends, size_t count,
                          double *by_start)
{
    for (ttmi_series_end *end = ends; end < ends + count; end++) {
        if (chain->rate * end->gap > MAX_TERMS || !isfinite(end->scale))
            return TTMI_DECLINED;
        end->log_mean = log(chain->rate) + log(end->gap);
        end->sum = 0;
    }
    size_t bytes = chain->box.states * sizeof *start, last = 0;
    memset(adjoint->terms[0], 0, chain->states * sizeof *start);
    memcpy(adjoint->terms[0], start, bytes);
    ttmi_visit_all_tiles(space, chain);
    ttc_status status = run_forward(adjoint, chain, space, ends, count, &last);
    if (status)
        return status;

    memset(adjoint->duals[TTMI_PAIRS], 0, bytes);
    size_t segment = (last - 1) / TTMI_SEGMENT_TERMS, first = segment * TTMI_SEGMENT_TERMS;
    run_segment_back(adjoint, first, last - first, ends, count);
    while (segment-- > 0) {
        swap_vectors(&adjoint->terms[0], &adjoint->checkpoints[segment]);
        for (size_t i = 0; i + 1 < TTMI_SEGMENT_TERMS; i++)
            jump(adjoint, chain, space, i);
        run_segment_back(adjoint, segment * TTMI_SEGMENT_TERMS, TTMI_SEGMENT_TERMS, ends, count);
    }
    if (by_start) {
        step_back(adjoint, adjoint->duals[TTMI_PAIRS], 0, ends, count, adjoint->duals[0]);
        memcpy(by_start, adjoint->duals[0], bytes);
    }
    adjoint->has_flows = true;
    return chain->box.table->cyclic ? TTC_OK : ttmi_adjoint_flush(adjoint);
}

/* The stationary distribution */

ttc_status ttmi_pull_back_stationary(ttmi_adjoint *adjoint, const double *stationary,
                                     const double *by_stationary)
{
    if (!make_vector(adjoint, &adjoint->stationary) ||
        !make_vector(adjoint, &adjoint->by_stationary))
        return ttci_no_memory();
    size_t states = adjoint->origin.box.states;
    if (!adjoint->has_stationary) {
        memcpy(adjoint->stationary, stationary, states * sizeof *stationary);
        memset(adjoint->by_stationary, 0, states * sizeof *stationary);
        adjoint->has_stationary = true;
    }
    adjoint->kernel->add(adjoint->by_stationary, 1, by_stationary, states);
    return TTC_OK;
}

static bool has_died_out(const double *dual, const double *stationary, size_t states)
{
    double size = 0;
    for (size_t state = 0; state < states; state++)
        size += stationary[state] * fabs(dual[state]);
    return size <= TERM_TOLERANCE / 100;
}

/* A stationary distribution is the end of an endless series whose terms all equal it. So its dual
 * is the sum of the duals of all those terms, which die out as the chain mixes. */
static ttc_status settle_stationary(ttmi_adjoint *adjoint)
{
    size_t states = adjoint->origin.box.states;
    double *dual = adjoint->by_stationary, *sum = adjoint->duals[0], *next = adjoint->duals[1];
    memset(sum, 0, states * sizeof *sum);
    for (size_t k = 0; k % JUMPS_PER_TEST || !has_died_out(dual, adjoint->stationary, states);
         k++) {
        if (k == MAX_MIXING_JUMPS)
            return TTMI_DECLINED;
        adjoint->kernel->add(sum, MOVING_SHARE, dual, states);
        adjoint->loops->multiply(&adjoint->transpose, dual, next);
        adjoint->kernel->add(dual, -MOVING_SHARE, dual, states);
        adjoint->kernel->add(dual, MOVING_SHARE, next, states);
    }
    adjoint->loops->correlate(&adjoint->transpose, &adjoint->stationary, &sum, 1,
                              adjoint->flows.stays, adjoint->flows.moves);
    return TTC_OK;
}

ttc_status ttmi_adjoint_flush(ttmi_adjoint *adjoint)
{
    ttc_status status = adjoint->has_stationary ? settle_stationary(adjoint) : TTC_OK;
    if (adjoint->has_flows)
        ttmi_drain_flows(&adjoint->flows, adjoint->loops, &adjoint->origin, adjoint->out);
    adjoint->has_flows = adjoint->has_stationary = false;
    return status;
}

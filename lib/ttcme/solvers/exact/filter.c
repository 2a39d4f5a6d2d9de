/* The forward algorithm of a hidden Markov model. The distribution of the true state is moved over
 * each gap, and then weighted by the chance of what was observed.
 *
 * Nothing carries over a snapshot whose states are all known. Such snapshots cut a series into
 * stretches, which are filtered apart. Threads share them in pieces.
 *
 * A state whose mass underflows is lost, though later snapshots may come to favour it. Where that
 * could matter, the stretch is filtered again with such masses rounded up. The two results bracket
 * the true one, and must agree.
 */
#include "solvers/exact/filter.h"

#include "base/error.h"
#include "base/parallel.h"
#include "model/possible.h"
#include "solvers/exact/belief.h"
#include "solvers/exact/bounds.h"
#include "solvers/exact/pieces.h"
#include "solvers/exact/smoother.h"

#include <math.h>

/* A piece has at least this many gaps. The derivatives of a stationary first state cost each piece
 * as much as a long series does. */
enum { LEAST_GAPS = 2, LEAST_GAPS_IF_STATIONARY = 64 };

/* A run finds the likelihood, its derivatives too, or only whether the data are possible. */
typedef enum { FOR_LIKELIHOOD, FOR_DERIVATIVES, FOR_POSSIBILITY } purpose;

/* What one thread owns. */
typedef struct {
    _Alignas(TTMI_CACHE_LINE) const ttmi_group *group;
    purpose purpose;
    ttmi_bounds bounds;
    ttmi_belief belief;
    ttmi_smoother smoother; /* for derivatives only */

    /* Where one chain serves the whole group: its longest gap, and how many such gaps would fill
     * all its series. Else they are 0. */
    double longest_gap;
    size_t uses;
} forward_filter;

/* The stretches from one snapshot of a series up to the start of the next piece. */
typedef struct {
    size_t series, snapshot;
    bool finished;
    double sum;
    ttmi_obstacle obstacle; /* if the sum is -inf */
} piece;

typedef struct {
    ttci_pool pool;
    piece *pieces; /* [piece_count + 1]: the last marks the end of the group */
    size_t piece_count;
    ttmi_derivatives *derivatives; /* [piece_count], if they are wanted */
    forward_filter *filters;       /* [threads] */
    size_t threads;
} group_job;

static bool is_known(const ttmi_model *model, const ttmi_group *group, const ttmi_series *series,
                     size_t snapshot)
{
    return ttmi_states_are_true(model) &&
           ttmi_is_complete(series->states + snapshot * group->nodes, group->nodes);
}

/* Whether the group's tally stands for the gap that ends at a snapshot. */
static bool is_tallied(const ttmi_model *model, const ttmi_group *group, const ttmi_series *series,
                       size_t snapshot)
{
    return ttmi_uses_tally(model, group) && is_known(model, group, series, snapshot - 1) &&
           is_known(model, group, series, snapshot);
}

ttc_status ttmi_measure_filter_boxes(const ttmi_model *model, const ttmi_group *group,
                                     double *largest, double *total)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    if (table->cyclic) {
        *largest = ttmi_whole_size(table, group->nodes);
        *total = *largest * (double)group->snapshots;
        return TTC_OK;
    }
    ttci_pool pool = {0};
    ttmi_bounds bounds;
    ttmi_bounds_init(&bounds, model, group, &pool);
    bool failed = pool.failed;
    *largest = 1;
    *total = 0;
    for (size_t s = 0; s < group->series_count && !failed; s++) {
        ttmi_obstacle unused;
        if (!ttmi_bound_series(&bounds, &group->series[s], &unused))
            continue;
        for (size_t i = 1; i < group->series[s].length; i++) {
            double states = ttmi_size_of_gap(&bounds, i);
            *largest = fmax(*largest, states);
            *total += states;
        }
    }
    ttci_pool_free(&pool);
    return failed ? ttci_no_memory() : TTC_OK;
}

/* Readies the belief for the gap that ends at snapshot i, and adds to `sum` the chance that it
 * starts in the gap's box. The model's first state matters at the first snapshot only, and not even
 * there if the states are known. */
static ttc_status start_gap(forward_filter *filter, const ttmi_series *series, size_t i,
                            double *sum, size_t *blocked_node)
{
    ttmi_belief *belief = &filter->belief;
    const int8_t *from = series->states + (i - 1) * filter->group->nodes;
    bool known = is_known(belief->system->model, filter->group, series, i - 1);
    ttmi_box box;
    ttmi_box_of_gap(&filter->bounds, i, &box);
    ttc_status status = ttmi_belief_enter(belief, &box, series, i - 1, !known && i > 1);
    if (status)
        return status;
    if (known) {
        ttmi_belief_start_known(belief, from);
    } else if (i == 1) {
        double log_probability;
        status = ttmi_belief_start(belief, from, &log_probability, blocked_node);
        if (status)
            return status;
        *sum += log_probability;
    }
    return TTC_OK;
}

/* Adds to `sum` the chance of snapshot i. */
static ttc_status cross_gap(forward_filter *filter, const ttmi_series *series, size_t i,
                            double *sum, size_t *blocked_node)
{
    ttmi_belief *belief = &filter->belief;
    double gap = series->times[i] - series->times[i - 1];
    if (filter->purpose == FOR_POSSIBILITY) {
        /* From equal masses and over about one jump, no state that can be reached underflows. */
        ttmi_belief_flatten(belief);
        gap = fmin(1, 1 / belief->propagator.chain.rate);
    }
    ttc_status status =
        ttmi_belief_prepare(belief, fmax(gap, filter->longest_gap), ttci_max(filter->uses, 1));
    if (status)
        return status;
    double log_probability;
    status = ttmi_belief_advance(belief, gap, series->states + i * filter->group->nodes,
                                 &log_probability, blocked_node);
    if (status)
        return status;
    *sum += log_probability;
    return TTC_OK;
}

/* The log-likelihood of a stretch. It stops if that reaches -inf. */
static ttc_status filter_stretch(forward_filter *filter, ttmi_stretch stretch, double *sum,
                                 ttmi_obstacle *obstacle)
{
    *sum = 0;
    ttmi_smoother_clear(&filter->smoother);
    for (size_t i = stretch.first + 1; i <= stretch.last && *sum != -INFINITY; i++) {
        *obstacle = (ttmi_obstacle){.series = stretch.series, .snapshot = i - 1};
        ttc_status status = start_gap(filter, stretch.series, i, sum, &obstacle->node);
        if (status || *sum == -INFINITY)
            return status;
        if (filter->purpose == FOR_DERIVATIVES)
            status = ttmi_smoother_record(&filter->smoother, &filter->belief);
        if (status)
            return status;
        obstacle->snapshot = i;
        status = cross_gap(filter, stretch.series, i, sum, &obstacle->node);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* As filter_stretch(), but fails if states that underflowed could have changed the sum. */
static ttc_status filter_and_verify(forward_filter *filter, ttmi_stretch stretch, double *sum,
                                    ttmi_obstacle *obstacle)
{
    filter->belief.reached_floor = false;
    filter->belief.rounds_up = false;
    ttc_status status = filter_stretch(filter, stretch, sum, obstacle);
    if (status)
        return status;
    if (!filter->belief.reached_floor || *sum == -INFINITY)
        return TTC_OK;

    double upper_bound;
    filter->belief.rounds_up = true;
    status = filter_stretch(filter, stretch, &upper_bound, obstacle);
    if (status)
        return status;
    if (upper_bound - *sum > TTMI_EXACT_TOLERANCE * fmax(1, -*sum))
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a series may depend on a hidden state with a probability below 1e-440, "
                         "which is out of range; check the rates and the units of the times");
    return TTC_OK;
}

/* The stretch that starts at a snapshot, which is not the last of its series. */
static ttmi_stretch stretch_from(const ttmi_model *model, const ttmi_group *group,
                                 const ttmi_series *series, size_t first)
{
    ttmi_stretch stretch = {.series = series,
                            .first = first,
                            .last = first + 1,
                            .starts_known = is_known(model, group, series, first)};
    while (stretch.last + 1 < series->length && !is_known(model, group, series, stretch.last))
        stretch.last++;
    return stretch;
}

/* Adds to a piece the stretches that the tally leaves out, among those of a series that start at
 * snapshots `first` to `end` - 1. It stops if the sum reaches -inf. */
static ttc_status filter_series(forward_filter *filter, const ttmi_series *series, size_t first,
                                size_t end, piece *out)
{
    const ttmi_model *model = filter->belief.system->model;
    if (!ttmi_bound_series(&filter->bounds, series, &out->obstacle))
        out->sum = -INFINITY;
    while (first < end && first + 1 < series->length && out->sum != -INFINITY) {
        ttmi_stretch stretch = stretch_from(model, filter->group, series, first);
        first = stretch.last;
        if (is_tallied(model, filter->group, series, stretch.first + 1))
            continue;
        double sum;
        ttc_status status = filter_and_verify(filter, stretch, &sum, &out->obstacle);
        if (status)
            return status;
        out->sum += sum;
        if (filter->purpose == FOR_DERIVATIVES && sum != -INFINITY)
            status = ttmi_smooth(&filter->smoother, &filter->belief, &filter->bounds, stretch);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* The task of the parallel loop. A sum of -inf counts as a failure, so that no more pieces start.
 */
static ttc_status filter_piece(void *context, size_t thread, size_t index)
{
    const group_job *job = context;
    forward_filter *filter = &job->filters[thread];
    piece *own = &job->pieces[index];
    const piece *next = own + 1;
    if (filter->longest_gap == 0)
        ttmi_belief_forget_gaps(&filter->belief);
    if (job->derivatives)
        filter->smoother.adjoint.out = &job->derivatives[index];
    for (size_t s = own->series; s < next->series + (next->snapshot > 0); s++) {
        const ttmi_series *series = &filter->group->series[s];
        ttc_status status = filter_series(filter, series, s == own->series ? own->snapshot : 0,
                                          s == next->series ? next->snapshot : series->length, own);
        if (status)
            return status;
        if (own->sum == -INFINITY)
            return TTC_ERROR_NUMERIC;
    }
    ttc_status status = job->derivatives ? ttmi_adjoint_flush(&filter->smoother.adjoint) : TTC_OK;
    own->finished = status == TTC_OK;
    return status;
}

/* Cuts the group into at most `wanted` pieces, of about as many snapshots each. */
static void cut_into_pieces(group_job *job, const ttmi_model *model, const ttmi_group *group,
                            size_t wanted)
{
    size_t passed = 0; /* the snapshots of earlier series */
    job->piece_count = 1;
    for (size_t s = 0; s < group->series_count && job->piece_count < wanted; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i + 1 < series->length; i = stretch_from(model, group, series, i).last)
            if (passed + i >= ttmi_piece_start(group->snapshots, wanted, job->piece_count))
                job->pieces[job->piece_count++] = (piece){.series = s, .snapshot = i};
        passed += series->length;
    }
    job->pieces[job->piece_count] = (piece){.series = group->series_count};
}

/* Finds the longest gap of a group, and how many such gaps would fill all its series. */
static void measure_gaps(const ttmi_group *group, double *longest, size_t *uses)
{
    double total = 0;
    *longest = 0;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 1; i < series->length; i++) {
            double gap = series->times[i] - series->times[i - 1];
            *longest = fmax(*longest, gap);
            total += gap;
        }
    }
    *uses = *longest > 0 ? (size_t)(total / *longest) : 0;
}

static ttc_status open_filter(forward_filter *filter, const ttmi_system *system,
                              const ttmi_group *group, purpose wanted, size_t most_states)
{
    filter->group = group;
    filter->purpose = wanted;
    ttc_status status = ttmi_belief_init(&filter->belief, system, group, most_states);
    if (status)
        return status;
    ttci_pool *pool = &filter->belief.propagator.pool;
    ttmi_bounds_init(&filter->bounds, system->model, group, pool);
    if (pool->failed)
        return ttci_no_memory();
    if (wanted != FOR_POSSIBILITY && filter->bounds.table->cyclic && !group->rates_vary)
        measure_gaps(group, &filter->longest_gap, &filter->uses);
    if (wanted != FOR_DERIVATIVES)
        return TTC_OK;
    return ttmi_smoother_init(&filter->smoother, &filter->belief, most_states);
}

/* Makes the pieces and the filters. `derivatives` is NULL unless they are wanted. */
static ttc_status open_job(group_job *job, const ttmi_system *system, const ttmi_group *group,
                           purpose wanted, const ttmi_derivatives *derivatives)
{
    double largest, total;
    ttc_status status = ttmi_measure_filter_boxes(system->model, group, &largest, &total);
    if (status)
        return status;
    bool stationary = system->model->first == TTCME_FIRST_STATIONARY;
    size_t most_pieces = group->snapshots / (stationary ? LEAST_GAPS_IF_STATIONARY : LEAST_GAPS);
    size_t pieces = ttmi_piece_count(most_pieces, total, group->nodes, derivatives);
    job->pieces = ttci_take(&job->pool, pieces + 1, sizeof *job->pieces);
    if (!job->pieces)
        return ttci_no_memory();
    cut_into_pieces(job, system->model, group, pieces);

    size_t states = (size_t)largest;
    job->threads =
        ttmi_affordable_threads(system->settings->threads, job->piece_count,
                                derivatives ? ttmi_smoother_size(states, total) : states);
    job->filters = ttci_take(&job->pool, job->threads, sizeof *job->filters);
    if (derivatives)
        job->derivatives =
            ttmi_take_derivatives(&job->pool, job->piece_count, group->nodes, derivatives);
    if (job->pool.failed)
        return ttci_no_memory();
    for (size_t i = 0; i < job->threads && !status; i++)
        status = open_filter(&job->filters[i], system, group, wanted, states);
    return status;
}

static void close_job(group_job *job)
{
    for (size_t i = 0; job->filters && i < job->threads; i++) {
        ttmi_smoother_free(&job->filters[i].smoother);
        ttmi_belief_free(&job->filters[i].belief);
    }
    ttci_pool_free(&job->pool);
}

static ttc_status filter_group(const ttmi_system *system, const ttmi_group *group, purpose wanted,
                               double *sum, ttmi_obstacle *obstacle, ttmi_derivatives *derivatives)
{
    group_job job = {0};
    ttc_status status = open_job(&job, system, group, wanted, derivatives);
    if (status)
        goto out;
    status = ttci_parallel(job.threads, job.piece_count, filter_piece, &job);

    /* The first piece that did not finish decides between an error and a sum of -inf. */
    *sum = 0;
    const piece *each = job.pieces;
    for (; each->finished; each++)
        *sum += each->sum;
    if (each->sum == -INFINITY) {
        *sum = -INFINITY;
        *obstacle = each->obstacle;
        status = TTC_OK;
    } else if (derivatives && !status) {
        ttmi_sum_derivatives(derivatives, job.derivatives, job.piece_count, group->nodes);
    }
out:
    close_job(&job);
    return status;
}

/* Filters with every positive rate and weight at 1. The sum is -inf only for impossible data. */
static ttc_status filter_at_unit_rates(const ttmi_system *system, const ttmi_group *group,
                                       double *sum, ttmi_obstacle *obstacle)
{
    ttci_pool pool = {0};
    ttmi_model model = ttmi_with_unit_rates(system->model);
    ttcme_network network = *system->network;
    if (network.weights) {
        network.weights = ttci_take(&pool, 2 * network.links, sizeof *network.weights);
        if (!network.weights)
            return ttci_no_memory();
        for (size_t j = 0; j < 2 * network.links; j++)
            network.weights[j] = system->network->weights[j] > 0;
    }
    ttmi_system unit_system = *system;
    unit_system.model = &model;
    unit_system.network = &network;
    ttc_status status = filter_group(&unit_system, group, FOR_POSSIBILITY, sum, obstacle, NULL);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle)
{
    ttc_status status = filter_group(system, group, FOR_LIKELIHOOD, sum, obstacle, NULL);
    if (status)
        return status;
    if (*sum != -INFINITY)
        return TTC_OK;

    /* Either the data are impossible, or their probability has underflowed. */
    double unit_sum;
    status = filter_at_unit_rates(system, group, &unit_sum, obstacle);
    if (status)
        return status;
    return unit_sum == -INFINITY ? TTC_OK : ttmi_snapshot_underflow();
}

ttc_status ttmi_differentiate_incomplete(const ttmi_system *system, const ttmi_group *group,
                                         double *sum, ttmi_derivatives *derivatives)
{
    ttmi_obstacle unused;
    return filter_group(system, group, FOR_DERIVATIVES, sum, &unused, derivatives);
}

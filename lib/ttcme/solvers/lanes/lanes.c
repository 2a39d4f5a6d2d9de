/* Choosing the parts that suit the lanes, cutting their segments into batches, and adding up. */
#include "solvers/lanes/lanes.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/choice.h"
#include "solvers/counts/counts.h"
#include "solvers/exact/chain.h"
#include "solvers/exact/dispatch.h"
#include "solvers/lanes/costs.h"
#include "solvers/lanes/filter.h"
#include "solvers/lanes/segments.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The chance of a snapshot could underflow if that of one cell were positive and smaller. */
#define LEAST_CHANCE 1e-16

/* Less work than this is not worth starting threads for. */
#define THREAD_SECONDS 5e-4

/* A batch ends after about this much work for each thread, or this many segments. That bounds the
 * memory for its results, and the wait until the caller is asked whether to go on. */
#define BATCH_SECONDS 0.05
enum { BATCH_SEGMENTS = 8192 };

/* Batches are cut at multiples of this, so that the bundles are the same wherever the cuts are. */
enum { MOST_LANES = 8 };

/* With fewer states, counting exchangeable nodes does not beat the lanes. */
enum { LEAST_COUNTED_STATES = 128 };

/* With so many states, the exact solver's pruned series beats the lanes on steps of plain SIS. */
enum { LEAST_PRUNED_STATES = 128 };

/* With fewer states, the series is too small a part of the work for a rough one to save much. */
enum { LEAST_ROUGH_STATES = 32 };

typedef struct {
    size_t lanes;
    ttc_status (*solve)(const ttmi_batch *batch);
} level_code;

static const level_code *code_for(size_t wanted)
{
    static const level_code levels[] = {
        {.lanes = 2, .solve = ttmi_solve_batch_portable},
#ifdef TTMI_X86_KERNELS
        {.lanes = 4, .solve = ttmi_solve_batch_avx2},
        {.lanes = 8, .solve = ttmi_solve_batch_avx512},
#endif
    };
    size_t level = 0;
    while (level < wanted && level + 1 < sizeof levels / sizeof *levels &&
           ttmi_kernel_at(level + 1))
        level++;
    return &levels[level];
}

/* It stops counting once there are too many. */
static size_t count_states(const ttmi_model *model, size_t nodes)
{
    size_t states = 1, radix = ttmi_table_of(model->compartments)->count;
    for (size_t node = 0; node < nodes && states <= TTMI_MAX_LANE_STATES; node++)
        states *= radix;
    return states;
}

/* Under any other model the nodes start independently. */
static bool starts_jointly(const ttmi_model *model)
{
    return model->first == TTCME_FIRST_STATIONARY && ttmi_is_irreducible(model);
}

static bool is_in_range(const ttmi_model *model, const ttmi_part *part)
{
    size_t states = count_states(model, part->observed->nodes);
    if (part->solver != &ttmi_exact_solver || states > TTMI_MAX_LANE_STATES)
        return false;
    if (!ttmi_is_incomplete(model, part->observed))
        return true;
    if (states > TTMI_MAX_STATIONARY_LANE_STATES && starts_jointly(model))
        return false;
    for (size_t i = TTMI_SENSITIVITY; i <= TTMI_SPECIFICITY; i++)
        if (model->parameters[i] > 0 && model->parameters[i] < LEAST_CHANCE)
            return false;
    return true;
}

bool ttmi_rough_lanes_pay(const ttmi_model *model, const ttmi_part *parts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_in_range(model, &parts[i]) && ttmi_is_incomplete(model, parts[i].observed) &&
            count_states(model, parts[i].observed->nodes) >= LEAST_ROUGH_STATES)
            return true;
    return false;
}

/* Takes the first of `available` segments into the batch. Returns their estimated time. */
static double cut_batch(ttmi_batch *batch, size_t available, size_t threads)
{
    double seconds = 0, per_gap = ttmi_lane_seconds(batch) / MOST_LANES;
    size_t most = ttci_min(available, BATCH_SEGMENTS);
    for (batch->count = 0; batch->count < most; batch->count++) {
        if (batch->count % (MOST_LANES * threads) == 0 && seconds > BATCH_SECONDS * (double)threads)
            break;
        seconds += per_gap * (double)batch->segments[batch->count].gaps;
    }
    batch->threads = seconds > THREAD_SECONDS ? threads : 1;
    return seconds;
}

/* Adds a row of a batch's results to a row of the job's, and clears it for the next batch. */
static void move_row(double *sums, double *terms, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        sums[i] += terms[i];
        terms[i] = 0;
    }
}

static void add_results(const ttmi_lane_job *job, const ttmi_batch *batch)
{
    size_t parameters = ttmi_parameter_count(job->model), links = batch->nodes * batch->nodes;
    for (size_t i = 0; i < batch->count; i++) {
        size_t part = batch->segments[i].part;
        job->values[part] += batch->values[i];
        if (job->by_parameter)
            move_row(job->by_parameter + part * parameters, batch->by_parameter + i * parameters,
                     parameters);
        if (job->by_weight)
            move_row(job->by_weight, batch->by_weight + i * links, links);
    }
}

/* Solves the segments of one size, if that pays and the caller lets it. Says how many it solved. */
static ttc_status solve_size(const ttmi_lane_job *job, const ttmi_segment *segments, size_t count,
                             size_t *solved, bool *abandoned)
{
    const ttmi_model *model = job->model;
    size_t nodes = segments->nodes, states = count_states(model, nodes);
    size_t rows = ttci_min(count, BATCH_SEGMENTS);
    ttmi_batch batch = {.model = model,
                        .nodes = nodes,
                        .states = states,
                        .segments = segments,
                        .count = count,
                        .differentiates = job->by_parameter != NULL,
                        .wants_links = job->by_weight != NULL,
                        .rough = job->rough,
                        .stationary =
                            starts_jointly(model) && states <= TTMI_MAX_STATIONARY_LANE_STATES};
    if (!job->takes_all && !ttmi_lanes_pay(&batch, code_for(job->level)->lanes))
        return TTC_OK;

    ttci_pool pool = {0};
    batch.values = ttci_take(&pool, rows, sizeof(double));
    if (job->by_parameter)
        batch.by_parameter = ttci_take(&pool, rows * ttmi_parameter_count(model), sizeof(double));
    if (job->by_weight)
        batch.by_weight = ttci_take(&pool, rows * nodes * nodes, sizeof(double));
    ttc_status status = pool.failed ? ttci_no_memory() : TTC_OK;
    while (!status && *solved < count && !*abandoned) {
        batch.segments = segments + *solved;
        double seconds = cut_batch(&batch, count - *solved, ttci_max(job->threads, 1));
        status = code_for(job->level)->solve(&batch);
        add_results(job, &batch);
        *solved += batch.count;
        *abandoned = !status && job->continues && !job->continues(job->user, seconds);
    }
    ttci_pool_free(&pool);
    return status;
}

static ttc_status solve_segments(const ttmi_lane_job *job, const ttmi_segments *segments)
{
    const ttmi_segment *list = segments->list;
    bool abandoned = false;
    for (size_t first = 0, end = 0; first < segments->count; first = end) {
        while (end < segments->count && list[end].nodes == list[first].nodes)
            end++;
        size_t solved = 0;
        ttc_status status = solve_size(job, list + first, end - first, &solved, &abandoned);
        if (status)
            return status;
        for (size_t i = first + solved; i < end; i++)
            job->values[list[i].part] = NAN;
    }
    return TTC_OK;
}

static void clear_derivatives(const ttmi_lane_job *job, size_t part)
{
    size_t parameters = ttmi_parameter_count(job->model), nodes = job->parts[part].observed->nodes;
    if (job->by_parameter)
        memset(job->by_parameter + part * parameters, 0, parameters * sizeof(double));
    if (job->by_weight)
        memset(job->by_weight, 0, nodes * nodes * sizeof(double));
}

/* Clears `taken` if the exact solver would count the part's nodes sooner than full lanes solve it.
 */
static ttc_status yield_to_counting(const ttmi_lane_job *job, const ttmi_part *part, bool *taken)
{
    const ttmi_group *observed = part->observed;
    const ttmi_batch batch = {.nodes = observed->nodes,
                              .states = count_states(job->model, observed->nodes)};
    if (batch.states < LEAST_COUNTED_STATES || job->takes_all || job->by_weight)
        return TTC_OK;
    const ttmi_settings settings = {.threads = 1};
    const ttmi_system system = ttmi_part_system(part, job->model, &settings);
    bool incomplete = ttmi_is_incomplete(job->model, observed);
    double counting;
    ttc_status status =
        ttmi_counts_cost(&system, &observed->tally, incomplete ? observed : NULL, &counting);
    double gaps = (double)(incomplete ? observed->snapshots : observed->tally.step_count);
    *taken = counting > gaps * ttmi_lane_seconds(&batch) / (double)code_for(job->level)->lanes;
    return status;
}

/* Whether the lanes would surely lose, so that listing the part's segments would be a waste. */
static bool suits_pruning(const ttmi_lane_job *job, const ttmi_part *part)
{
    if (job->takes_all || job->by_parameter || job->by_weight ||
        ttmi_is_incomplete(job->model, part->observed))
        return false;
    const ttmi_settings settings = {.threads = 1};
    const ttmi_system system = ttmi_part_system(part, job->model, &settings);
    return ttmi_has_plain_chain(&system) && part->observed->tally.step_count >= MOST_LANES &&
           count_states(job->model, part->observed->nodes) >= LEAST_PRUNED_STATES;
}

ttc_status ttmi_solve_in_lanes(const ttmi_lane_job *job)
{
    ttmi_segments segments = {0};
    for (size_t i = 0; i < job->count; i++) {
        bool taken = is_in_range(job->model, &job->parts[i]) && !suits_pruning(job, &job->parts[i]);
        ttc_status status = taken ? yield_to_counting(job, &job->parts[i], &taken) : TTC_OK;
        job->values[i] = taken ? 0 : NAN;
        clear_derivatives(job, i);
        if (!status && taken && !ttmi_add_segments(&segments, job->model, &job->parts[i], i))
            status = ttci_no_memory();
        if (status) {
            free(segments.list);
            return status;
        }
    }
    ttmi_sort_segments(&segments);
    ttc_status status = solve_segments(job, &segments);
    free(segments.list);
    for (size_t i = 0; i < job->count; i++)
        if (isnan(job->values[i]))
            clear_derivatives(job, i);
    return status;
}

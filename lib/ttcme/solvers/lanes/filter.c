/* The forward algorithm and its adjoint, on each bundle of a batch.
 *
 * For the adjoint, the forward pass leaves a record of each gap on a tape. When the tape is full it
 * starts again, and keeps only a checkpoint: the distribution at that gap. The backward pass
 * repeats the forward one from each checkpoint but the last.
 */
#include "solvers/lanes/filter.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/lanes/bundle.h"
#include "solvers/lanes/series.h"
#include "solvers/lanes/stationary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For each thread. A bundle is declined if its checkpoints would take more than their limit. */
enum { TAPE_BYTES = 4 << 20, MAX_CHECKPOINT_BYTES = 256 << 20 };

/* A lane is declined if a state that is possible has a smaller share of the mass. With the limits
 * on the rates and on the chances of cells, no state is then lost to underflow. */
#define LEAST_MASS 1e-120

/* One gap on the tape. */
typedef struct {
    vector length;
    size_t gap;
    unsigned new_rates;    /* a bit for each lane whose rates were set at this gap */
    ttmi_lane_node *rates; /* [nodes] */
    vector *start;         /* [states]: the belief before the gap */
    vector *chances; /* [states]: of the next snapshot, over its chance under the series' sum */
} record;

typedef struct checkpoint {
    const struct checkpoint *earlier;
    size_t gap;
    vector belief[]; /* [states] */
} checkpoint;

/* What one thread works with. */
typedef struct {
    ttmi_bundle bundle;
    vector values; /* the log-likelihood so far */
    ttmi_lane_stationary stationary;

    /* Each is [states]. */
    vector *belief;    /* the distribution at a snapshot, given the snapshots up to it */
    vector *by_belief; /* the derivatives of the log-likelihood by that */
    vector *seed, *scratch;

    vector *terms;     /* for ttmi_lane_series, and for the arrays of the records after that */
    char *term_memory; /* where they are */

    record *tape; /* [tape_length], of which `recorded` are in use */
    size_t tape_length, recorded;
} worker;

typedef struct {
    ttci_pool pool;
    worker *worker; /* NULL until the thread starts */
} thread_slot;

typedef struct {
    const ttmi_batch *batch;
    thread_slot *slots;
} batch_job;

/* The terms, the records and the stationary factors are not cleared, so that only the part that is
 * used costs anything. */
static bool take_large_arrays(worker *work, const ttmi_batch *batch, ttci_pool *pool)
{
    size_t states = batch->states;
    size_t terms = (batch->differentiates ? TTMI_MAX_LANE_TERMS : 2) * (states + 1);
    size_t per_record = 2 * states + batch->nodes * sizeof(ttmi_lane_node) / sizeof(vector);
    size_t gaps = batch->differentiates ? ttci_max(batch->segments[0].gaps, 1) : 1, capacity = 0;
    work->tape_length = ttci_min(gaps, TAPE_BYTES / (per_record * sizeof(vector)));
    work->tape = ttci_take(pool, work->tape_length, sizeof *work->tape);
    size_t before_factors = terms + work->tape_length * per_record;
    size_t vectors = 1 + before_factors + (batch->stationary ? states * states : 0);
    if (!work->tape || !ttci_reserve(&work->term_memory, &capacity, vectors, sizeof(vector)))
        return false;
    size_t padding = sizeof(vector) - (uintptr_t)work->term_memory % sizeof(vector);
    work->terms = (void *)(work->term_memory + padding);
    for (size_t i = 0; i < work->tape_length; i++) {
        vector *own = work->terms + terms + i * per_record;
        work->tape[i] =
            (record){.start = own, .chances = own + states, .rates = (void *)(own + 2 * states)};
    }
    if (batch->stationary)
        ttmi_lane_stationary_init(&work->stationary, &work->bundle.chain,
                                  work->terms + before_factors, pool);
    if (pool->failed)
        free(work->term_memory);
    return !pool->failed;
}

static bool open_worker(thread_slot *slot, const ttmi_batch *batch)
{
    ttci_pool *pool = &slot->pool;
    worker *work = ttci_take(pool, 1, sizeof *work);
    if (!work)
        return false;
    ttmi_bundle_init(&work->bundle, batch, pool);
    work->belief = ttci_take(pool, batch->states, sizeof(vector));
    work->scratch = ttci_take(pool, batch->states, sizeof(vector));
    if (batch->differentiates) {
        work->by_belief = ttci_take(pool, batch->states, sizeof(vector));
        work->seed = ttci_take(pool, batch->states, sizeof(vector));
    }
    if (pool->failed || !take_large_arrays(work, batch, pool))
        return false;
    slot->worker = work;
    return true;
}

/* Forward */

/* Multiplies the belief by the chances of a snapshot, and scales both so that it sums to 1. Returns
 * the divisor. `is_last` has the lanes where the belief is of no further use. */
static vector observe(worker *work, vector *chances, lane_mask is_last)
{
    size_t states = work->bundle.chain.states;
    vector *belief = work->belief;
    vector mass = sum_of(belief, states), total = dot_product(belief, chances, states);
    vector floor = LEAST_MASS * mass, scale = 1 / total;
    lane_mask tiny = {0};
    for (size_t x = 0; x < states; x++) {
        tiny |= is_tiny(belief[x], floor);
        chances[x] *= scale;
        belief[x] *= chances[x];
    }
    work->bundle.declined |= (tiny & ~is_last) | ~(total > floor);
    return total;
}

static bool starts_stationary(const worker *work)
{
    return work->bundle.batch->stationary && any_lane(~work->bundle.starts_known);
}

/* Sets the belief at the first snapshot, and leaves its scaled chances in `scratch`. The chain has
 * the rates of the first gap. */
static void start(worker *work)
{
    ttmi_bundle *bundle = &work->bundle;
    size_t states = bundle->chain.states;
    for (size_t x = 0; x < states; x++)
        work->belief[x] = in_all_lanes(1);
    if (starts_stationary(work)) {
        ttmi_lane_stationary_find(&work->stationary, &bundle->chain);
        for (size_t x = 0; x < states; x++)
            work->belief[x] = only_where(bundle->starts_known, work->belief[x]) +
                              only_where(~bundle->starts_known, work->stationary.masses[x]);
    }
    ttmi_bundle_chances(bundle, 0, work->scratch);
    observe(work, work->scratch, (lane_mask){0});
}

/* Moves the belief over a gap, and observes the snapshot at its end. */
static void cross_gap(worker *work, size_t gap, bool afresh, record *own)
{
    ttmi_bundle *bundle = &work->bundle;
    const ttmi_lane_chain *chain = &bundle->chain;
    own->gap = gap;
    own->new_rates = ttmi_bundle_set_rates(bundle, gap, afresh);
    if (gap == 0)
        start(work);
    if (bundle->batch->differentiates)
        memcpy(own->rates, chain->rates, chain->nodes * sizeof *own->rates);
    memcpy(own->start, work->belief, chain->states * sizeof(vector));
    ttmi_bundle_chances(bundle, gap + 1, own->chances);

    lane_mask is_last;
    own->length = ttmi_bundle_gap(bundle, gap, &is_last);
    const ttmi_lane_series series = {.gap = own->length,
                                     .rough = bundle->batch->rough,
                                     .start = own->start,
                                     .terms = work->terms,
                                     .sum = work->belief};
    bundle->declined |= ttmi_lane_series_forward(chain, &series, own->chances, is_last);
    vector total = observe(work, own->chances, is_last), jumps = chain->uniform_rate * own->length;
    for (size_t lane = 0; lane < LANES; lane++)
        if (own->length[lane] > 0)
            work->values[lane] += log(total[lane]) - jumps[lane];
}

/* Crosses the gaps from `first` to before `end`, or until the tape is full. Returns the next. */
static size_t fill_tape(worker *work, size_t first, size_t end)
{
    work->recorded = ttci_min(end - first, work->tape_length);
    for (size_t i = 0; i < work->recorded; i++)
        cross_gap(work, first + i, i == 0, &work->tape[i]);
    return first + work->recorded;
}

/* Backward */

/* Adds the derivatives of the chance of a snapshot, given all the data. */
static void differentiate_snapshot(worker *work, size_t snapshot, const vector *belief)
{
    if (ttmi_is_perfect(work->bundle.batch->model))
        return;
    for (size_t x = 0; x < work->bundle.chain.states; x++)
        work->scratch[x] = belief[x] * work->by_belief[x];
    ttmi_bundle_add_test_derivatives(&work->bundle, snapshot, work->scratch);
}

/* The likelihood is conditional on the first snapshot, so the belief there is divided by its total.
 * That takes their mean from the derivatives by it. */
static void differentiate_start(worker *work, const vector *belief)
{
    ttmi_bundle *bundle = &work->bundle;
    size_t states = bundle->chain.states;
    vector mean = dot_product(belief, work->by_belief, states);
    for (size_t x = 0; x < states; x++)
        work->by_belief[x] = only_where(~bundle->starts_known, work->by_belief[x] - mean);
    differentiate_snapshot(work, 0, belief);
    if (!starts_stationary(work))
        return;
    start(work);
    for (size_t x = 0; x < states; x++)
        work->by_belief[x] *= work->scratch[x];
    bundle->declined |=
        ~bundle->starts_known &
        ttmi_lane_stationary_backward(&work->stationary, &bundle->chain, work->by_belief);
}

/* Moves the derivatives back over a gap, and over the snapshot at its end, with this belief. */
static void recross_gap(worker *work, const record *own, const vector *belief)
{
    ttmi_bundle *bundle = &work->bundle;
    size_t states = bundle->chain.states;

    /* Their mean is the count. Scaling to that keeps the series' errors from building up. */
    vector scale = bundle->counts / dot_product(belief, work->by_belief, states);
    for (size_t x = 0; x < states; x++) {
        work->by_belief[x] *= scale;
        work->seed[x] = own->chances[x] * work->by_belief[x];
    }
    differentiate_snapshot(work, own->gap + 1, belief);
    const ttmi_lane_series series = {.gap = only_where(~bundle->declined, own->length),
                                     .rough = bundle->batch->rough,
                                     .start = own->start,
                                     .terms = work->terms,
                                     .sum = work->scratch};
    bundle->declined |= ttmi_lane_series_backward(&bundle->chain, &series, work->seed,
                                                  bundle->counts, work->by_belief);
}

static void rewind_tape(worker *work)
{
    const vector *belief = work->belief;
    for (size_t i = work->recorded; i-- > 0;) {
        const record *own = &work->tape[i];
        recross_gap(work, own, belief);
        belief = own->start;
        if (own->gap == 0)
            differentiate_start(work, belief);
        ttmi_bundle_add_rate_derivatives(&work->bundle, own->gap, own->new_rates);
        if (own->new_rates && i > 0)
            ttmi_bundle_restore_rates(&work->bundle, own[-1].rates);
    }
}

/* Runs both passes, and gives the log-likelihoods. The checkpoints are taken from the pool. */
static ttc_status differentiate(worker *work, size_t gaps, ttci_pool *pool, vector *values)
{
    size_t states = work->bundle.chain.states, bytes = states * sizeof(vector), kept_bytes = 0;
    const checkpoint *newest = NULL;
    for (size_t gap = fill_tape(work, 0, gaps); gap < gaps; gap = fill_tape(work, gap, gaps)) {
        kept_bytes += bytes;
        if (kept_bytes > MAX_CHECKPOINT_BYTES) {
            *values = in_all_lanes(NAN);
            return TTC_OK;
        }
        checkpoint *next = ttci_take(pool, 1, sizeof *next + bytes);
        if (!next)
            return ttci_no_memory();
        next->earlier = newest;
        next->gap = gap;
        memcpy(next->belief, work->belief, bytes);
        newest = next;
    }
    *values = work->values;

    for (size_t x = 0; x < states; x++)
        work->by_belief[x] = work->bundle.counts;
    rewind_tape(work);
    for (; newest; newest = newest->earlier) {
        if (newest->earlier)
            memcpy(work->belief, newest->earlier->belief, bytes);
        fill_tape(work, newest->earlier ? newest->earlier->gap : 0, newest->gap);
        rewind_tape(work);
    }
    return TTC_OK;
}

static ttc_status solve_bundle(void *context, size_t thread, size_t item)
{
    const batch_job *job = context;
    const ttmi_batch *batch = job->batch;
    thread_slot *slot = &job->slots[thread];
    if (!slot->worker && !open_worker(slot, batch))
        return ttci_no_memory();
    worker *work = slot->worker;
    ttmi_bundle_load(&work->bundle, item * LANES);
    work->values = (vector){0};

    /* Even a lone snapshot must be possible, so the lanes idle through at least one gap. */
    size_t gaps = ttci_max(batch->segments[item * LANES].gaps, 1);
    if (!batch->differentiates) {
        for (size_t gap = 0; gap < gaps; gap++)
            cross_gap(work, gap, gap == 0, work->tape);
        ttmi_bundle_finish(&work->bundle, work->values);
        return TTC_OK;
    }
    ttci_pool checkpoints = {0};
    vector values = {0};
    ttc_status status = differentiate(work, gaps, &checkpoints, &values);
    ttci_pool_free(&checkpoints);
    ttmi_bundle_finish(&work->bundle, values);
    return status;
}

ttc_status TTMI_AT_LEVEL(ttmi_solve_batch)(const ttmi_batch *batch)
{
    size_t bundles = (batch->count + LANES - 1) / LANES;
    size_t threads = ttci_min(batch->threads, bundles);
    ttci_pool pool = {0};
    batch_job job = {.batch = batch, .slots = ttci_take(&pool, threads, sizeof *job.slots)};
    if (!job.slots)
        return ttci_no_memory();
    ttc_status status = ttci_parallel(threads, bundles, solve_bundle, &job);
    for (size_t thread = 0; thread < threads; thread++) {
        if (job.slots[thread].worker)
            free(job.slots[thread].worker->term_memory);
        ttci_pool_free(&job.slots[thread].pool);
    }
    ttci_pool_free(&pool);
    return status;
}

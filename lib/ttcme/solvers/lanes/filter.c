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

/* For each thread. A longer tape leaves the cache, and is then no faster than repeating the work. A
 * bundle is declined if its checkpoints would take more than their limit. */
enum { TAPE_BYTES = 2 << 20, MAX_CHECKPOINT_BYTES = 256 << 20 };

/* A lane is declined if a state that is possible has a smaller share of the mass. With the limits
 * on the rates and on the chances of cells, no state is then lost to underflow. */
#define LEAST_MASS 1e-120

/* One gap on the tape. Its arrays follow it there. */
typedef struct record {
    ttmi_lane_series series;
    const struct record *earlier;
    size_t gap;
    unsigned new_rates;    /* a bit for each lane whose rates were set at this gap */
    ttmi_lane_node *rates; /* [nodes] */
    vector *chances;       /* [states]: of the next snapshot, over its chance under the sum */
} record;

typedef struct checkpoint {
    const struct checkpoint *earlier;
    size_t gap;
    vector belief[]; /* [states] */
} checkpoint;

/* What one thread works with. */
typedef struct {
    ttmi_bundle bundle;
    ttmi_lane_stationary stationary;
    vector values; /* the log-likelihood so far */

    /* Each is [states]. */
    vector *belief;    /* the distribution at a snapshot, given the snapshots up to it */
    vector *by_belief; /* the derivatives of the log-likelihood by that */
    vector *seed, *scratch;

    char *tape_memory;
    vector *tape, *tape_end; /* no record starts past the end */
    const record *newest;
} worker;

typedef struct {
    ttci_pool pool;
    worker *worker; /* NULL until the thread starts */
} thread_slot;

typedef struct {
    const ttmi_batch *batch;
    thread_slot *slots;
} batch_job;

static size_t vectors_in(size_t bytes) { return (bytes + sizeof(vector) - 1) / sizeof(vector); }

/* The tape is not cleared, so that only the part that is used costs anything. */
static bool take_tape(worker *work, const ttmi_batch *batch)
{
    size_t terms = batch->differentiates ? TTMI_MAX_LANE_TERMS : 2;
    size_t largest_record = vectors_in(sizeof(record) + batch->nodes * sizeof(ttmi_lane_node)) +
                            batch->states + terms * (batch->states + 1);
    size_t length = 0, capacity = 0;
    if (batch->differentiates && batch->segments[0].gaps > 1)
        length = ttci_min(TAPE_BYTES / sizeof(vector),
                          ttci_product(batch->segments[0].gaps - 1, largest_record));
    if (!ttci_reserve(&work->tape_memory, &capacity, length + largest_record + 1, sizeof(vector)))
        return false;
    size_t padding = sizeof(vector) - (uintptr_t)work->tape_memory % sizeof(vector);
    work->tape = (void *)(work->tape_memory + padding);
    work->tape_end = work->tape + length;
    return true;
}

static bool open_worker(thread_slot *slot, const ttmi_batch *batch)
{
    ttci_pool *pool = &slot->pool;
    worker *work = ttci_take(pool, 1, sizeof *work);
    if (!work)
        return false;
    ttmi_bundle_init(&work->bundle, batch, pool);
    if (batch->stationary)
        ttmi_lane_stationary_init(&work->stationary, &work->bundle.chain, pool);
    work->belief = ttci_take(pool, batch->states, sizeof(vector));
    work->scratch = ttci_take(pool, batch->states, sizeof(vector));
    if (batch->differentiates) {
        work->by_belief = ttci_take(pool, batch->states, sizeof(vector));
        work->seed = ttci_take(pool, batch->states, sizeof(vector));
    }
    if (pool->failed || !take_tape(work, batch))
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
    vector *belief = work->belief, mass = {0}, total = {0};
    for (size_t x = 0; x < states; x++) {
        mass += belief[x];
        total += belief[x] * chances[x];
    }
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

/* Moves the belief over a gap, and records that at `place`. Returns the end of the record. */
static vector *cross_gap(worker *work, size_t gap, unsigned new_rates, vector *place)
{
    ttmi_bundle *bundle = &work->bundle;
    const ttmi_lane_chain *chain = &bundle->chain;
    record *own = (void *)place;
    own->earlier = place == work->tape ? NULL : work->newest;
    own->gap = gap;
    own->new_rates = new_rates;
    own->rates = (void *)(own + 1);
    own->chances = (void *)(own->rates + chain->nodes);
    work->newest = own;

    ttmi_lane_series *series = &own->series;
    series->gap = ttmi_bundle_gap(bundle, gap, &series->is_last);
    series->chances = own->chances;
    series->terms = own->chances + chain->states;
    series->keeps_terms = bundle->batch->differentiates;
    if (series->keeps_terms)
        memcpy(own->rates, chain->rates, chain->nodes * sizeof *own->rates);
    memcpy(series->terms, work->belief, chain->states * sizeof(vector));
    ttmi_bundle_chances(bundle, gap + 1, own->chances);
    bundle->declined |= ttmi_lane_series_forward(chain, series, work->belief);

    vector total = observe(work, own->chances, series->is_last);
    vector jumps = chain->uniform_rate * series->gap;
    for (size_t lane = 0; lane < LANES; lane++)
        if (series->gap[lane] > 0)
            work->values[lane] += log(total[lane]) - jumps[lane];
    return series->keeps_terms ? series->terms + series->products * (chain->states + 1) : place;
}

/* Crosses the gaps from `gap` to before `end`, or until the tape is full. Returns the next gap. */
static size_t fill_tape(worker *work, size_t gap, size_t end)
{
    for (vector *place = work->tape; gap < end && place <= work->tape_end; gap++) {
        bool afresh = gap == 0 || (place == work->tape && work->bundle.batch->differentiates);
        unsigned new_rates = ttmi_bundle_set_rates(&work->bundle, gap, afresh);
        if (gap == 0)
            start(work);
        place = cross_gap(work, gap, new_rates, place);
    }
    return gap;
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
 * That takes the mean, which is the count, from the derivatives by it. */
static void differentiate_start(worker *work, const vector *belief)
{
    ttmi_bundle *bundle = &work->bundle;
    size_t states = bundle->chain.states;
    for (size_t x = 0; x < states; x++)
        work->by_belief[x] = only_where(~bundle->starts_known, work->by_belief[x] - bundle->counts);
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

static void rewind_tape(worker *work)
{
    ttmi_bundle *bundle = &work->bundle;
    const vector *belief = work->belief;
    bool rates_differ = false;
    for (const record *own = work->newest; own; own = own->earlier) {
        differentiate_snapshot(work, own->gap + 1, belief);
        if (rates_differ)
            ttmi_bundle_restore_rates(bundle, own->rates);
        for (size_t x = 0; x < bundle->chain.states; x++)
            work->seed[x] = own->chances[x] * work->by_belief[x];
        ttmi_lane_series_backward(&bundle->chain, &own->series, work->seed, work->by_belief,
                                  work->scratch);
        belief = own->series.terms;
        if (own->gap == 0)
            differentiate_start(work, belief);
        ttmi_bundle_add_rate_derivatives(bundle, own->gap, own->new_rates);
        rates_differ = own->new_rates != 0;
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
        /* A lane that has been declined since then idles, which can only leave the tape shorter. */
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
        fill_tape(work, 0, gaps);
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
            free(job.slots[thread].worker->tape_memory);
        ttci_pool_free(&job.slots[thread].pool);
    }
    ttci_pool_free(&pool);
    return status;
}

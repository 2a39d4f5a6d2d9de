/* The times were measured on gaps of a few jumps, and only their ratios matter for the choice.
 *
 * The lanes win by their low overhead, and by a product that is the same for every model. They lose
 * if most lanes idle. They also lose on the steps of a tally, where the exact solver can leave out
 * most of the states, unless the part is tiny or the model is cyclic and not plain.
 */
#include "solvers/lanes/costs.h"

#include "solvers/solver.h"

/* The time for a gap, and for each state and node in it; and the factor for derivatives. */
typedef struct {
    double gap, entry, derivatives;
} gap_cost;

static const gap_cost in_lanes = {.gap = 3e-7, .entry = 1.2e-8, .derivatives = 3};

/* The exact solver's, with vectors of MEASURED_LANES. Plain steps take finite differences. */
static const gap_cost plain_filter = {.gap = 4e-7, .entry = 1.4e-9, .derivatives = 5};
static const gap_cost general_filter = {.gap = 6e-7, .entry = 5e-9, .derivatives = 3};
static const gap_cost plain_step = {.gap = 1e-7, .entry = 5e-10, .derivatives = 7};
static const gap_cost cyclic_step = {.gap = 2e-7, .entry = 4e-9, .derivatives = 3};
static const gap_cost boxed_step = {.gap = 6e-7, .entry = 5e-11, .derivatives = 3};
enum { MEASURED_LANES = 8 };

/* The exact solver's time to set up for a part. */
#define SECONDS_PER_PART 2.5e-6

/* `slowing` is the factor by which narrower vectors slow the work on the states. */
static double seconds_of(const gap_cost *cost, const ttmi_batch *batch, double slowing)
{
    double seconds = cost->gap + cost->entry * slowing * (double)(batch->states * batch->nodes);
    return batch->differentiates ? cost->derivatives * seconds : seconds;
}

double ttmi_lane_seconds(const ttmi_batch *batch) { return seconds_of(&in_lanes, batch, 1); }

/* Derivatives by links that are not there need all the states, as the filter does. */
static const gap_cost *exact_cost(const ttmi_batch *batch, const ttmi_segment *segment)
{
    const ttmi_system system = {.model = batch->model, .network = segment->network};
    bool cyclic = ttmi_table_of(batch->model->compartments)->cyclic;
    bool plain = cyclic && ttmi_is_plain(&system) && !segment->rates_vary;
    if (!segment->is_step || batch->wants_links)
        return plain ? &plain_filter : &general_filter;
    if (!cyclic)
        return &boxed_step;
    return plain ? &plain_step : &cyclic_step;
}

bool ttmi_lanes_pay(const ttmi_batch *batch, size_t lanes)
{
    double slowing = MEASURED_LANES / (double)lanes, exact = 0, bundle_gaps = 0;
    for (size_t i = 0; i < batch->count; i++) {
        const ttmi_segment *segment = &batch->segments[i];
        exact += (double)segment->gaps * seconds_of(exact_cost(batch, segment), batch, slowing);
        if (segment->opens_part)
            exact += SECONDS_PER_PART;
        if (i % lanes == 0)
            bundle_gaps += (double)segment->gaps;
    }
    return bundle_gaps * ttmi_lane_seconds(batch) <= exact;
}

/* The forward algorithm of a hidden Markov model. The distribution of the true state is moved over
 * each gap, and then weighted by the chance of what was observed.
 *
 * A state whose mass underflows is lost, though later snapshots may come to favour it. Where that
 * could matter, the series is filtered again with such masses rounded up. The two results bracket
 * the true one, and must agree.
 */
#include "solvers/exact/filter.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/exact/propagate.h"

#include <math.h>

/* A smaller mass is about to underflow. */
#define FLOOR_MASS 0x1p-1020

typedef enum { TRUE_GAPS, UNIT_GAPS } gap_lengths;

typedef struct {
    ttmi_exact_propagator propagator;
    ttmi_workspace space;
    size_t nodes;
    size_t states; /* 2^nodes, without the chain's padding */
    gap_lengths gaps;
    bool perfect_test;
    double chances[TTMI_SIS_STATES][TTMI_SIS_STATES]; /* [observed][true state] */
    bool irreducible;   /* every state is possible after a gap, even if its mass is 0 */
    bool reached_floor; /* a possible state has had less than FLOOR_MASS, in this series */
    bool rounds_up;     /* such masses are raised to FLOOR_MASS */
} forward_filter;

static void start_uniform(forward_filter *filter)
{
    double *distribution = filter->space.distribution;
    for (size_t state = 0; state < filter->propagator.chain.states; state++)
        distribution[state] = state < filter->states ? TTMI_MASS / (double)filter->states : 0;
}

/* What to hold as the mass of a state that is possible. */
static double possible_mass(forward_filter *filter, double mass)
{
    if (mass >= FLOOR_MASS)
        return mass;
    filter->reached_floor = true;
    return filter->rounds_up ? FLOOR_MASS : mass;
}

static ttc_status cross_gap(forward_filter *filter, double gap)
{
    ttc_status status = ttmi_exact_propagate(&filter->propagator, &filter->space, gap);
    if (status)
        return status;
    double *distribution = filter->space.distribution;
    for (size_t state = 0; state < filter->states; state++)
        if (filter->irreducible || distribution[state] > 0)
            distribution[state] = possible_mass(filter, distribution[state]);
    return TTC_OK;
}

/* Conditions the distribution on a snapshot, and returns the snapshot's log-probability. If that is
 * -inf, `blocked_node` receives the node that ruled out the last of the distribution. */
static double observe(forward_filter *filter, const int8_t *snapshot, size_t *blocked_node)
{
    double *distribution = filter->space.distribution;
    double total = TTMI_MASS;
    for (size_t node = 0; node < filter->nodes; node++) {
        if (snapshot[node] == TTCME_MISSING)
            continue;
        const double *chances = filter->chances[snapshot[node]];
        total = 0;
        for (size_t state = 0; state < filter->states; state++) {
            double chance = chances[state >> node & 1];
            double mass = distribution[state] * chance;
            if (mass < FLOOR_MASS && distribution[state] > 0 && chance > 0)
                mass = possible_mass(filter, mass);
            distribution[state] = mass;
            total += mass;
        }
        if (total < TTMI_SMALLEST_MASS) {
            *blocked_node = node;
            return -INFINITY;
        }
    }
    /* Dividing first would underflow for a probability below 1e-308. */
    for (size_t state = 0; state < filter->states; state++)
        distribution[state] = distribution[state] * TTMI_MASS / total;
    return log(total) - log(TTMI_MASS);
}

/* Adds to `sum` the intervals of one series that the tally leaves out. Stops if it reaches -inf. */
static ttc_status filter_series(forward_filter *filter, const ttmi_series *series, double *sum,
                                ttmi_obstacle *obstacle)
{
    bool up_to_date = false; /* whether the distribution is that at snapshot i - 1 */
    for (size_t i = 1; i < series->length; i++) {
        const int8_t *from = series->states + (i - 1) * filter->nodes;
        const int8_t *to = from + filter->nodes;
        if (filter->perfect_test && ttmi_is_complete(from, filter->nodes) &&
            ttmi_is_complete(to, filter->nodes)) {
            up_to_date = false; /* the tally has this interval */
            continue;
        }
        if (!up_to_date) {
            /* The likelihood is conditional on this snapshot, so its own chance does not count. */
            start_uniform(filter);
            observe(filter, from, &obstacle->node);
            up_to_date = true;
        }
        double gap = filter->gaps == UNIT_GAPS ? 1 : series->times[i] - series->times[i - 1];
        ttc_status status = cross_gap(filter, gap);
        if (status)
            return status;
        *sum += observe(filter, to, &obstacle->node);
        if (*sum == -INFINITY) {
            obstacle->series = series;
            obstacle->snapshot = i;
            break;
        }
    }
    return TTC_OK;
}

/* As filter_series(), but fails if states that underflowed could have changed the sum. */
static ttc_status filter_and_verify(forward_filter *filter, const ttmi_series *series, double *sum,
                                    ttmi_obstacle *obstacle)
{
    double before = *sum;
    filter->reached_floor = false;
    filter->rounds_up = false;
    ttc_status status = filter_series(filter, series, sum, obstacle);
    if (status)
        return status;
    if (!filter->reached_floor || *sum == -INFINITY)
        return TTC_OK;

    double upper_bound = before;
    filter->rounds_up = true;
    status = filter_series(filter, series, &upper_bound, obstacle);
    if (status)
        return status;
    if (upper_bound - *sum > TTMI_EXACT_TOLERANCE * fmax(1, before - *sum))
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a series may depend on a hidden state with a probability below 1e-440, "
                         "which is out of range; check the rates and the units of the times");
    return TTC_OK;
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

static ttc_status filter_group(const ttmi_system *system, const ttmi_group *group, gap_lengths gaps,
                               double *sum, ttmi_obstacle *obstacle)
{
    forward_filter filter = {.nodes = group->nodes,
                             .states = (size_t)1 << group->nodes,
                             .gaps = gaps,
                             .irreducible = ttmi_is_irreducible(system->model),
                             .perfect_test = ttmi_is_perfect(system->model)};
    for (int observed = 0; observed < TTMI_SIS_STATES; observed++)
        for (int state = 0; state < TTMI_SIS_STATES; state++)
            filter.chances[observed][state] =
                ttmi_observation_chance(system->model, (int8_t)observed, (int8_t)state);

    double longest_gap = 0; /* unit gaps at unit rates are too short to prepare for */
    size_t uses = 0;
    if (gaps == TRUE_GAPS)
        measure_gaps(group, &longest_gap, &uses);
    *sum = 0;
    ttc_status status =
        ttmi_exact_open(&filter.propagator, &filter.space, system, longest_gap, uses);
    if (status)
        goto out;
    for (size_t s = 0; s < group->series_count && *sum != -INFINITY; s++) {
        status = filter_and_verify(&filter, &group->series[s], sum, obstacle);
        if (status)
            goto out;
    }
out:
    ttmi_exact_propagator_free(&filter.propagator);
    return status;
}

static ttc_status underflow(void)
{
    return ttci_fail(TTC_ERROR_NUMERIC, "a snapshot has a probability below 1e-440, which is out "
                                        "of range; check the rates and the units of the times");
}

ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle)
{
    ttc_status status = filter_group(system, group, TRUE_GAPS, sum, obstacle);
    if (status)
        return status;
    if (*sum != -INFINITY)
        return TTC_OK;

    /* Either the data are impossible, or their probability has underflowed. Impossible data stay so
     * with the positive rates and the gaps all at 1, where nothing underflows. */
    if (ttmi_is_irreducible(system->model))
        return underflow();
    ttmi_model unit_model = ttmi_with_unit_rates(system->model);
    ttmi_system unit_system = *system;
    unit_system.model = &unit_model;
    double unit_sum;
    status = filter_group(&unit_system, group, UNIT_GAPS, &unit_sum, obstacle);
    if (status)
        return status;
    return unit_sum == -INFINITY ? TTC_OK : underflow();
}

/* Choosing a lead-in, from how fast the data forget their past. */
#include "sampler/lead_in.h"

#include "model/guess.h"

#include <math.h>

/* The lead-in's length, in units of the time in which a correlation falls by the factor e. */
#define RELAXATION_TIMES 4

/* Data say little of a relaxation time that is more than this many times their longest series. */
#define MOST_DURATIONS 2

enum { LAGS = 2 };

/* Pairs of a node's observed cells that are a certain number of observations apart. */
typedef struct {
    double count, time;
    double earlier[TTMI_STATES], later[TTMI_STATES], both[TTMI_STATES]; /* by apparent state */
} cell_pairs;

typedef struct {
    double seen[TTMI_STATES];
    cell_pairs pairs[LAGS];
    double longest_series;
} census;

static void count_cells(census *counts, const ttmi_series *series, size_t nodes, size_t node)
{
    /* The last states that were seen and their times, latest first. */
    int8_t states[LAGS] = {TTMI_NO_STATE, TTMI_NO_STATE};
    double times[LAGS] = {0};
    for (size_t i = 0; i < series->length; i++) {
        int8_t cell = series->states[i * nodes + node];
        if (!ttmi_is_observed(cell))
            continue;
        int8_t state = ttmi_apparent_state(cell);
        counts->seen[state]++;
        for (int lag = 0; lag < LAGS && states[lag] != TTMI_NO_STATE; lag++) {
            cell_pairs *pairs = &counts->pairs[lag];
            pairs->count++;
            pairs->time += series->times[i] - times[lag];
            pairs->earlier[states[lag]]++;
            pairs->later[state]++;
            pairs->both[state] += states[lag] == state;
        }
        states[1] = states[0];
        times[1] = times[0];
        states[0] = state;
        times[0] = series->times[i];
    }
    counts->longest_series =
        fmax(counts->longest_series, series->times[series->length - 1] - series->times[0]);
}

/* The correlation of being in a state, or 0 if that is within two standard errors of 0. */
static double correlation(const cell_pairs *pairs, int8_t state)
{
    double count = pairs->count, earlier = pairs->earlier[state], later = pairs->later[state];
    double value = (count * pairs->both[state] - earlier * later) /
                   sqrt(earlier * (count - earlier) * later * (count - later));
    return value > 2 / sqrt(count) ? value : 0;
}

/* Wrong tests lower the correlations at both lags by the same factor, so their ratio is the better
 * guide. Without any correlation, the state is forgotten within a gap. */
static double relaxation_time(const census *counts, int8_t state)
{
    const cell_pairs *near = &counts->pairs[0], *far = &counts->pairs[1];
    double first = correlation(near, state), second = correlation(far, state);
    double gap = near->count > 0 ? near->time / near->count : counts->longest_series;
    if (first == 0)
        return gap;
    double fall = second > 0 ? log(first / second) : -log(first);
    return fmin(gap / fmax(fall, 0x1p-52), MOST_DURATIONS * counts->longest_series);
}

ttmi_lead_in ttmi_choose_lead_in(const ttmi_sampling *sampling)
{
    const ttcme_data *data = sampling->data;
    census counts = {0};
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                count_cells(&counts, &group->series[s], group->nodes, node);

    /* The mean stay in E, I or R counts too if its rate is given, since the cells may not show it.
     */
    static const ttcme_rate leaving[] = {TTCME_RATE_SIGMA, TTCME_RATE_GAMMA, TTCME_RATE_OMEGA};
    double slowest = 0, total = 0;
    for (size_t i = 0; i < sizeof leaving / sizeof *leaving; i++)
        if (sampling->model.parameters[leaving[i]] > 0)
            slowest = fmax(slowest, 1 / sampling->model.parameters[leaving[i]]);

    const ttmi_state_table *table = ttmi_table_of(sampling->model.compartments);
    for (size_t place = 0; place < table->count; place++) {
        slowest = fmax(slowest, relaxation_time(&counts, table->states[place]));
        total += counts.seen[table->states[place]] + 1;
    }
    ttmi_lead_in lead_in = {.length = RELAXATION_TIMES * slowest};
    for (size_t place = 0; place < table->count; place++)
        lead_in.chances[table->states[place]] = (counts.seen[table->states[place]] + 1) / total;
    return lead_in;
}

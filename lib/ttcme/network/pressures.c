/* The pressures on the nodes, and the slopes in all the weights. A task takes a panel of nodes. */
#include "network/pressures.h"

#include "base/error.h"
#include "base/parallel.h"
#include "model/network.h"
#include "network/two_states.h"

#include <math.h>
#include <string.h>

/* Keeps a divisor above 0. */
#define TINY 1e-300

/* With fewer intervals of all the nodes together, threads cost more than they save. */
enum { MIN_THREADED_INTERVALS = 50000 };

static size_t panel_end(const ttmi_pressures *pressures, size_t panel)
{
    return ttci_min((panel + 1) * TTMI_PANEL_WIDTH, pressures->group->nodes);
}

static bool may_be_infected(const ttmi_interval *interval, size_t node)
{
    return interval->nodes[node].chances[TTMI_INFECTION] > 0 &&
           interval->rates[node].susceptibility > 0;
}

/* Finds a node's exposures, and counts its infections. */
static void survey_node(const ttmi_pressures *pressures, size_t node)
{
    const ttmi_history *history = &pressures->history;
    double greatest = TINY;
    for (size_t i = 0; i < history->count; i++)
        if (history->intervals[i].rates[node].infectivity > greatest)
            greatest = history->intervals[i].rates[node].infectivity;
    pressures->units[node] = greatest / TTMI_PARTS;
    size_t count = 0;
    for (size_t i = 0; i < history->count; i++) {
        const ttmi_interval *interval = &history->intervals[i];
        double infectivity = interval->rates[node].infectivity;
        double share = infectivity < greatest ? infectivity / greatest : 1;
        pressures->exposures[node * history->count + i] =
            (uint8_t)(share * interval->nodes[node].infectious + 0.5);
        count += may_be_infected(interval, node);
    }
    size_t padding = (TTMI_INFECTION_LANES - count % TTMI_INFECTION_LANES) % TTMI_INFECTION_LANES;
    pressures->infections[node].count = count + padding;
}

static ttc_status survey_panel(void *pressures, size_t worker, size_t panel)
{
    (void)worker;
    for (size_t node = panel * TTMI_PANEL_WIDTH; node < panel_end(pressures, panel); node++)
        survey_node(pressures, node);
    return TTC_OK;
}

ttc_status ttmi_pressures_init(ttmi_pressures *pressures, const ttmi_group *group,
                               const ttmi_model *model, size_t threads, ttci_pool *pool)
{
    size_t nodes = group->nodes;
    size_t panels = ttmi_panel_count(nodes);
    threads = nodes * group->snapshots < MIN_THREADED_INTERVALS ? 1 : ttci_min(threads, panels);
    *pressures = (ttmi_pressures){.group = group, .model = model, .threads = threads};
    ttc_status status = ttmi_estimate_history(group, model, threads, pool, &pressures->history);
    if (status)
        return status;
    size_t intervals = pressures->history.count;
    pressures->units = ttci_take(pool, nodes, sizeof *pressures->units);
    pressures->exposures = ttci_take(pool, nodes, intervals);
    pressures->signals = ttci_take(pool, nodes, sizeof *pressures->signals);
    pressures->infections = ttci_take(pool, nodes, sizeof *pressures->infections);
    pressures->slopes = ttci_take(pool, nodes, nodes * sizeof *pressures->slopes);
    pressures->panels = ttci_take(pool, threads, intervals * sizeof *pressures->panels);
    if (pool->failed)
        return ttci_no_memory();
    status = ttci_parallel(threads, panels, survey_panel, pressures);
    if (status)
        return status;
    for (size_t node = 0; node < nodes; node++) {
        pressures->signals[node] =
            ttmi_signal_of(pressures->exposures + node * intervals, intervals, pool);
        ttmi_infections *list = &pressures->infections[node];
        list->intervals = ttci_take(pool, list->count, sizeof *list->intervals);
        list->chances = ttci_take(pool, list->count, sizeof *list->chances);
        list->pressures = ttci_take(pool, list->count, sizeof *list->pressures);
        list->inverses = ttci_take(pool, list->count, sizeof *list->inverses);
    }
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

typedef struct {
    const ttmi_pressures *pressures;
    const double *weights; /* [pairs] */
} linearisation;

/* Adds to a node's column of the panel the changes in its weighted sum of exposures. */
static void add_exposure_changes(const linearisation *job, size_t node, ttmi_panel_row *panel)
{
    const ttmi_pressures *pressures = job->pressures;
    size_t column = node % TTMI_PANEL_WIDTH;
    for (size_t source = 0; source < pressures->group->nodes; source++) {
        double weight = source == node ? 0 : job->weights[ttmi_pair_number(node, source)];
        if (weight == 0)
            continue;
        weight *= pressures->units[source];
        const ttmi_signal *signal = &pressures->signals[source];
        for (size_t i = 0; i < signal->count; i++)
            panel[signal->changes[i].position].of[column] += weight * signal->changes[i].size;
    }
}

/* Replaces a node's column, which has those changes, by the slope of each interval's log-likelihood
 * in the sum of exposures. Lists the node's infections on the way. */
static void find_interval_slopes(const ttmi_pressures *pressures, size_t node,
                                 ttmi_panel_row *panel)
{
    ttmi_infections *list = &pressures->infections[node];
    ttmi_two_states chain = {0};
    double sum = 0;
    list->least_pressure = INFINITY;
    for (size_t i = 0, found = 0; i < pressures->history.count; i++) {
        const ttmi_interval *interval = &pressures->history.intervals[i];
        if (i == 0 || pressures->group->rates_vary)
            chain = ttmi_two_states_of(pressures->model, &interval->rates[node]);
        double *entry = &panel[i].of[node % TTMI_PANEL_WIDTH];
        sum += *entry;
        double exposure = sum > 0 ? sum : 0;
        *entry = ttmi_remainder_slope(&chain, exposure, interval->gap, &interval->nodes[node]);
        if (!may_be_infected(interval, node))
            continue;
        double outside = chain.infection.spontaneous / chain.infection.per_contact;
        list->least_pressure = fmin(list->least_pressure, outside);
        list->intervals[found] = (uint32_t)i;
        list->chances[found] = interval->nodes[node].chances[TTMI_INFECTION] / (double)TTMI_PARTS;
        list->pressures[found] = outside + exposure;
        list->inverses[found] = 1 / list->pressures[found];
        *entry += list->chances[found] * list->inverses[found];
        found++;
    }
}

static ttc_status linearise_panel(void *context, size_t worker, size_t number)
{
    const linearisation *job = context;
    const ttmi_pressures *pressures = job->pressures;
    size_t nodes = pressures->group->nodes;
    size_t intervals = pressures->history.count;
    size_t first = number * TTMI_PANEL_WIDTH;
    size_t end = panel_end(pressures, number);
    ttmi_panel_row *panel = pressures->panels + worker * intervals;
    memset(panel, 0, intervals * sizeof *panel);
    for (size_t node = first; node < end; node++) {
        add_exposure_changes(job, node, panel);
        find_interval_slopes(pressures, node, panel);
    }
    ttmi_sum_tails(panel, intervals);
    for (size_t source = 0; source < nodes; source++) {
        const ttmi_panel_row sums = ttmi_signal_products(&pressures->signals[source], panel);
        for (size_t node = first; node < end; node++)
            pressures->slopes[node * nodes + source] =
                pressures->units[source] * sums.of[node - first];
    }
    return TTC_OK;
}

ttc_status ttmi_linearise(ttmi_pressures *pressures, const double *weights)
{
    linearisation job = {.pressures = pressures, .weights = weights};
    return ttci_parallel(pressures->threads, ttmi_panel_count(pressures->group->nodes),
                         linearise_panel, &job);
}

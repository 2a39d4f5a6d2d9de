/* A node's history. Between two states it is taken to go the shortest way. Where its cells leave
 * its states in doubt, the forward-backward algorithm weighs them, for the node as a chain of its
 * own that meets the group's mean prevalence. States are numbered by their place in the table. */
#include "network/history.h"

#include "base/error.h"
#include "base/parallel.h"

#include <math.h>

/* The number of neighbours that a node is taken to have. */
#define TYPICAL_DEGREE 2.0

/* A gap is cut into 2^SQUARINGS steps, in each of which a node moves at most once, and with at most
 * this chance. */
enum { SQUARINGS = 8 };
#define MAX_STEP_CHANCE 0.5

/* Is added to every chance, so that even impossible cells have a history. */
#define MIN_CHANCE 1e-12

/* Nodes that are next to each other share cache lines, so a thread takes several. */
enum { NODES_PER_TASK = 64 };

typedef struct {
    double of[TTMI_STATES];
} state_vector;

typedef struct {
    double of[TTMI_STATES][TTMI_STATES]; /* [from][to] */
} state_matrix;

typedef struct {
    const ttmi_model *model;
    const ttmi_state_table *table;
    const ttmi_group *group;
    const ttmi_history *history;
    size_t nodes;
    double infectious_neighbours; /* of a typical node */
    state_vector *filtered;       /* [threads][snapshots]: scratch space */
} smoother;

/* What the shortest way from one state to another involves. */
typedef struct {
    ttmi_outcome outcome;
    double infectious; /* the share of the interval */
} passage;

/* The states on the way share the interval equally, except that one which is left lasts no longer
 * than its mean duration. */
static passage passage_between(const ttmi_state_table *table, const ttmi_node_rates *rates,
                               double gap, size_t from, size_t to)
{
    size_t moves = to >= from ? to - from : to + table->count - from;
    passage way = {.outcome = TTMI_STAYS_OUT};
    for (size_t move = 0, place = from; move <= moves; move++, place++) {
        if (place == table->count)
            place = 0;
        int8_t state = table->states[place];
        bool left = move < moves;
        if (state == TTCME_SUSCEPTIBLE)
            way.outcome = left ? TTMI_INFECTION : moves > 0 ? TTMI_RETURNS : TTMI_ESCAPES;
        if (ttmi_is_infectious(state))
            way.infectious =
                1 / fmax((double)moves + 1, left ? rates->spontaneous[state] * gap : 0);
    }
    return way;
}

static uint8_t in_parts(double share) { return (uint8_t)(share * TTMI_PARTS + 0.5); }

/* Whether all a node's cells in a series are its true states. */
static bool is_certain(const smoother *smooth, const ttmi_series *series, size_t node)
{
    for (size_t i = 0; i < series->length; i++)
        if (!ttmi_is_state(series->states[i * smooth->nodes + node]))
            return false;
    return ttmi_states_are_true(smooth->model);
}

static void record_certain(const smoother *smooth, const ttmi_interval *interval, size_t node)
{
    const ttmi_node_rates *rates = &interval->rates[node];
    int from = ttmi_place_of_state(smooth->table, interval->cells[node]);
    int to = ttmi_place_of_state(smooth->table, interval->cells[smooth->nodes + node]);
    passage way = passage_between(smooth->table, rates, interval->gap, (size_t)from, (size_t)to);
    interval->nodes[node].chances[way.outcome] = TTMI_PARTS;
    interval->nodes[node].infectious = in_parts(way.infectious);
}

/* Records the mean over the states at the two ends, whose chances are in proportion to `ends`. */
static void record_mean(const smoother *smooth, const ttmi_interval *interval, size_t node,
                        const state_matrix *ends)
{
    const ttmi_node_rates *rates = &interval->rates[node];
    double chances[TTMI_OUTCOMES] = {0};
    double infectious = 0;
    double total = 0;
    for (size_t from = 0; from < smooth->table->count; from++) {
        for (size_t to = 0; to < smooth->table->count; to++) {
            passage way = passage_between(smooth->table, rates, interval->gap, from, to);
            chances[way.outcome] += ends->of[from][to];
            infectious += ends->of[from][to] * way.infectious;
            total += ends->of[from][to];
        }
    }
    for (int outcome = 0; outcome < TTMI_OUTCOMES; outcome++)
        interval->nodes[node].chances[outcome] = in_parts(chances[outcome] / total);
    interval->nodes[node].infectious = in_parts(infectious / total);
}

static state_matrix square(const state_matrix *matrix)
{
    state_matrix product = {0};
    for (size_t from = 0; from < TTMI_STATES; from++)
        for (size_t via = 0; via < TTMI_STATES; via++)
            for (size_t to = 0; to < TTMI_STATES; to++)
                product.of[from][to] += matrix->of[from][via] * matrix->of[via][to];
    return product;
}

static double cell_chance(const smoother *smooth, int8_t cell, size_t place)
{
    return ttmi_observation_chance(smooth->model, cell, smooth->table->states[place]) + MIN_CHANCE;
}

/* The chance of going from each state to each over an interval, and of the cell seen at its end. */
static state_matrix propagator(const smoother *smooth, const ttmi_interval *interval, size_t node)
{
    const ttmi_node_rates *rates = &interval->rates[node];
    size_t count = smooth->table->count;
    state_matrix chances = {0};
    for (size_t from = 0; from < count; from++) {
        int8_t state = smooth->table->states[from];
        double rate = rates->spontaneous[state];
        if (state == TTCME_SUSCEPTIBLE)
            rate += rates->susceptibility * smooth->infectious_neighbours;
        double moves = fmin(rate * interval->gap / (1 << SQUARINGS), MAX_STEP_CHANCE);
        chances.of[from][from] = 1 - moves;
        chances.of[from][(from + 1) % count] = moves;
    }
    for (int i = 0; i < SQUARINGS; i++)
        chances = square(&chances);
    for (size_t to = 0; to < count; to++) {
        double seen = cell_chance(smooth, interval->cells[smooth->nodes + node], to);
        for (size_t from = 0; from < count; from++)
            chances.of[from][to] = (chances.of[from][to] + MIN_CHANCE) * seen;
    }
    return chances;
}

static state_vector normalised(state_vector vector)
{
    double total = 0;
    for (size_t place = 0; place < TTMI_STATES; place++)
        total += vector.of[place];
    for (size_t place = 0; place < TTMI_STATES; place++)
        vector.of[place] /= total;
    return vector;
}

/* Writes the chances of the node's states at each snapshot, given its cells up to there. A uniform
 * first state stands in for a stationary one. */
static void filter(const smoother *smooth, const ttmi_history *series, size_t node)
{
    const ttmi_state_table *table = smooth->table;
    state_vector first = {0};
    for (size_t place = 0; place < table->count; place++)
        first.of[place] = (ttmi_first_chance(smooth->model, table->states[place]) + MIN_CHANCE) *
                          cell_chance(smooth, series->intervals[0].cells[node], place);
    smooth->filtered[0] = normalised(first);
    for (size_t i = 0; i < series->count; i++) {
        const state_matrix chances = propagator(smooth, &series->intervals[i], node);
        state_vector next = {0};
        for (size_t from = 0; from < table->count; from++)
            for (size_t to = 0; to < table->count; to++)
                next.of[to] += smooth->filtered[i].of[from] * chances.of[from][to];
        smooth->filtered[i + 1] = normalised(next);
    }
}

static void record_uncertain(const smoother *smooth, const ttmi_history *series, size_t node)
{
    filter(smooth, series, node);
    state_vector later = {{1, 1, 1, 1}}; /* the chance of the later cells, from each state */
    for (size_t i = series->count; i-- > 0;) {
        state_matrix ends = propagator(smooth, &series->intervals[i], node);
        state_vector earlier = {0};
        for (size_t from = 0; from < smooth->table->count; from++) {
            for (size_t to = 0; to < smooth->table->count; to++) {
                ends.of[from][to] *= later.of[to];
                earlier.of[from] += ends.of[from][to];
                ends.of[from][to] *= smooth->filtered[i].of[from];
            }
        }
        record_mean(smooth, &series->intervals[i], node, &ends);
        later = normalised(earlier);
    }
}

/* `part` has the intervals of this series. */
static void record_series(const smoother *smooth, const ttmi_series *series,
                          const ttmi_history *part, size_t node)
{
    if (!is_certain(smooth, series, node)) {
        record_uncertain(smooth, part, node);
        return;
    }
    for (size_t i = 0; i < part->count; i++)
        record_certain(smooth, &part->intervals[i], node);
}

static ttc_status record_nodes(void *shared, size_t worker, size_t task)
{
    smoother smooth = *(const smoother *)shared;
    const ttmi_group *group = smooth.group;
    smooth.filtered += worker * group->snapshots;
    size_t end = ttci_min((task + 1) * NODES_PER_TASK, group->nodes);
    ttmi_history part = {.intervals = smooth.history->intervals};
    for (size_t s = 0; s < group->series_count; s++) {
        part.count = group->series[s].length - 1;
        for (size_t node = task * NODES_PER_TASK; node < end && part.count > 0; node++)
            record_series(&smooth, &group->series[s], &part, node);
        part.intervals += part.count;
    }
    return TTC_OK;
}

/* The share of the observed cells that say infectious. A count of each kind is added, so that it is
 * never 0. */
static double prevalence(const ttmi_group *group)
{
    size_t infectious = 1;
    size_t observed = 2;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i < series->length * group->nodes; i++) {
            int8_t cell = series->states[i];
            infectious += ttmi_looks_infectious(cell);
            observed += ttmi_is_observed(cell);
        }
    }
    return (double)infectious / (double)observed;
}

/* Lists the intervals of all the series, with blank histories. */
static ttc_status list_intervals(const ttmi_group *group, const ttmi_model *model, ttci_pool *pool,
                                 ttmi_history *history)
{
    size_t nodes = group->nodes;
    size_t count = group->snapshots - group->series_count;
    ttmi_interval *intervals = ttci_take(pool, count, sizeof *intervals);
    ttmi_node_history *blanks = ttci_take(pool, count, nodes * sizeof *blanks);
    ttmi_node_rates *rates = ttci_take(pool, group->rates_vary ? count : 1, nodes * sizeof *rates);
    if (pool->failed)
        return ttci_no_memory();
    *history = (ttmi_history){.count = count, .intervals = intervals};
    for (size_t s = 0, k = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i + 1 < series->length; i++, k++) {
            const int8_t *cells = series->states + i * nodes;
            ttmi_node_rates *own = group->rates_vary ? rates + k * nodes : rates;
            if (group->rates_vary || k == 0)
                ttmi_rates_of_nodes(model, nodes, ttmi_covariates_at(model, series, nodes, i),
                                    cells, own);
            intervals[k] = (ttmi_interval){.gap = series->times[i + 1] - series->times[i],
                                           .cells = cells,
                                           .rates = own,
                                           .nodes = blanks + k * nodes};
        }
    }
    return TTC_OK;
}

ttc_status ttmi_estimate_history(const ttmi_group *group, const ttmi_model *model, size_t threads,
                                 ttci_pool *pool, ttmi_history *history)
{
    ttc_status status = list_intervals(group, model, pool, history);
    if (status)
        return status;
    smoother smooth = {.model = model,
                       .table = ttmi_table_of(model->compartments),
                       .group = group,
                       .history = history,
                       .nodes = group->nodes,
                       .infectious_neighbours = TYPICAL_DEGREE * prevalence(group),
                       .filtered =
                           ttci_take(pool, threads * group->snapshots, sizeof(state_vector))};
    if (!smooth.filtered)
        return ttci_no_memory();
    size_t tasks = (group->nodes + NODES_PER_TASK - 1) / NODES_PER_TASK;
    return ttci_parallel(threads, tasks, record_nodes, &smooth);
}

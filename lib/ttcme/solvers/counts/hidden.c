/* The forward and backward algorithms over completions, in logarithms. */
#include "solvers/counts/hidden.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/exact/propagate.h"

#include <math.h>
#include <string.h>

/* No step that is out of range has a larger log-probability. */
#define LOG_OUT_OF_RANGE (log(TTMI_SMALLEST_MASS) - log(TTMI_MASS))

typedef struct ttmi_hidden_gap {
    const ttmi_series *series;
    size_t snapshot; /* at its end */
    size_t from_count, to_count;
    bool continues;  /* the next gap in the list starts from the completions at its end */
    uint32_t *steps; /* [from_count][to_count]: the numbers of the lumped steps */
    double *before;  /* [from_count]: the log-probability of each completion and the data so far */
} hidden_gap;

static double log_of_sum(double a, double b)
{
    double high = fmax(a, b), low = fmin(a, b);
    return low == -INFINITY ? high : high + log1p(exp(low - high));
}

static const int8_t *cells_of(const ttmi_system *system, const ttmi_series *series, size_t snapshot)
{
    return series->states + snapshot * system->network->nodes;
}

/* Writes the states that agree with a cell, and returns how many there are. */
static size_t states_of_cell(const ttmi_model *model, int8_t cell, int8_t states[TTMI_STATES])
{
    if (ttmi_is_state(cell)) {
        states[0] = cell;
        return 1;
    }
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    size_t count = 0;
    for (size_t place = 0; place < table->count; place++)
        if (ttmi_observation_chance(model, cell, table->states[place]) > 0)
            states[count++] = table->states[place];
    return count;
}

/* It stops counting once there are too many. */
static size_t count_completions(const ttmi_system *system, const int8_t *cells)
{
    int8_t states[TTMI_STATES];
    size_t count = 1;
    for (size_t node = 0; node < system->network->nodes && count <= TTMI_MAX_COMPLETION_PAIRS;
         node++)
        count *= states_of_cell(system->model, cells[node], states);
    return count;
}

/* Writes a completion. Its number has a digit for each hidden node. */
static void complete(const ttmi_system *system, const int8_t *cells, size_t number, int8_t *out)
{
    for (size_t node = 0; node < system->network->nodes; node++) {
        int8_t states[TTMI_STATES] = {0};
        size_t count = states_of_cell(system->model, cells[node], states);
        out[node] = states[count > 1 ? number % count : 0];
        if (count > 1)
            number /= count;
    }
}

/* The log-probability of a completion of a first snapshot, given its cells. It is NaN if the
 * model's first state rules those out. */
static double log_first_chance(const ttmi_system *system, const int8_t *cells, const int8_t *state)
{
    double chance = 1;
    for (size_t node = 0; node < system->network->nodes; node++) {
        int8_t states[TTMI_STATES];
        size_t count = states_of_cell(system->model, cells[node], states);
        double total = 0;
        for (size_t i = 0; i < count; i++)
            total += ttmi_first_chance(system->model, states[i]);
        chance *= ttmi_first_chance(system->model, state[node]) / total;
    }
    return log(chance);
}

/* Lists the gaps of one series. False if it hides too much. */
static bool list_gaps(ttmi_hidden_gaps *hidden, const ttmi_series *series)
{
    const ttmi_system *system = hidden->system;
    size_t nodes = system->network->nodes;
    for (size_t i = 1; i < series->length; i++) {
        const int8_t *from = cells_of(system, series, i - 1), *to = from + nodes;
        bool from_known = ttmi_is_complete(from, nodes), to_known = ttmi_is_complete(to, nodes);
        if (from_known && to_known)
            continue;
        hidden_gap gap = {.series = series,
                          .snapshot = i,
                          .from_count = count_completions(system, from),
                          .to_count = count_completions(system, to),
                          .continues = !to_known && i + 1 < series->length};
        if (gap.from_count * gap.to_count > TTMI_MAX_COMPLETION_PAIRS)
            return false;
        if (i == 1 && !from_known && system->model->first == TTCME_FIRST_STATIONARY)
            return false;
        hidden->gaps[hidden->gap_count++] = gap;
        hidden->pair_count += gap.from_count * gap.to_count;
    }
    return true;
}

/* Sets the chances before the first gap of a series. False if its first snapshot is ruled out. */
static bool start_series(ttmi_hidden_gaps *hidden, hidden_gap *gap)
{
    const int8_t *cells = gap->series->states;
    if (ttmi_is_complete(cells, hidden->system->network->nodes))
        return true;
    for (size_t from = 0; from < gap->from_count; from++) {
        complete(hidden->system, cells, from, hidden->from);
        gap->before[from] = log_first_chance(hidden->system, cells, hidden->from);
    }
    return !isnan(gap->before[0]);
}

/* Writes a pair of completions to hidden->from and hidden->to. */
static void complete_pair(ttmi_hidden_gaps *hidden, const hidden_gap *gap, size_t from, size_t to)
{
    const ttmi_system *system = hidden->system;
    if (to == 0)
        complete(system, cells_of(system, gap->series, gap->snapshot - 1), from, hidden->from);
    complete(system, cells_of(system, gap->series, gap->snapshot), to, hidden->to);
}

static double length_of(const hidden_gap *gap)
{
    return gap->series->times[gap->snapshot] - gap->series->times[gap->snapshot - 1];
}

static ttc_status plan_gap(ttmi_hidden_gaps *hidden, ttmi_count_plan *plan, hidden_gap *gap)
{
    gap->steps = ttci_take(&hidden->pool, gap->from_count * gap->to_count, sizeof *gap->steps);
    gap->before = ttci_take(&hidden->pool, gap->from_count, sizeof *gap->before);
    if (hidden->pool.failed)
        return ttci_no_memory();
    for (size_t from = 0; from < gap->from_count; from++)
        for (size_t to = 0; to < gap->to_count; to++) {
            complete_pair(hidden, gap, from, to);
            ttc_status status = ttmi_plan_add(plan, hidden->from, hidden->to, length_of(gap),
                                              &gap->steps[from * gap->to_count + to]);
            if (status)
                return status;
        }
    return TTC_OK;
}

ttc_status ttmi_plan_hidden_gaps(ttmi_hidden_gaps *hidden, ttmi_count_plan *plan,
                                 const ttmi_group *group, bool *taken)
{
    *taken = ttmi_is_perfect(plan->system->model) && !group->rates_vary;
    if (!*taken)
        return TTC_OK;
    hidden->system = plan->system;
    hidden->gaps = ttci_take(&hidden->pool, group->snapshots, sizeof *hidden->gaps);
    hidden->from = ttci_take(&hidden->pool, group->nodes, sizeof *hidden->from);
    hidden->to = ttci_take(&hidden->pool, group->nodes, sizeof *hidden->to);
    hidden->after = ttci_take(&hidden->pool, TTMI_MAX_COMPLETION_PAIRS, sizeof *hidden->after);
    if (hidden->pool.failed)
        return ttci_no_memory();
    for (size_t s = 0; s < group->series_count && *taken; s++)
        *taken = list_gaps(hidden, &group->series[s]);
    for (size_t i = 0; i < hidden->gap_count && *taken; i++) {
        ttc_status status = plan_gap(hidden, plan, &hidden->gaps[i]);
        if (status)
            return status;
        if (hidden->gaps[i].snapshot == 1)
            *taken = start_series(hidden, &hidden->gaps[i]);
    }
    return TTC_OK;
}

static double log_of_pair(const hidden_gap *gap, size_t from, size_t to, const double *logs,
                          double out_of_range)
{
    uint32_t step = gap->steps[from * gap->to_count + to];
    if (step == TTMI_BACKWARD_STEP)
        return -INFINITY;
    return logs[step] == -INFINITY ? out_of_range : logs[step];
}

/* The forward algorithm, with this log-probability for each step that has -inf. */
static double run_forward(ttmi_hidden_gaps *hidden, const double *logs, double out_of_range)
{
    double sum = 0;
    for (hidden_gap *gap = hidden->gaps; gap < hidden->gaps + hidden->gap_count; gap++) {
        double *after = gap->continues ? gap[1].before : hidden->after, total = -INFINITY;
        for (size_t to = 0; to < gap->to_count; to++) {
            after[to] = -INFINITY;
            for (size_t from = 0; from < gap->from_count; from++)
                after[to] = log_of_sum(
                    after[to], gap->before[from] + log_of_pair(gap, from, to, logs, out_of_range));
            total = log_of_sum(total, after[to]);
        }
        if (!gap->continues)
            sum += total;
    }
    return sum;
}

double ttmi_sum_hidden_gaps(ttmi_hidden_gaps *hidden, const double *logs)
{
    double upper_bound = run_forward(hidden, logs, LOG_OUT_OF_RANGE);
    double sum = run_forward(hidden, logs, -INFINITY);
    return upper_bound - sum <= TTMI_EXACT_TOLERANCE ? sum : -INFINITY;
}

/* `after` is the log-probability of the later data, given each completion at the gap's end. It
 * becomes that for its start, and takes the place of gap->before. */
static void weigh_gap(hidden_gap *gap, const double *after, const double *logs, double *weights)
{
    double total = -INFINITY;
    for (size_t from = 0; from < gap->from_count; from++)
        for (size_t to = 0; to < gap->to_count; to++)
            total = log_of_sum(total, gap->before[from] +
                                          log_of_pair(gap, from, to, logs, -INFINITY) + after[to]);
    for (size_t from = 0; from < gap->from_count; from++) {
        double later = -INFINITY;
        for (size_t to = 0; to < gap->to_count; to++) {
            double onward = log_of_pair(gap, from, to, logs, -INFINITY) + after[to];
            if (onward > -INFINITY)
                weights[gap->steps[from * gap->to_count + to]] +=
                    exp(gap->before[from] + onward - total);
            later = log_of_sum(later, onward);
        }
        gap->before[from] = later;
    }
}

void ttmi_weigh_hidden_steps(ttmi_hidden_gaps *hidden, const double *logs, double *weights)
{
    memset(hidden->after, 0, TTMI_MAX_COMPLETION_PAIRS * sizeof *hidden->after);
    for (size_t i = hidden->gap_count; i-- > 0;) {
        hidden_gap *gap = &hidden->gaps[i];
        weigh_gap(gap, gap->continues ? gap[1].before : hidden->after, logs, weights);
    }
}

/* Marks with 0 the completions that can be reached at a gap's end, and the others with -inf.
 * Returns -1 if there are any, and else a node that stands in the way. */
static int32_t mark_reachable(ttmi_hidden_gaps *hidden, const hidden_gap *gap, double *after,
                              int32_t *scratch)
{
    const ttmi_system *system = hidden->system;
    const int8_t *cells = cells_of(system, gap->series, gap->snapshot);
    int32_t culprit = -1;
    bool reached = false;
    for (size_t to = 0; to < gap->to_count; to++)
        after[to] = -INFINITY;
    for (size_t from = 0; from < gap->from_count; from++)
        for (size_t to = 0; to < gap->to_count && gap->before[from] > -INFINITY; to++) {
            complete_pair(hidden, gap, from, to);
            int32_t node = ttmi_blocked_node(system->model, system->network, hidden->from,
                                             hidden->to, scratch);
            if (node < 0) {
                after[to] = 0;
                reached = true;
            } else if (culprit < 0 || ttmi_is_observed(cells[node])) {
                culprit = node;
            }
        }
    return reached ? -1 : culprit;
}

ttc_status ttmi_find_hidden_obstacle(ttmi_hidden_gaps *hidden, ttmi_obstacle *obstacle)
{
    int32_t *scratch =
        ttci_take(&hidden->pool, 2 * hidden->system->network->nodes, sizeof *scratch);
    if (!scratch)
        return ttci_no_memory();
    for (hidden_gap *gap = hidden->gaps; gap < hidden->gaps + hidden->gap_count; gap++) {
        int32_t node =
            mark_reachable(hidden, gap, gap->continues ? gap[1].before : hidden->after, scratch);
        if (node >= 0) {
            *obstacle = (ttmi_obstacle){
                .series = gap->series, .snapshot = gap->snapshot, .node = (size_t)node};
            return TTC_OK;
        }
    }
    return ttmi_snapshot_underflow();
}

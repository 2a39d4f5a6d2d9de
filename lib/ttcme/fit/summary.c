/* Counting the moves in the data, and finding the centre and the spread of each covariate. */
#include "fit/summary.h"

#include "model/scales.h"

#include <math.h>

/* A covariate's spread is widened until no value is more than so many spreads from the centre. That
 * keeps a step of the fit from giving a rare category an enormous rate. */
#define MAX_SPREADS 3.0

typedef struct {
    ttmi_move_counts moves;
    double log_gaps, pairs;
} move_sums;

/* `cells` has the node's cell of each snapshot, `stride` apart. */
static void count_node(const ttmi_series *series, const int8_t *cells, size_t stride,
                       move_sums *sums)
{
    size_t last = 0;
    for (size_t i = 1; i < series->length; i++) {
        if (!ttmi_is_observed(cells[i * stride]))
            continue;
        if (ttmi_is_observed(cells[last * stride])) {
            int8_t from = ttmi_apparent_state(cells[last * stride]);
            bool stayed = from == ttmi_apparent_state(cells[i * stride]);
            (stayed ? sums->moves.stayed : sums->moves.left)[from]++;
            sums->log_gaps += log(series->times[i] - series->times[last]);
            sums->pairs++;
        }
        last = i;
    }
}

/* The typical gap is a geometric mean, which one very long gap hardly moves. Where no node is seen
 * twice, the lengths of the series stand in. */
ttmi_move_counts ttmi_count_moves(const ttcme_data *data)
{
    move_sums sums = {0};
    double log_lengths = 0, lengths = 0;
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            const ttmi_series *series = &group->series[s];
            if (series->length < 2)
                continue;
            for (size_t node = 0; node < group->nodes; node++)
                count_node(series, series->states + node, group->nodes, &sums);
            log_lengths += log(series->times[series->length - 1] - series->times[0]);
            lengths++;
        }
    }
    sums.moves.typical_gap =
        exp(sums.pairs > 0 ? sums.log_gaps / sums.pairs : log_lengths / lengths);
    return sums.moves;
}

double ttmi_total_weight(const ttcme_network *network)
{
    double sum = 0;
    for (size_t entry = 0; entry < 2 * network->links; entry++)
        sum += ttmi_entry_weight(network, entry);
    return sum;
}

/* Of one covariate, over all nodes and intervals. */
typedef struct {
    double count, mean, squares; /* the squares are of the distances from the mean */
    double least, greatest;
} moments;

/* Welford's update, which leaves the mean of a constant exact. */
static void add_value(moments *m, double value)
{
    double distance = value - m->mean;
    m->count++;
    m->mean += distance / m->count;
    m->squares += distance * (value - m->mean);
    m->least = fmin(m->least, value);
    m->greatest = fmax(m->greatest, value);
}

static moments moments_of(const ttcme_data *data, const ttmi_model *model, size_t effect)
{
    moments m = {.least = INFINITY, .greatest = -INFINITY};
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            for (size_t i = 0; i + 1 < group->series[s].length; i++) {
                const double *row = ttmi_covariates_at(model, &group->series[s], group->nodes, i);
                for (size_t node = 0; node < group->nodes; node++)
                    add_value(&m, row[node * model->effect_count + effect]);
            }
        }
    }
    return m;
}

static bool can_centre(const ttmi_model *model, size_t effect)
{
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        if (ttmi_effect_multiplies(model, effect, (ttcme_rate)rate) && model->parameters[rate] > 0)
            return false;
    return true;
}

void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units)
{
    for (size_t i = 0; i < TTMI_FIRST_EFFECT; i++)
        units[i] = 1;
    for (size_t e = 0; e < model->effect_count; e++) {
        moments m = moments_of(data, model, e);
        double centre = can_centre(model, e) ? m.mean : 0;
        double farthest = fmax(m.greatest - centre, centre - m.least);
        double spread = hypot(sqrt(m.squares / m.count), m.mean - centre);
        spread = fmin(fmax(spread, farthest / MAX_SPREADS), farthest);
        if (spread == 0)
            spread = centre == 0 ? 1 : fabs(centre);
        model->centres[e] = centre;
        units[TTMI_FIRST_EFFECT + e] = 1 / spread;
    }
}

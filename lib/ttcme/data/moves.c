/* Comparing each observation of a node with the one before. */
#include "data/moves.h"

#include <math.h>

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

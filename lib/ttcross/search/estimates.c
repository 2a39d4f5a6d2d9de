/* Averaging the draws of a noisy objective, and ranking its points.
 *
 * Points are ranked by a lower confidence bound, mean - z * noise / sqrt(draws), so that one lucky
 * draw does not beat a mean of many. */
#include "search/estimates.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LEAST_LEADERS = 32,
    BEST_EVERY = 3, /* One repeat in so many goes to the best point, the rest to its rivals. */
    ENOUGH_DIFFERENCES = 8 /* to trust the estimate of the noise */
};

/* Values of z: a sure bound ranks the points, and a hopeful one picks the rival to draw again. */
#define SURE 3.0
#define HOPEFUL 1.0

#define DEVIATIONS_PER_MEAN_DISTANCE 1.2533 /* sqrt(pi / 2), for normal noise */

bool ttci_estimates_init(ttci_estimates *estimates, size_t dims, const int32_t *sizes,
                         size_t best_count)
{
    *estimates = (ttci_estimates){.leader_limit = ttci_max(best_count, LEAST_LEADERS)};
    estimates->leaders = malloc((estimates->leader_limit + 1) * sizeof *estimates->leaders);
    estimates->scratch = malloc(dims * sizeof *estimates->scratch);
    return estimates->leaders && estimates->scratch &&
           ttci_point_table_init(&estimates->means, dims, sizes, SIZE_MAX);
}

void ttci_estimates_free(ttci_estimates *estimates)
{
    ttci_point_table_free(&estimates->means);
    free(estimates->draws);
    free(estimates->leaders);
    free(estimates->scratch);
}

static double bound(const ttci_estimates *estimates, size_t entry, double z)
{
    double mean = ttci_point_table_value(&estimates->means, entry);
    return mean == INFINITY ? mean : mean - z * (estimates->noise / sqrt(estimates->draws[entry]));
}

/* Returns the point's entry, or TTCI_NO_ENTRY if memory ran out. */
static size_t add_draw(ttci_estimates *estimates, const int32_t *point, double score)
{
    size_t entry = ttci_point_table_find(&estimates->means, point);
    if (entry == TTCI_NO_ENTRY) {
        entry = estimates->means.count;
        if (!ttci_reserve(&estimates->draws, &estimates->draw_capacity, entry + 1,
                          sizeof *estimates->draws) ||
            ttci_point_table_full(&estimates->means) || !ttci_point_table_add(&estimates->means))
            return TTCI_NO_ENTRY;
        estimates->draws[entry] = 1;
        ttci_point_table_set(&estimates->means, entry, score);
        return entry;
    }
    double mean = ttci_point_table_value(&estimates->means, entry),
           draws = ++estimates->draws[entry];
    double deviation =
        DEVIATIONS_PER_MEAN_DISTANCE * fabs(score - mean) * sqrt((draws - 1) / draws);
    if (isfinite(deviation))
        estimates->noise += (deviation - estimates->noise) / ++estimates->differences;
    if (mean < INFINITY)
        ttci_point_table_set(&estimates->means, entry, mean + (score / draws - mean / draws));
    return entry;
}

/* The list is nearly in order already, which suits an insertion sort. */
static void rank_leaders(ttci_estimates *estimates, size_t changed)
{
    size_t place = 0;
    while (place < estimates->leader_count && estimates->leaders[place] != changed)
        place++;
    if (place == estimates->leader_count)
        estimates->leaders[estimates->leader_count++] = changed;
    for (size_t i = 1; i < estimates->leader_count; i++) {
        size_t entry = estimates->leaders[i], j = i;
        for (; j > 0 &&
               bound(estimates, estimates->leaders[j - 1], SURE) < bound(estimates, entry, SURE);
             j--)
            estimates->leaders[j] = estimates->leaders[j - 1];
        estimates->leaders[j] = entry;
    }
    estimates->leader_count = ttci_min(estimates->leader_count, estimates->leader_limit);
}

bool ttci_estimates_add(ttci_estimates *estimates, const int32_t *point, double score,
                        ttc_result *result)
{
    size_t entry = add_draw(estimates, point, score);
    if (entry == TTCI_NO_ENTRY)
        return false;
    rank_leaders(estimates, entry);
    for (size_t i = 0; i < ttci_min(estimates->leader_count, result->ranked_limit); i++) {
        ttci_point_table_point(&estimates->means, estimates->leaders[i], estimates->scratch);
        if (!ttci_result_place(result, i, estimates->scratch,
                               ttci_point_table_value(&estimates->means, estimates->leaders[i])))
            return false;
    }
    return true;
}

double ttci_estimates_assured(const ttci_estimates *estimates)
{
    double sure = bound(estimates, estimates->leaders[0], SURE);
    return sure == INFINITY || estimates->differences >= ENOUGH_DIFFERENCES ? sure : -INFINITY;
}

void ttci_estimates_repeat(ttci_estimates *estimates, int32_t *point)
{
    size_t chosen = 0;
    if (estimates->repeats++ % BEST_EVERY != 0)
        for (size_t i = 1; i < estimates->leader_count; i++)
            if (chosen == 0 || bound(estimates, estimates->leaders[i], HOPEFUL) >
                                   bound(estimates, estimates->leaders[chosen], HOPEFUL))
                chosen = i;
    ttci_point_table_point(&estimates->means, estimates->leaders[chosen], point);
}

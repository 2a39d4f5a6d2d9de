/* Points are ranked by a lower confidence bound, mean - z * noise / sqrt(draws), so that one lucky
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

bool ttci_estimates_init(ttci_estimates *e, size_t dims, const int32_t *sizes, size_t best_count)
{
    *e = (ttci_estimates){.leader_limit = ttci_max(best_count, LEAST_LEADERS)};
    e->leaders = malloc((e->leader_limit + 1) * sizeof *e->leaders);
    e->scratch = malloc(dims * sizeof *e->scratch);
    return e->leaders && e->scratch && ttci_point_table_init(&e->means, dims, sizes, SIZE_MAX);
}

void ttci_estimates_free(ttci_estimates *e)
{
    ttci_point_table_free(&e->means);
    free(e->draws);
    free(e->leaders);
    free(e->scratch);
}

static double bound(const ttci_estimates *e, size_t entry, double z)
{
    double mean = ttci_point_table_value(&e->means, entry);
    return mean == INFINITY ? mean : mean - z * (e->noise / sqrt(e->draws[entry]));
}

/* Returns the point's entry, or TTCI_NO_ENTRY if memory ran out. */
static size_t add_draw(ttci_estimates *e, const int32_t *point, double score)
{
    size_t entry = ttci_point_table_find(&e->means, point);
    if (entry == TTCI_NO_ENTRY) {
        entry = e->means.count;
        if (!ttci_reserve(&e->draws, &e->draw_capacity, entry + 1, sizeof *e->draws) ||
            ttci_point_table_full(&e->means) || !ttci_point_table_add(&e->means))
            return TTCI_NO_ENTRY;
        e->draws[entry] = 1;
        ttci_point_table_set(&e->means, entry, score);
        return entry;
    }
    double mean = ttci_point_table_value(&e->means, entry), draws = ++e->draws[entry];
    double deviation =
        DEVIATIONS_PER_MEAN_DISTANCE * fabs(score - mean) * sqrt((draws - 1) / draws);
    if (isfinite(deviation))
        e->noise += (deviation - e->noise) / ++e->differences;
    if (mean < INFINITY)
        ttci_point_table_set(&e->means, entry, mean + (score / draws - mean / draws));
    return entry;
}

/* The list is nearly in order already, which suits an insertion sort. */
static void rank_leaders(ttci_estimates *e, size_t changed)
{
    size_t place = 0;
    while (place < e->leader_count && e->leaders[place] != changed)
        place++;
    if (place == e->leader_count)
        e->leaders[e->leader_count++] = changed;
    for (size_t i = 1; i < e->leader_count; i++) {
        size_t entry = e->leaders[i], j = i;
        for (; j > 0 && bound(e, e->leaders[j - 1], SURE) < bound(e, entry, SURE); j--)
            e->leaders[j] = e->leaders[j - 1];
        e->leaders[j] = entry;
    }
    e->leader_count = ttci_min(e->leader_count, e->leader_limit);
}

bool ttci_estimates_add(ttci_estimates *e, const int32_t *point, double score, ttc_result *result)
{
    size_t entry = add_draw(e, point, score);
    if (entry == TTCI_NO_ENTRY)
        return false;
    rank_leaders(e, entry);
    for (size_t i = 0; i < ttci_min(e->leader_count, result->ranked_limit); i++) {
        ttci_point_table_point(&e->means, e->leaders[i], e->scratch);
        if (!ttci_result_place(result, i, e->scratch,
                               ttci_point_table_value(&e->means, e->leaders[i])))
            return false;
    }
    return true;
}

double ttci_estimates_assured(const ttci_estimates *e)
{
    double sure = bound(e, e->leaders[0], SURE);
    return sure == INFINITY || e->differences >= ENOUGH_DIFFERENCES ? sure : -INFINITY;
}

void ttci_estimates_repeat(ttci_estimates *e, int32_t *point)
{
    size_t chosen = 0;
    if (e->repeats++ % BEST_EVERY != 0)
        for (size_t i = 1; i < e->leader_count; i++)
            if (chosen == 0 ||
                bound(e, e->leaders[i], HOPEFUL) > bound(e, e->leaders[chosen], HOPEFUL))
                chosen = i;
    ttci_point_table_point(&e->means, e->leaders[chosen], point);
}

/* A result: the best points, the history of improvements, and the counts. */
#include "problem/result.h"

#include "base/platform/floating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

ttc_result *ttci_result_create(size_t dims, double sign, size_t best_count)
{
    ttci_pool pool = {0};
    ttc_result *r = ttci_take(&pool, 1, sizeof *r);
    int32_t *index = ttci_take(&pool, dims, sizeof *index);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return NULL;
    }
    *r = (ttc_result){.pool = pool, .dims = dims, .sign = sign, .score = NAN, .index = index};
    r->ranked_limit = best_count;
    r->error = NAN;
    return r;
}

void ttc_result_destroy(ttc_result *r)
{
    if (!r)
        return;
    ttc_tt_destroy(r->tt);
    free(r->ranked);
    free(r->points);
    free(r->history);
    ttci_pool_free(&r->pool);
}

/* The number of ranked points that are at least as good as `score`. */
static size_t place_of(const ttc_result *r, double score)
{
    size_t low = 0, high = r->ranked_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (r->ranked[middle].score >= score)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool rank_point(ttc_result *r, const int32_t *index, double score)
{
    size_t bytes = r->dims * sizeof *index, place = place_of(r, score);
    if (place == r->ranked_limit)
        return true;
    for (size_t i = place; i > 0 && r->ranked[i - 1].score == score; i--)
        if (memcmp(ttc_result_best_index(r, i - 1), index, bytes) == 0)
            return true; /* evaluated again, for want of a cache */
    size_t count = ttci_min(r->ranked_count + 1, r->ranked_limit);
    if (!ttci_reserve(&r->ranked, &r->ranked_capacity, count, sizeof *r->ranked) ||
        !ttci_reserve(&r->points, &r->point_capacity, count, bytes))
        return false;
    size_t slot = count > r->ranked_count ? count - 1 : r->ranked[count - 1].slot;
    memmove(r->ranked + place + 1, r->ranked + place, (count - 1 - place) * sizeof *r->ranked);
    r->ranked[place] = (ttci_ranked){score, slot};
    memcpy(r->points + slot * r->dims, index, bytes);
    r->ranked_count = count;
    return true;
}

static bool add_to_history(ttc_result *r, double score)
{
    if (!ttci_reserve(&r->history, &r->history_capacity, r->history_count + 1, sizeof *r->history))
        return false;
    r->history[r->history_count++] = (ttci_improvement){score, r->evaluations};
    return true;
}

bool ttci_result_place(ttc_result *r, size_t place, const int32_t *index, double score)
{
    size_t bytes = r->dims * sizeof *index;
    if (place == 0) {
        bool changed = r->history_count == 0 || memcmp(r->index, index, bytes) != 0;
        r->score = score;
        memcpy(r->index, index, bytes);
        if (changed && !add_to_history(r, score))
            return false;
        r->history[r->history_count - 1].score = score;
    }
    if (!ttci_reserve(&r->ranked, &r->ranked_capacity, place + 1, sizeof *r->ranked) ||
        !ttci_reserve(&r->points, &r->point_capacity, place + 1, bytes))
        return false;
    r->ranked[place] = (ttci_ranked){score, place};
    memcpy(r->points + place * r->dims, index, bytes);
    r->ranked_count = place + 1;
    return true;
}

bool ttci_result_offer(ttc_result *r, const int32_t *index, double score)
{
    if (score <= r->score && r->ranked_limit == 1)
        return true;
    bool better = isnan(r->score) || score > r->score;
    if (better) {
        r->score = score;
        memcpy(r->index, index, r->dims * sizeof *index);
    }
    if (!(score > -INFINITY))
        return true;
    if (better && !add_to_history(r, score))
        return false;
    return rank_point(r, index, score);
}

size_t ttc_result_dims(const ttc_result *r) { return r ? r->dims : 0; }

double ttc_result_value(const ttc_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->sign * r->score : NAN;
}

const int32_t *ttc_result_index(const ttc_result *r) { return r ? r->index : NULL; }
ttc_stop ttc_result_stop(const ttc_result *r) { return r ? r->stop : TTC_STOP_NONE; }
uint64_t ttc_result_evaluations(const ttc_result *r) { return r ? r->evaluations : 0; }
uint64_t ttc_result_requests(const ttc_result *r) { return r ? r->requests : 0; }
uint64_t ttc_result_replayed(const ttc_result *r) { return r ? r->replayed : 0; }
uint64_t ttc_result_failures(const ttc_result *r) { return r ? r->failures : 0; }
uint64_t ttc_result_check_evaluations(const ttc_result *r) { return r ? r->check_evaluations : 0; }
const ttc_tt *ttc_result_tt(const ttc_result *r) { return r ? r->tt : NULL; }

double ttc_result_error(const ttc_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->error : NAN;
}

size_t ttc_result_best_count(const ttc_result *r) { return r ? r->ranked_count : 0; }
size_t ttc_result_history_count(const ttc_result *r) { return r ? r->history_count : 0; }

double ttc_result_best_value(const ttc_result *r, size_t i)
{
    TTCI_GUARD_FLOATING();
    return i < ttc_result_best_count(r) ? r->sign * r->ranked[i].score : NAN;
}

const int32_t *ttc_result_best_index(const ttc_result *r, size_t i)
{
    return i < ttc_result_best_count(r) ? r->points + r->ranked[i].slot * r->dims : NULL;
}

double ttc_result_history_value(const ttc_result *r, size_t i)
{
    TTCI_GUARD_FLOATING();
    return i < ttc_result_history_count(r) ? r->sign * r->history[i].score : NAN;
}

uint64_t ttc_result_history_evaluations(const ttc_result *r, size_t i)
{
    return i < ttc_result_history_count(r) ? r->history[i].evaluations : 0;
}

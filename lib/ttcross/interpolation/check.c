/* The error check: random witnesses, relatives of the worst, a climb towards large residuals, the
 * points already known, and the train's own peaks. */
#include "interpolation/check.h"

#include "tt/entries.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    WITNESSES = 1024,
    BUDGET_SHARE = 8,
    FAMILIES = 16, /* the worst witnesses, whose relatives are tried */
    TRIALS = 3,    /* values of a variable in a climb */
    PASSES = 3,
    MOST_KNOWN = 4096,
    MAX_BATCH_ENTRIES = 1 << 18
};

/* The witnesses' residuals are relative to the largest weight among them, so that a peak that they
 * miss does not hide the error everywhere else; but to no less than this share of that peak. */
#define SMALLEST_SCALE 1e-4

bool ttci_check_init(ttci_check *c, ttci_evaluator *ev)
{
    *c = (ttci_check){.ev = ev};
    c->batch = ttci_max(ttci_min(TTCI_BATCH, MAX_BATCH_ENTRIES / ev->dims), TRIALS * TTCI_CLIMBS);
    c->witnesses = ttci_take(&c->pool, WITNESSES, sizeof *c->witnesses);
    c->others = ttci_take(&c->pool, WITNESSES, sizeof *c->others);
    c->points = ttci_take(&c->pool, c->batch, ev->dims * sizeof *c->points);
    return c->points || ttci_out_of_memory(ev);
}

void ttci_witness_point(const ttci_check *c, const ttci_witness *w, int32_t *point)
{
    const ttci_evaluator *ev = c->ev;
    ttci_random random = {w->seed};
    ttci_random_index(&random, ev->dims, ev->sizes, point);
    random.state = w->variation;
    for (size_t change = 0; w->variation && change <= ev->dims / 4; change++) {
        size_t k = ttci_below(&random, ev->dims);
        point[k] = (int32_t)ttci_below(&random, (size_t)ev->sizes[k]);
    }
}

static bool flush_counted(ttci_evaluator *ev, uint64_t before)
{
    bool running = ttci_flush(ev);
    ev->result->check_evaluations += ev->result->evaluations - before;
    return running;
}

static bool evaluate_others(ttci_check *c, size_t count)
{
    uint64_t before = c->ev->result->evaluations;
    for (ttci_witness *w = c->others; w < c->others + count; w++) {
        ttci_witness_point(c, w, c->points);
        ttci_request(c->ev, c->points, &w->score);
    }
    return flush_counted(c->ev, before);
}

double ttci_check_size(const ttci_check *c, double score)
{
    if (c->ev->options->temperature > 0)
        return score;
    return score != 0 ? fabs(score) : -INFINITY;
}

bool ttci_check_draw(ttci_check *c)
{
    ttci_evaluator *ev = c->ev;
    uint64_t share = ev->budget / BUDGET_SHARE + 1, left = ev->budget - ev->result->evaluations;
    size_t count = share < WITNESSES ? (size_t)share : WITNESSES;
    if (c->count > 0 && count > left / 2)
        return false;
    for (size_t i = 0; i < count; i++)
        c->others[i] = (ttci_witness){.seed = ttci_bits(&ev->random)};
    if (!evaluate_others(c, count))
        return false;
    memcpy(c->witnesses, c->others, count * sizeof *c->others);
    c->count = count;
    c->spent = false;
    c->heaviest = c->witnesses[0];
    for (const ttci_witness *w = c->witnesses; w < c->witnesses + count; w++)
        if (ttci_check_size(c, w->score) > ttci_check_size(c, c->heaviest.score))
            c->heaviest = *w;
    return true;
}

/* Weights here are relative to the largest seen so far. */
static double weight_of(const ttci_check *c, double score)
{
    const ttci_evaluator *ev = c->ev;
    double tau = ev->options->temperature;
    if (tau == 0)
        return ev->largest > 0 ? score / ev->largest : score;
    return score > -INFINITY ? exp((score - ev->result->score) / tau) : 0;
}

double ttci_check_scale(const ttci_check *c)
{
    return fmax(SMALLEST_SCALE, fabs(weight_of(c, c->heaviest.score)));
}

static double residual_of(const ttci_check *c, ttci_scaled entry, double score)
{
    const ttci_evaluator *ev = c->ev;
    double tau = ev->options->temperature, fitted = 0;
    if (tau == 0)
        fitted = weight_of(c, ttci_unscaled(entry));
    else if (entry.value != 0)
        fitted = copysign(exp(ttci_scaled_log(entry) + (c->shift - ev->result->score) / tau),
                          entry.value);
    double residual = fabs(weight_of(c, score) - fitted);
    return isnan(residual) ? INFINITY : residual;
}

/* Sets the residuals of witnesses whose points are in c->points. */
static bool compare(ttci_check *c, ttci_witness *witnesses, size_t count)
{
    ttci_scaled entries[TTCI_BATCH];
    if (!ttci_tt_entries(c->train, c->points, count, entries))
        return ttci_out_of_memory(c->ev);
    for (size_t i = 0; i < count; i++)
        witnesses[i].residual = residual_of(c, entries[i], witnesses[i].score);
    return true;
}

/* Sets the residuals, and moves the worst to the front, in order. */
static bool rank_witnesses(ttci_check *c, ttci_witness *witnesses, size_t count)
{
    for (size_t first = 0; first < count; first += c->batch) {
        size_t size = ttci_min(c->batch, count - first);
        for (size_t i = 0; i < size; i++)
            ttci_witness_point(c, &witnesses[first + i], c->points + i * c->ev->dims);
        if (!compare(c, witnesses + first, size))
            return false;
    }
    for (size_t i = 1; i < count; i++)
        for (size_t j = i, above = ttci_min(i, FAMILIES) - 1;
             j > 0 && witnesses[j].residual > witnesses[above].residual; j = above--) {
            ttci_witness worse = witnesses[j];
            witnesses[j] = witnesses[above];
            witnesses[above] = worse;
        }
    return true;
}

double ttci_check_judge(ttci_check *c, const ttc_tt *train, double shift)
{
    c->train = train;
    c->shift = shift;
    if (c->count < 2 || !rank_witnesses(c, c->witnesses, c->count))
        return NAN;
    return c->witnesses[0].residual / ttci_check_scale(c);
}

double ttci_check_tail(ttci_check *c, int32_t *point)
{
    size_t count = (c->count + 1) / 2;
    for (size_t i = 0; i < count; i++)
        c->others[i] = (ttci_witness){.seed = c->witnesses[i % FAMILIES].seed,
                                      .variation = ttci_bits(&c->ev->random) | 1};
    if (!evaluate_others(c, count) || !rank_witnesses(c, c->others, count))
        return 0;
    ttci_witness_point(c, c->others, point);
    return c->others->residual / fmax(ttci_check_scale(c), fabs(weight_of(c, c->others->score)));
}

/* Each climber tries other values of variable k: all of a few, or both ends and one between. */
static bool climb_variable(ttci_check *c, size_t k, ttci_witness *tops, int32_t *points,
                           size_t count)
{
    ttci_evaluator *ev = c->ev;
    uint64_t before = ev->result->evaluations;
    size_t n = (size_t)ev->sizes[k], dims = ev->dims, trials = 0;
    for (size_t i = 0; i < count * TRIALS; i++) {
        size_t trial = i % TRIALS, value = trial;
        if (n > TRIALS && trial > 0)
            value = trial == 1 ? n - 1 : 1 + ttci_below(&ev->random, n - 2);
        const int32_t *from = points + i / TRIALS * dims;
        if (value >= n || (int32_t)value == from[k])
            continue;
        int32_t *point = memcpy(c->points + trials * dims, from, dims * sizeof *from);
        point[k] = (int32_t)value;
        c->others[trials].seed = i / TRIALS;
        ttci_request(ev, point, &c->others[trials++].score);
    }
    if (!flush_counted(ev, before) || !compare(c, c->others, trials))
        return false;
    for (size_t i = 0; i < trials; i++) {
        size_t climber = (size_t)c->others[i].seed;
        if (c->others[i].residual > tops[climber].residual) {
            tops[climber] = c->others[i];
            points[climber * dims + k] = c->points[i * dims + k];
        }
    }
    return true;
}

void ttci_check_climb(ttci_check *c, int32_t *points, double residuals[TTCI_CLIMBS])
{
    /* The worst witnesses may all lie near one fitted peak, so an ordinary one climbs too. */
    ttci_witness tops[TTCI_CLIMBS];
    for (size_t i = 0; i < TTCI_CLIMBS; i++) {
        tops[i] = c->witnesses[i * i * c->count / 128];
        ttci_witness_point(c, &tops[i], points + i * c->ev->dims);
        residuals[i] = tops[i].residual;
    }
    for (int pass = 0, rising = 1; pass < PASSES && rising; pass++) {
        for (size_t k = 0; k < c->ev->dims && climb_variable(c, k, tops, points, TTCI_CLIMBS);)
            k++;
        rising = 0;
        for (size_t i = 0; i < TTCI_CLIMBS; i++) {
            rising |= tops[i].residual > 2 * residuals[i] && tops[i].residual > 1e-12;
            residuals[i] = tops[i].residual;
        }
    }
}

/* Raises `worst` by the first `count` of c->points, whose scores are in c->others. */
static void find_worst(ttci_check *c, size_t count, double *worst, int32_t *point)
{
    size_t dims = c->ev->dims;
    for (size_t i = compare(c, c->others, count) ? 0 : count; i < count; i++)
        if (c->others[i].residual > *worst) {
            *worst = c->others[i].residual;
            memcpy(point, c->points + i * dims, dims * sizeof *point);
        }
}

static bool evaluate_space(ttci_check *c)
{
    ttci_evaluator *ev = c->ev;
    uint64_t before = ev->result->evaluations;
    for (size_t number = 0; number < (size_t)ev->space; number++) {
        for (size_t k = 0, rest = number; k < ev->dims; rest /= (size_t)ev->sizes[k++])
            c->points[k] = (int32_t)(rest % (size_t)ev->sizes[k]);
        ttci_request(ev, c->points, NULL);
    }
    return flush_counted(ev, before);
}

double ttci_check_known(ttci_check *c, int32_t *point)
{
    ttci_evaluator *ev = c->ev;
    const ttci_point_table *cache = &ev->cache;
    size_t affordable = ttci_min(ttci_min(2 * cache->count, cache->limit), MOST_KNOWN);
    if (ev->space <= (double)affordable && ev->space < (double)ev->budget && !evaluate_space(c))
        return 0;
    double worst = 0;
    for (size_t entry = 0, stride = (cache->count + MOST_KNOWN - 1) / MOST_KNOWN;
         entry < cache->count;) {
        size_t count = 0;
        for (; count < c->batch && entry < cache->count; count++, entry += stride) {
            ttci_point_table_point(cache, entry, c->points + count * ev->dims);
            c->others[count].score = ttci_point_table_value(cache, entry);
        }
        find_worst(c, count, &worst, point);
    }
    return worst;
}

double ttci_check_peaks(ttci_check *c, size_t count, int32_t *point)
{
    ttci_evaluator *ev = c->ev;
    double worst = 0, values[TTCI_BATCH];
    ttc_tt *turned = ttci_tt_copy(c->train);
    count = (size_t)fmin((double)ttci_min(count, c->batch), ev->space);
    for (int side = 0; side < 2 && ttci_running(ev); side++) {
        uint64_t before = ev->result->evaluations;
        if (!turned || ttc_tt_largest(turned, count, 0, c->points, values)) {
            ttci_out_of_memory(ev);
            break;
        }
        for (size_t i = 0; i < count; i++)
            ttci_request(ev, c->points + i * ev->dims, &c->others[i].score);
        if (flush_counted(ev, before))
            find_worst(c, count, &worst, point);
        for (size_t i = 0; i < ttci_core_count(turned, 0); i++)
            turned->cores[0][i] *= -1;
    }
    ttci_tt_destroy(turned);
    return worst;
}

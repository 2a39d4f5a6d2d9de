/* Listing the effects that a change has in each view, and filtering their estimates. */
#include "search/effects.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_VALUES = 256,         /* A variable with more has no effects of its own. */
    MOST_PRECEDENCE_ITEMS = 64 /* In a longer permutation, a change has too many pairs to list. */
};

#define MEMORY 50.0               /* the observations over which running means are taken */
#define LEAST_VARIANCE 1e-4       /* of a prediction */
#define DEVIATIONS_PER_ERROR 1.25 /* a normal deviation over its mean modulus */
#define LARGEST_SPREAD 3.0        /* that one error can show */

/* A gain is clipped to OUTLIER times the scale, so that a penalty swamps nothing, and to HUGE_GAIN,
 * so that sums of gains stay finite. */
#define OUTLIER 30.0
#define HUGE_GAIN 0x1p1000

static bool has_rows(const ttci_context *context, ttci_view_of_change view, size_t variable)
{
    if (context->sizes[variable] > MOST_VALUES)
        return false;
    size_t items = ttci_space_permutation(context->space, variable).count;
    if (view == TTCI_BY_MEMBER)
        return items == 0 && !ttci_space_is_box(context->space) && context->sizes[variable] > 2 &&
               context->sizes[variable] == context->sizes[0] &&
               ttci_space_is_ordered(context->space, variable);
    if (view == TTCI_BY_PRECEDENCE)
        return items > 0 && items <= MOST_PRECEDENCE_ITEMS;
    return view == TTCI_BY_VALUE || items > 0;
}

static void take_rows(ttci_effects *effects, ttci_view_of_change view)
{
    ttci_context *context = effects->context;
    size_t total = 0;
    for (size_t k = 0; k < context->dims; k++)
        total += has_rows(context, view, k) ? (size_t)context->sizes[k] : 0;
    effects->rows[view] = ttci_take(&context->pool, context->dims, sizeof(ttci_effect *));
    ttci_effect *next = ttci_take(&context->pool, total, sizeof *next);
    for (size_t k = 0; next && k < context->dims; k++) {
        if (!has_rows(context, view, k))
            continue;
        effects->rows[view][k] = next;
        if (view != TTCI_BY_MEMBER) /* where all the variables share one row */
            next += context->sizes[k];
    }
}

void ttci_effects_init(ttci_effects *effects, ttci_context *context)
{
    *effects = (ttci_effects){.context = context, .ageing = 1 / (double)context->dims, .spread = 1};
    ttci_past_gains_init(&effects->past, context);
    for (int view = 0; view < TTCI_VIEWS; view++)
        take_rows(effects, (ttci_view_of_change)view);
    size_t items = ttci_min(context->dims, MOST_VALUES);
    size_t most_terms = context->dims + MOST_VALUES + items * MOST_PRECEDENCE_ITEMS;
    effects->terms = ttci_take(&context->pool, most_terms, sizeof *effects->terms);
    effects->items = ttci_take(&context->pool, items, sizeof *effects->items);
    effects->places = ttci_take(&context->pool, MOST_VALUES, sizeof *effects->places);
}

static void add_term(ttci_effects *effects, ttci_effect *effect, double sign)
{
    effects->terms[effects->term_count++] = (ttci_effect_term){.effect = effect, .sign = sign};
}

/* Lists, with a sign, the links between consecutive items that `other` lacks. Both orders are taken
 * as rings. */
static void list_links(ttci_effects *effects, ttci_view_of_change view, ttci_range range,
                       const int32_t *order, const int32_t *other, double sign)
{
    int32_t count = (int32_t)range.count;
    for (int32_t i = 0; i < count; i++)
        effects->places[other[i]] = i;
    for (int32_t i = 0; i < count; i++) {
        int32_t a = order[i], b = order[i + 1 < count ? i + 1 : 0];
        int32_t ahead = effects->places[b] - effects->places[a];
        bool forward = ahead == 1 || ahead == 1 - count,
             backward = ahead == -1 || ahead == count - 1;
        if (forward || (view == TTCI_BY_NEIGHBOURS && backward))
            continue;
        bool flip = view == TTCI_BY_NEIGHBOURS && b < a;
        add_term(effects, &effects->rows[view][range.first + (size_t)(flip ? b : a)][flip ? a : b],
                 sign);
    }
}

/* Lists the pairs of items whose order differs. */
static void list_inversions(ttci_effects *effects, ttci_range range, const int32_t *before,
                            const int32_t *after)
{
    ttci_effect **rows = effects->rows[TTCI_BY_PRECEDENCE] + range.first;
    for (size_t i = 0; i < range.count; i++)
        effects->places[before[i]] = (int32_t)i;
    for (size_t i = 0; i < range.count; i++)
        for (size_t j = i + 1; j < range.count; j++) {
            int32_t a = after[i], b = after[j];
            if (effects->places[a] > effects->places[b])
                add_term(effects, a < b ? &rows[a][b] : &rows[b][a], a < b ? 1 : -1);
        }
}

/* Lists the values that join, and those that leave. One that only changes variable does neither. */
static void list_members(ttci_effects *effects, const int32_t *point, const ttci_change *change)
{
    ttci_effect *row = effects->rows[TTCI_BY_MEMBER][change->variables[0]];
    int32_t *counts = effects->places;
    for (size_t i = 0; i < change->count; i++)
        counts[change->values[i]] = counts[point[change->variables[i]]] = 0;
    for (size_t i = 0; i < change->count; i++) {
        counts[change->values[i]]++;
        counts[point[change->variables[i]]]--;
    }
    for (size_t i = 0; i < 2 * change->count; i++) {
        int32_t value = i % 2 ? change->values[i / 2] : point[change->variables[i / 2]];
        if (counts[value] != 0)
            add_term(effects, &row[value], counts[value] > 0 ? 1 : -1);
        counts[value] = 0;
    }
}

/* Whether the change's variables all have rows in the view, and are in the same permutation, if
 * any. */
static bool view_applies(const ttci_effects *effects, ttci_view_of_change view,
                         const ttci_change *change)
{
    if (view == TTCI_BY_VALUE)
        return true;
    if (!effects->rows[view][change->variables[0]])
        return false;
    const ttci_space *space = effects->context->space;
    ttci_range range = ttci_space_permutation(space, change->variables[0]);
    for (size_t i = 1; i < change->count; i++) {
        size_t k = change->variables[i];
        if (!effects->rows[view][k] || (range.count > 0 && k - range.first >= range.count))
            return false;
    }
    return true;
}

static void list_terms(ttci_effects *effects, ttci_view_of_change view, const int32_t *point,
                       const ttci_change *change)
{
    effects->term_count = effects->unlisted = 0;
    if (view == TTCI_BY_VALUE) {
        for (size_t i = 0; i < change->count; i++) {
            ttci_effect *row = effects->rows[view][change->variables[i]];
            if (row)
                add_term(effects, &row[change->values[i]], 1);
            else
                effects->unlisted++;
        }
        return;
    }
    if (view == TTCI_BY_MEMBER) {
        list_members(effects, point, change);
        return;
    }
    ttci_range range = ttci_space_permutation(effects->context->space, change->variables[0]);
    const int32_t *before = point + range.first;
    int32_t *after = memcpy(effects->items, before, range.count * sizeof *before);
    for (size_t i = 0; i < change->count; i++)
        after[change->variables[i] - range.first] = change->values[i];
    if (view == TTCI_BY_PRECEDENCE) {
        list_inversions(effects, range, before, after);
        return;
    }
    list_links(effects, view, range, after, before, 1);
    list_links(effects, view, range, before, after, -1);
}

static double mean_of(const ttci_effects *effects, ttci_view_of_change view,
                      const ttci_effect *effect)
{
    return effect->moves == 0 && view == TTCI_BY_VALUE ? effects->prior : effect->mean;
}

/* The effects of a permutation's pairs do not depend on where the point is, so they do not age. */
static double variance_of(const ttci_effects *effects, ttci_view_of_change view,
                          const ttci_effect *effect)
{
    if (effect->moves == 0)
        return 1;
    double age = view == TTCI_BY_VALUE || view == TTCI_BY_MEMBER
                     ? (double)(effects->moves + 1 - effect->moves)
                     : 0;
    double variance = effect->variance + effects->ageing * age;
    return variance < 1 ? variance : 1;
}

/* The mean of the listed terms' sum. Its variance goes in `*variance`. */
static double sum_terms(const ttci_effects *effects, ttci_view_of_change view, double *variance)
{
    double mean = (double)effects->unlisted * effects->prior;
    *variance = (double)effects->unlisted + LEAST_VARIANCE;
    for (const ttci_effect_term *t = effects->terms; t < effects->terms + effects->term_count;
         t++) {
        mean += t->sign * mean_of(effects, view, t->effect);
        *variance += variance_of(effects, view, t->effect);
    }
    return mean;
}

static ttci_forecast add_up_effects(ttci_effects *effects, const int32_t *point,
                                    const ttci_change *change)
{
    ttci_view_of_change view =
        view_applies(effects, effects->best_view, change) ? effects->best_view : TTCI_BY_VALUE;
    list_terms(effects, view, point, change);
    double variance, mean = sum_terms(effects, view, &variance);
    return (ttci_forecast){.mean = mean, .deviation = effects->scale * sqrt(variance)};
}

ttci_forecast ttci_effects_predict(ttci_effects *effects, const int32_t *point,
                                   const ttci_change *change)
{
    ttci_forecast sum = add_up_effects(effects, point, change);
    if (change->count == 1)
        return sum;
    sum.deviation *= effects->spread;
    const ttci_past_gain *past = ttci_past_gains_find(&effects->past, point, change);
    if (!past)
        return sum;
    double variance =
        LEAST_VARIANCE + effects->past.ageing * (double)(effects->moves - past->moves);
    ttci_forecast recalled = {.mean = past->gain, .deviation = effects->scale * sqrt(variance)};
    return recalled.deviation < sum.deviation ? recalled : sum;
}

/* A change that is tried for the first time shows how far the sums of effects can be trusted. */
static void remember_change(ttci_effects *effects, const int32_t *point, const ttci_change *change,
                            double gain)
{
    if (!ttci_past_gains_find(&effects->past, point, change)) {
        ttci_forecast sum = add_up_effects(effects, point, change);
        double error = fmin(fabs(gain - sum.mean) / sum.deviation, LARGEST_SPREAD);
        effects->spread += (DEVIATIONS_PER_ERROR * error - effects->spread) / MEMORY;
    }
    ttci_past_gains_add(&effects->past, point, change, gain, effects->moves, effects->scale);
}

/* From the surprise in the listed effects of values, learns what to expect of untried ones, or how
 * fast the tried ones age. */
static void calibrate(ttci_effects *effects, double residual)
{
    double untried = (double)effects->unlisted, age = 0, settled = 0;
    for (const ttci_effect_term *t = effects->terms; t < effects->terms + effects->term_count;
         t++) {
        untried += t->effect->moves == 0;
        age += (double)(effects->moves + 1 - t->effect->moves);
        settled += t->effect->variance;
    }
    if (untried > 0) {
        effects->prior += residual / untried / fmin(effects->observations, MEMORY);
    } else if (age > 0) {
        double surprise = residual / effects->scale;
        double seen = fmin(surprise * surprise, 1 + settled) / (age + settled / effects->ageing);
        effects->ageing += (seen + LEAST_VARIANCE - effects->ageing) / MEMORY;
    }
}

/* Shares the residual among the effects by their variances. Returns it. */
static double filter(ttci_effects *effects, ttci_view_of_change view, double gain)
{
    double old_variance, residual = gain - sum_terms(effects, view, &old_variance);
    double floor = LEAST_VARIANCE / (double)ttci_max(effects->term_count, 1);
    for (const ttci_effect_term *t = effects->terms; t < effects->terms + effects->term_count; t++)
        t->effect->mean = mean_of(effects, view, t->effect);
    if (view == TTCI_BY_VALUE)
        calibrate(effects, residual);
    /* Calibration may have changed the ageing, so the variances are summed again. */
    double total = (double)effects->unlisted;
    for (const ttci_effect_term *t = effects->terms; t < effects->terms + effects->term_count; t++)
        total += variance_of(effects, view, t->effect) + floor;
    for (const ttci_effect_term *t = effects->terms; t < effects->terms + effects->term_count;
         t++) {
        double variance = variance_of(effects, view, t->effect) + floor, share = variance / total;
        t->effect->mean += t->sign * share * residual;
        t->effect->variance = (float)(variance * (1 - share));
        t->effect->moves = effects->moves + 1;
    }
    return residual;
}

void ttci_effects_learn(ttci_effects *effects, const int32_t *point, const ttci_change *change,
                        double gain)
{
    double limit = effects->scale > 0 ? fmin(OUTLIER * effects->scale, HUGE_GAIN) : HUGE_GAIN;
    gain = fmax(fmin(gain, limit), -limit);
    if (gain != 0)
        effects->scale += (fabs(gain) - effects->scale) / fmin(++effects->observations, MEMORY);
    if (effects->scale == 0)
        return;
    if (change->count > 1)
        remember_change(effects, point, change, gain);
    bool contested = view_applies(effects, TTCI_BY_MEMBER, change) ||
                     view_applies(effects, TTCI_BY_NEIGHBOURS, change);
    for (int i = 0; i < (contested ? TTCI_VIEWS : 1); i++) {
        ttci_view_of_change view = (ttci_view_of_change)i;
        double residual = limit;
        if (view_applies(effects, view, change)) {
            list_terms(effects, view, point, change);
            residual = filter(effects, view, gain);
        }
        if (contested)
            effects->errors[view] +=
                (fabs(residual) / effects->scale - effects->errors[view]) / MEMORY;
    }
    for (int view = 0; contested && view < TTCI_VIEWS; view++)
        if (effects->errors[view] < effects->errors[effects->best_view])
            effects->best_view = (ttci_view_of_change)view;
}

/* The effects of a variable's values are relative to its own, so they shift when that changes. */
void ttci_effects_move(ttci_effects *effects, const int32_t *point, const ttci_change *change)
{
    effects->moves += (uint32_t)change->count;
    for (size_t i = 0; i < change->count; i++) {
        size_t k = change->variables[i];
        ttci_effect *row = effects->rows[TTCI_BY_VALUE][k];
        if (!row)
            continue;
        ttci_effect taken = row[change->values[i]];
        for (int32_t value = 0; value < effects->context->sizes[k]; value++) {
            row[value].mean -= taken.mean;
            if (taken.moves == 0)
                row[value] = (ttci_effect){0};
        }
        row[point[k]] = taken;
        row[point[k]].mean = -taken.mean;
    }
}

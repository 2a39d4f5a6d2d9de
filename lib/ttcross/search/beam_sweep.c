/* One sweep of a beam search along the variables, in their given order or its reverse.
 *
 * A prefix is scored by the point that completes it with the values of a base point. Of the
 * prefixes that agree in their last few variables, only the best is kept. If f is an increasing
 * function of a sum of terms that each span no more than those and one more, this is exact dynamic
 * programming.
 */
#include "search/beam_sweep.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEW_VALUES = 8, /* a variable with no more than this has all its values tried */
    MIN_TRIED = 5,
    MAX_TRIED = 32,
    MAX_EXTRA_MEMORY = 3
};

void ttci_beam_sweep_init(ttci_beam_sweep *sweep, ttci_context *context)
{
    ttci_pool *pool = &context->pool;
    *sweep = (ttci_beam_sweep){.context = context, .length = context->dims};
    sweep->base = ttci_take(pool, context->dims, sizeof *sweep->base);
    sweep->prefixes = ttci_take(pool, TTCI_MAX_BEAM_WIDTH * sweep->length, sizeof(int32_t));
    sweep->next_prefixes = ttci_take(pool, TTCI_MAX_BEAM_WIDTH * sweep->length, sizeof(int32_t));
    sweep->extensions = ttci_take(pool, TTCI_MAX_BEAM_WIDTH, MAX_TRIED * sizeof(ttci_extension));
}

static size_t values_tried(int32_t size, size_t width)
{
    if (size <= FEW_VALUES)
        return (size_t)size;
    return ttci_min((size_t)size, ttci_min(ttci_max(width, MIN_TRIED), MAX_TRIED));
}

double ttci_beam_sweep_cost(const ttci_beam_sweep *sweep, size_t width)
{
    size_t changes = 0;
    for (size_t k = 0; k < sweep->length; k++)
        changes += values_tried(sweep->context->sizes[k], width) - 1;
    return (double)(changes * width);
}

static size_t variable_at(const ttci_beam_sweep *sweep, size_t place)
{
    return sweep->backward ? sweep->length - 1 - place : place;
}

/* Extends each prefix by values of the next variable, at even steps about the base point's. */
static void extend_prefixes(ttci_beam_sweep *sweep)
{
    size_t k = variable_at(sweep, sweep->done);
    size_t size = (size_t)sweep->context->sizes[k], own = (size_t)sweep->base[k];
    size_t tried = values_tried(sweep->context->sizes[k], sweep->width);
    size_t widest_step = size / tried;
    size_t step = ttci_min((size_t)pow((double)widest_step + 1, sweep->spread), widest_step);
    size_t room_above = ttci_min((size - 1 - own) / step, tried - 1);
    size_t below = ttci_max(ttci_min(tried / 2, own / step), tried - 1 - room_above);

    sweep->count = sweep->asked = sweep->answered = 0;
    for (size_t parent = 0; parent < sweep->kept; parent++)
        for (size_t i = 0; i < tried; i++)
            sweep->extensions[sweep->count++] = (ttci_extension){
                .parent = parent, .value = (int32_t)(own - below * step + i * step)};
}

/* The most variables, of the sweep's typical size, whose settings all fit in the beam. */
static size_t filling_memory(const ttci_beam_sweep *sweep)
{
    double bits = 0;
    for (size_t k = 0; k < sweep->length; k++)
        bits += log2((double)values_tried(sweep->context->sizes[k], sweep->width));
    /* The half keeps rounding from losing a variable that just fits. */
    return (size_t)(log2((double)sweep->width + 0.5) / fmax(bits / (double)sweep->length, 1));
}

void ttci_beam_sweep_begin(ttci_beam_sweep *sweep, size_t width, size_t number)
{
    ttci_context *context = sweep->context;
    memcpy(sweep->base, context->best, context->dims * sizeof *sweep->base);
    sweep->width = width;
    sweep->memory = filling_memory(sweep);
    sweep->backward = number % 2;
    sweep->spread = 0;
    /* A longer memory keeps the best prefixes, rather than the most varied ones. That suits a
     * function whose terms reach further than any beam can cover. */
    if (sweep->backward) {
        sweep->memory += ttci_below(context->random, MAX_EXTRA_MEMORY + 1);
        sweep->spread = ttci_uniform(context->random);
    }
    sweep->done = 0;
    sweep->kept = 1;
    extend_prefixes(sweep);
}

bool ttci_beam_sweep_ask(ttci_beam_sweep *sweep, ttci_trial *trial)
{
    if (sweep->asked == sweep->count)
        return false;
    trial->tag = sweep->asked++;
    const ttci_extension *extension = &sweep->extensions[trial->tag];
    const int32_t *prefix = sweep->prefixes + extension->parent * sweep->length;
    memcpy(trial->point, sweep->base, sweep->context->dims * sizeof *trial->point);
    for (size_t place = 0; place < sweep->done; place++)
        trial->point[variable_at(sweep, place)] = prefix[place];
    trial->point[variable_at(sweep, sweep->done)] = extension->value;
    return true;
}

/* Ties are broken by position, so that the order does not depend on qsort(). */
static int best_first(const void *left, const void *right)
{
    const ttci_extension *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (a->parent != b->parent)
        return a->parent > b->parent ? 1 : -1;
    return a->value - b->value;
}

/* Whether next prefix number `kept` ends as an earlier one does. */
static bool ends_alike(const ttci_beam_sweep *sweep, size_t kept)
{
    size_t compared = ttci_min(sweep->memory, sweep->done + 1);
    const int32_t *endings = sweep->next_prefixes + sweep->done + 1 - compared;
    for (size_t i = 0; i < kept; i++)
        if (memcmp(endings + i * sweep->length, endings + kept * sweep->length,
                   compared * sizeof *endings) == 0)
            return true;
    return false;
}

/* Makes the best extension of each ending a prefix. */
static void keep_best(ttci_beam_sweep *sweep)
{
    size_t kept = 0;
    qsort(sweep->extensions, sweep->count, sizeof *sweep->extensions, best_first);
    for (size_t j = 0; j < sweep->count && kept < sweep->width; j++) {
        const ttci_extension *extension = &sweep->extensions[j];
        int32_t *prefix = sweep->next_prefixes + kept * sweep->length;
        memcpy(prefix, sweep->prefixes + extension->parent * sweep->length,
               sweep->done * sizeof *prefix);
        prefix[sweep->done] = extension->value;
        if (!ends_alike(sweep, kept))
            kept++;
    }
    int32_t *old = sweep->prefixes;
    sweep->prefixes = sweep->next_prefixes;
    sweep->next_prefixes = old;
    sweep->kept = kept;
    sweep->done++;
}

bool ttci_beam_sweep_tell(ttci_beam_sweep *sweep, const ttci_trial *trial, double score)
{
    sweep->extensions[trial->tag].score = score;
    if (++sweep->answered < sweep->count)
        return false;
    keep_best(sweep);
    if (sweep->done == sweep->length)
        return true;
    extend_prefixes(sweep);
    return false;
}

/* Choosing the values that coordinate ascent tries for each variable.
 *
 * A long fibre is first sampled coarsely, and then at halving distances from its best value, which
 * costs the logarithm of its length. A trial's tag is TTCI_FIRST_FREE_TAG plus its variable. */
#include "search/ascent.h"

#include <string.h>

enum {
    COARSE_VALUES = 5,   /* evenly spaced, in the first look at a long fibre */
    DOUBLING_DIVISOR = 4 /* a step may double while it is below the fibre's length over this */
};

void ttci_ascent_init(ttci_ascent *ascent, ttci_position *position)
{
    ttci_context *context = position->context;
    *ascent = (ttci_ascent){.position = position};
    ascent->fibres = ttci_take(&context->pool, context->dims, sizeof *ascent->fibres);
}

static void start_pass(ttci_ascent *ascent)
{
    ascent->next_place = ascent->value_count = ascent->scores = ascent->ties = 0;
}

void ttci_ascent_start(ttci_ascent *ascent)
{
    memset(ascent->fibres, 0, ascent->position->context->dims * sizeof *ascent->fibres);
    ascent->running = true;
    start_pass(ascent);
}

static bool is_searched_by_steps(const ttci_context *context, size_t variable)
{
    return context->sizes[variable] > TTCI_SHORT_FIBRE &&
           ttci_space_is_ordered(context->space, variable);
}

static void add_value(ttci_ascent *ascent, int64_t value)
{
    int64_t last = ascent->position->context->sizes[ascent->variable] - 1;
    if (value > last)
        value = last;
    ascent->values[ascent->value_count++] = value < 0 ? 0 : (int32_t)value;
}

/* Of a long unordered fibre, each pass tries the next few values. */
static void choose_values(ttci_ascent *ascent, size_t k)
{
    ttci_context *context = ascent->position->context;
    int64_t size = context->sizes[k], own = ascent->position->point[k];
    int64_t step = ascent->fibres[k].step;
    ascent->variable = k;
    if (!is_searched_by_steps(context, k)) {
        for (int64_t i = 0; i < size && i < TTCI_SHORT_FIBRE; i++)
            add_value(ascent, (step + i) % size);
        ascent->fibres[k].step = (int32_t)((step + TTCI_SHORT_FIBRE) % size);
    } else if (step > 0) {
        add_value(ascent, own - step);
        add_value(ascent, own + step);
    } else {
        /* Each value lies in the middle half of its share of the fibre. */
        double offset = 0.25 + ttci_uniform(context->random) / 2;
        for (int i = 0; i < COARSE_VALUES; i++)
            add_value(ascent, (int64_t)((i + offset) * (double)size / COARSE_VALUES));
    }
}

/* Sets the next step. True if the variable is still being narrowed down. */
static bool adapt_step(ttci_fibre *fibre, int32_t size)
{
    int32_t old = fibre->step;
    if (old == 0)
        fibre->step = size / (2 * COARSE_VALUES) + 1;
    else if (!fibre->gained)
        fibre->step = (old + 1) / 2;
    else if (fibre->gained_twice && old < size / DOUBLING_DIVISOR)
        fibre->step = 2 * old;
    fibre->gained_twice = fibre->gained && old > 0;
    return old != 1;
}

/* Another pass follows if a variable gained or is still being narrowed down. But on a plateau,
 * where over two thirds of the changes make no difference, further passes are a poor way to gain.
 */
static void end_pass(ttci_ascent *ascent)
{
    const ttci_context *context = ascent->position->context;
    bool again = false;
    for (size_t k = 0; k < context->dims; k++) {
        ttci_fibre *fibre = &ascent->fibres[k];
        if (is_searched_by_steps(context, k))
            again |= adapt_step(fibre, context->sizes[k]);
        again |= fibre->gained;
        fibre->gained = false;
    }
    bool on_plateau = 3 * ascent->ties > 2 * ascent->scores;
    ascent->running = again && !on_plateau;
    start_pass(ascent);
}

bool ttci_ascent_propose(ttci_ascent *ascent, ttci_trial *trial)
{
    const ttci_position *position = ascent->position;
    while (ascent->running) {
        if (ascent->value_count > 0) {
            int32_t value = ascent->values[--ascent->value_count];
            size_t k = ascent->variable;
            if (value == position->point[k])
                continue;
            ttci_position_begin_trial(position, trial, TTCI_FIRST_FREE_TAG + k);
            trial->point[k] = value;
            ascent->out++;
            return true;
        }
        if (ascent->next_place < position->changer.plain_count) {
            size_t k = position->changer.plain[ascent->next_place++];
            if (ttci_space_matters(position->context->space, position->point, k))
                choose_values(ascent, k);
        } else if (ascent->out > 0) {
            return false;
        } else {
            end_pass(ascent);
        }
    }
    return false;
}

void ttci_ascent_learn(ttci_ascent *ascent, const ttci_trial *trial, double score)
{
    if (trial->tag < TTCI_FIRST_FREE_TAG)
        return;
    ascent->out--;
    ascent->scores++;
    ascent->ties += score == trial->base_score;
    if (score > trial->base_score)
        ascent->fibres[trial->tag - TTCI_FIRST_FREE_TAG].gained = true;
}

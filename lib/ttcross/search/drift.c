/* A variable is free until it is shown to matter. A test changes a random group of free variables.
 * If the score does not fall, the point moves there; if it falls, the group is bisected down to one
 * variable that matters. Once the free variables have nothing more to give, they are shaken
 * together with those that came to matter last, which are the likeliest to have settled wrongly. */
#include "search/drift.h"

#include "search/changes.h"

#include <math.h>
#include <string.h>

#define IDLE_TESTS 4   /* that change nothing, after which shaking begins */
#define MOST_SHAKEN 10 /* of the variables that matter */
#define GROUP_GROWTH 1.5
#define GROUP_SHRINKAGE 0.8

/* The plateau is wide once a group of this share of the variables has changed with no loss, and
 * narrow if no more than that share are free. */
#define WIDE_PLATEAU 0.2
#define NARROW_PLATEAU 0.05

/* On a wide plateau the move is urgent, until it has made PATIENCE evaluations without a gain. So
 * are the first tests, and two more for each that passes, since they show whether there is one. */
enum { PATIENCE = 150, FIRST_TESTS = 6 };
#define WIDE_URGENCY 3.0
#define NARROW_URGENCY 0.3

typedef enum { TEST, BISECT, SHAKE } purpose;

typedef struct {
    ttci_context *context;
    int32_t *point;
    double score;

    /* The variables that can change: first those that matter, in the order in which that was shown,
     * and then the free ones. */
    size_t *variables;
    size_t count, mattering;
    uint64_t freed_at; /* the scores that the search had when all were last set free */

    int32_t *worse; /* [dims]: while bisecting, a point that scores less */
    bool bisecting, waiting;
    double group_size;
    size_t idle_tests, failures; /* since the last gain */
    size_t tests, passes;        /* all of them, and those with no loss */
    bool wide;                   /* The plateau has proved wide. */
    ttci_change change;          /* scratch */
} drifter;

static void *create(ttci_context *context)
{
    if (context->noisy || !ttci_space_is_box(context->space))
        return NULL;
    drifter *d = ttci_take(&context->pool, 1, sizeof *d);
    if (!d)
        return NULL;
    *d = (drifter){.context = context, .score = -INFINITY, .group_size = 1};
    d->point = ttci_take(&context->pool, context->dims, sizeof *d->point);
    d->worse = ttci_take(&context->pool, context->dims, sizeof *d->worse);
    d->variables = ttci_take(&context->pool, context->dims, sizeof *d->variables);
    ttci_change_init(&d->change, context);
    if (context->pool.failed)
        return NULL;
    for (size_t k = 0; k < context->dims; k++)
        if (context->sizes[k] > 1)
            d->variables[d->count++] = k;
    return d->count > 0 ? d : NULL;
}

static bool is_narrow(const drifter *d)
{
    return (double)(d->count - d->mattering) <= NARROW_PLATEAU * (double)d->count;
}

/* What mattered at one point may not at another, so all is tested again as the run doubles. */
static bool is_outdated(const drifter *d)
{
    return d->failures > PATIENCE && d->context->told > 2 * d->freed_at;
}

static double urgency(const void *state)
{
    const drifter *d = state;
    if (is_narrow(d) && !d->wide && !is_outdated(d))
        return 0;
    bool promising = d->wide || d->tests < FIRST_TESTS + 2 * d->passes;
    if (promising && d->failures <= PATIENCE)
        return TTCI_URGENT;
    return d->wide ? WIDE_URGENCY : NARROW_URGENCY;
}

static void swap_variables(drifter *d, size_t a, size_t b)
{
    size_t variable = d->variables[a];
    d->variables[a] = d->variables[b];
    d->variables[b] = variable;
}

static void change_free(drifter *d, size_t wanted, int32_t *point)
{
    for (size_t i = d->mattering; i < d->mattering + wanted; i++) {
        swap_variables(d, i, i + ttci_below(d->context->random, d->count - i));
        point[d->variables[i]] =
            ttci_draw_value(d->context, d->variables[i], point[d->variables[i]]);
    }
}

static void shake(drifter *d, int32_t *point)
{
    ttci_random *random = d->context->random;
    size_t latest = ttci_min(1 + ttci_below(random, MOST_SHAKEN), d->mattering);
    for (size_t i = d->mattering - latest; i < d->count; i++)
        if (ttci_bits(random) % 2)
            point[d->variables[i]] =
                ttci_draw_value(d->context, d->variables[i], point[d->variables[i]]);
}

static void take_half_of_worse(drifter *d, int32_t *point)
{
    ttci_find_change(d->context->dims, d->point, d->worse, &d->change);
    d->change.count /= 2;
    ttci_apply_change(&d->change, point);
}

static void follow_best(drifter *d)
{
    const ttci_context *context = d->context;
    if (is_outdated(d)) {
        d->mattering = d->idle_tests = 0;
        d->freed_at = context->told;
        d->group_size = 1;
    }
    if (context->best_score <= d->score)
        return;
    memcpy(d->point, context->best, context->dims * sizeof *d->point);
    d->score = context->best_score;
    d->bisecting = false;
    d->idle_tests = 0;
}

static bool propose(void *state, ttci_trial *trial)
{
    drifter *d = state;
    if (d->waiting)
        return false;
    follow_best(d);
    memcpy(trial->point, d->point, d->context->dims * sizeof *d->point);
    size_t free_count = d->count - d->mattering;
    if (d->bisecting) {
        trial->tag = BISECT;
        take_half_of_worse(d, trial->point);
    } else if (free_count == 0 || d->idle_tests >= IDLE_TESTS) {
        trial->tag = SHAKE;
        shake(d, trial->point);
    } else {
        trial->tag = TEST;
        d->group_size = fmax(fmin(d->group_size, ceil((double)free_count / 2)), 1);
        change_free(d, (size_t)d->group_size, trial->point);
    }
    d->waiting = true;
    return true;
}

/* Ends the bisection if the two points differ in one variable. */
static void find_culprit(drifter *d)
{
    ttci_find_change(d->context->dims, d->point, d->worse, &d->change);
    d->bisecting = d->change.count > 1;
    if (d->change.count != 1)
        return;
    for (size_t i = d->mattering; i < d->count; i++)
        if (d->variables[i] == d->change.variables[0])
            swap_variables(d, i, d->mattering++);
}

static void learn_from_test(drifter *d, bool lost)
{
    d->tests++;
    d->passes += !lost;
    d->wide |= d->group_size >= WIDE_PLATEAU * (double)d->count && d->group_size > 2 && !lost;
    bool whole = 2 * d->group_size >= (double)(d->count - d->mattering);
    d->idle_tests = lost ? 0 : d->idle_tests + whole;
    d->group_size *= lost ? GROUP_SHRINKAGE : GROUP_GROWTH;
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    drifter *d = state;
    size_t bytes = d->context->dims * sizeof *d->point;
    bool lost = score < d->score;
    d->waiting = false;
    d->failures += trial->evaluated || trial->tag == SHAKE;
    if (trial->tag == TEST)
        learn_from_test(d, lost);
    if (score > d->score)
        d->failures = d->idle_tests = 0;
    if (!lost) {
        memcpy(d->point, trial->point, bytes);
        d->score = score;
    } else if (trial->tag != SHAKE) {
        memcpy(d->worse, trial->point, bytes);
        d->bisecting = true;
    }
    if (d->bisecting)
        find_culprit(d);
}

const ttci_move ttci_drift_move = {
    .name = "drift", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

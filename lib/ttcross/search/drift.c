/* Crossing a plateau, by changing at once many variables that make no difference.
 *
 * A variable is free until it is shown to matter. A test changes a random group of free variables.
 * If the score does not fall, the point moves there; if it falls, the group is bisected down to one
 * variable that matters. Once the free variables have nothing more to give, they are shaken
 * together with those that came to matter last, which are the likeliest to have settled wrongly. */
#include "search/drift.h"

#include "search/changes.h"

#include <math.h>
#include <string.h>

#define IDLE_TESTS 4   /* that change nothing, after which shaking begins */
#define MOST_SHAKEN 10 /* of the variables that matter */

/* The factors by which the group's size changes after a test that passes, and one that fails. */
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
    uint64_t freed_at; /* the context's `told` when all the variables were last set free */

    int32_t *worse; /* [dims]: while bisecting, a point that scores less */
    bool bisecting;
    bool waiting;                /* its one proposal is out */
    double group_size;           /* how many free variables the next test changes */
    size_t idle_tests, failures; /* since the last gain */
    size_t tests;                /* made so far */
    size_t passes;               /* the tests in which the score did not fall */
    bool wide;                   /* The plateau has proved wide. */
    ttci_change change;          /* scratch */
} drift_move;

static void *create(ttci_context *context)
{
    if (context->noisy || !ttci_space_is_box(context->space))
        return NULL;
    drift_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    *move = (drift_move){.context = context, .score = -INFINITY, .group_size = 1};
    move->point = ttci_take(&context->pool, context->dims, sizeof *move->point);
    move->worse = ttci_take(&context->pool, context->dims, sizeof *move->worse);
    move->variables = ttci_take(&context->pool, context->dims, sizeof *move->variables);
    ttci_change_init(&move->change, context);
    if (context->pool.failed)
        return NULL;
    for (size_t k = 0; k < context->dims; k++)
        if (context->sizes[k] > 1)
            move->variables[move->count++] = k;
    return move->count > 0 ? move : NULL;
}

static bool is_narrow(const drift_move *move)
{
    return (double)(move->count - move->mattering) <= NARROW_PLATEAU * (double)move->count;
}

/* What mattered at one point may not at another, so all is tested again as the run doubles. */
static bool is_outdated(const drift_move *move)
{
    return move->failures > PATIENCE && move->context->told > 2 * move->freed_at;
}

static double urgency(const void *state)
{
    const drift_move *move = state;
    if (is_narrow(move) && !move->wide && !is_outdated(move))
        return 0;
    bool promising = move->wide || move->tests < FIRST_TESTS + 2 * move->passes;
    if (promising && move->failures <= PATIENCE)
        return TTCI_URGENT;
    return move->wide ? WIDE_URGENCY : NARROW_URGENCY;
}

static void swap_variables(drift_move *move, size_t a, size_t b)
{
    size_t variable = move->variables[a];
    move->variables[a] = move->variables[b];
    move->variables[b] = variable;
}

static void change_free(drift_move *move, size_t wanted, int32_t *point)
{
    for (size_t i = move->mattering; i < move->mattering + wanted; i++) {
        swap_variables(move, i, i + ttci_below(move->context->random, move->count - i));
        point[move->variables[i]] =
            ttci_draw_value(move->context, move->variables[i], point[move->variables[i]]);
    }
}

static void shake(drift_move *move, int32_t *point)
{
    ttci_random *random = move->context->random;
    size_t latest = ttci_min(1 + ttci_below(random, MOST_SHAKEN), move->mattering);
    for (size_t i = move->mattering - latest; i < move->count; i++)
        if (ttci_bits(random) % 2)
            point[move->variables[i]] =
                ttci_draw_value(move->context, move->variables[i], point[move->variables[i]]);
}

static void take_half_of_worse(drift_move *move, int32_t *point)
{
    ttci_find_change(move->context->dims, move->point, move->worse, &move->change);
    move->change.count /= 2;
    ttci_apply_change(&move->change, point);
}

static void follow_best(drift_move *move)
{
    const ttci_context *context = move->context;
    if (is_outdated(move)) {
        move->mattering = move->idle_tests = 0;
        move->freed_at = context->told;
        move->group_size = 1;
    }
    if (context->best_score <= move->score)
        return;
    memcpy(move->point, context->best, context->dims * sizeof *move->point);
    move->score = context->best_score;
    move->bisecting = false;
    move->idle_tests = 0;
}

static bool propose(void *state, ttci_trial *trial)
{
    drift_move *move = state;
    if (move->waiting)
        return false;
    follow_best(move);
    memcpy(trial->point, move->point, move->context->dims * sizeof *move->point);
    size_t free_count = move->count - move->mattering;
    if (move->bisecting) {
        trial->tag = BISECT;
        take_half_of_worse(move, trial->point);
    } else if (free_count == 0 || move->idle_tests >= IDLE_TESTS) {
        trial->tag = SHAKE;
        shake(move, trial->point);
    } else {
        trial->tag = TEST;
        move->group_size = fmax(fmin(move->group_size, ceil((double)free_count / 2)), 1);
        change_free(move, (size_t)move->group_size, trial->point);
    }
    move->waiting = true;
    return true;
}

/* Ends the bisection if the two points differ in one variable. */
static void find_culprit(drift_move *move)
{
    ttci_find_change(move->context->dims, move->point, move->worse, &move->change);
    move->bisecting = move->change.count > 1;
    if (move->change.count != 1)
        return;
    for (size_t i = move->mattering; i < move->count; i++)
        if (move->variables[i] == move->change.variables[0])
            swap_variables(move, i, move->mattering++);
}

static void learn_from_test(drift_move *move, bool lost)
{
    move->tests++;
    move->passes += !lost;
    move->wide |=
        move->group_size >= WIDE_PLATEAU * (double)move->count && move->group_size > 2 && !lost;
    bool whole = 2 * move->group_size >= (double)(move->count - move->mattering);
    move->idle_tests = lost ? 0 : move->idle_tests + whole;
    move->group_size *= lost ? GROUP_SHRINKAGE : GROUP_GROWTH;
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    drift_move *move = state;
    size_t bytes = move->context->dims * sizeof *move->point;
    bool lost = score < move->score;
    move->waiting = false;
    move->failures += trial->evaluated || trial->tag == SHAKE;
    if (trial->tag == TEST)
        learn_from_test(move, lost);
    if (score > move->score)
        move->failures = move->idle_tests = 0;
    if (!lost) {
        memcpy(move->point, trial->point, bytes);
        move->score = score;
    } else if (trial->tag != SHAKE) {
        memcpy(move->worse, trial->point, bytes);
        move->bisecting = true;
    }
    if (move->bisecting)
        find_culprit(move);
}

const ttci_move ttci_drift_move = {
    .name = "drift", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

/* The beam move, which solves increasing functions of sums along a chain in the given order.
 *
 * It uses only comparisons of scores. In such a function, the ranking of the settings of two
 * adjacent variables depends on the variables near them, and not on distant ones. A survey tests
 * this at a few windows. Sweeps of the beam follow, each wider if the last found nothing better.
 */
#include "search/beam.h"

#include "search/beam_sweep.h"

#include <math.h>
#include <string.h>

enum {
    MIN_VARIABLES = 6,
    MAX_VARIABLES = 8192,
    FIRST_EVALUATION = 300, /* the move leaves the evaluations before this one to others */
    FIRST_WINDOWS = 3,
    MIN_WINDOWS = 5,  /* that must agree before f is taken for a chain */
    MAX_WINDOWS = 10, /* in which an interaction must show */
    SETTINGS = 4,     /* of a window: each of its two variables has two values */
    MAX_NEAR = 5,     /* the distance up to which variables may interact */
    FIRST_WIDTH = 9   /* it holds the settings of three bits, or of two variables of three values */
};

/* A window's settings are ranked in three surroundings: random ones, the same with the distant
 * variables drawn again, and with all the others drawn again. */
enum { ORIGINAL, FAR_CHANGED, ALL_CHANGED, SURROUNDINGS };

/* The survey is short, and is best ended soon. It slows if its first windows show no interaction.
 */
#define SURVEY_URGENCY 10.0
#define LOW_URGENCY 0.5

/* The first sweep of a chain is urgent once it costs at most this many times the evaluations so
 * far. */
#define AFFORDABLE 3.0

/* Scores that are relatively this close are a tie. */
#define ROUNDING 1e-13

typedef enum { SURVEYING, SWEEPING, FINISHED } stage;

typedef struct {
    ttci_context *context;
    stage stage;

    int32_t *surroundings; /* [SURROUNDINGS][dims] */
    size_t window;         /* the first of its two variables */
    int32_t other_values[2];
    double scores[SURROUNDINGS][SETTINGS];
    size_t asked, answered; /* of these scores */
    size_t windows;         /* surveyed so far */
    bool interacts;         /* near variables have changed some ranking */

    ttci_beam_sweep sweep;
    bool under_way;
    size_t sweeps, width;
    double start_score; /* the best score when the sweep began */
    double cost;        /* of the first sweep */
} beam_move;

static void begin_window(beam_move *move)
{
    ttci_context *context = move->context;
    size_t dims = context->dims, near = ttci_min(dims / MAX_NEAR, MAX_NEAR);
    size_t window = move->window = ttci_below(context->random, dims - 1);
    int32_t *original = move->surroundings;
    for (size_t i = 0; i < SURROUNDINGS; i++)
        ttci_random_index(context->random, dims, context->sizes, move->surroundings + i * dims);
    for (size_t k = window - ttci_min(window, near); k < ttci_min(window + 2 + near, dims); k++)
        move->surroundings[FAR_CHANGED * dims + k] = original[k];
    for (size_t i = 0; i < 2; i++) {
        size_t k = window + i, size = (size_t)context->sizes[k];
        size_t step = 1 + ttci_below(context->random, size - 1);
        move->other_values[i] = (int32_t)(((size_t)original[k] + step) % size);
        move->surroundings[ALL_CHANGED * dims + k] = original[k];
    }
}

static bool ask_window(beam_move *move, ttci_trial *trial)
{
    size_t dims = move->context->dims;
    if (move->asked == (size_t)SURROUNDINGS * SETTINGS)
        return false;
    if (move->asked == 0)
        begin_window(move);
    trial->tag = move->asked++;
    memcpy(trial->point, move->surroundings + trial->tag / SETTINGS * dims,
           dims * sizeof *trial->point);
    for (size_t i = 0; i < 2; i++)
        if (trial->tag >> i & 1)
            trial->point[move->window + i] = move->other_values[i];
    return true;
}

static int compare_scores(double a, double b)
{
    if (isfinite(a) && isfinite(b) && fabs(a / 2 - b / 2) <= ROUNDING * fabs(a))
        return 0;
    return (a > b) - (a < b);
}

static bool ranked_alike(const double *first, const double *second)
{
    for (size_t i = 0; i < SETTINGS; i++)
        for (size_t j = 0; j < i; j++)
            if (compare_scores(first[i], first[j]) != compare_scores(second[i], second[j]))
                return false;
    return true;
}

static void read_window(beam_move *move)
{
    move->asked = move->answered = 0;
    if (!ranked_alike(move->scores[ORIGINAL], move->scores[FAR_CHANGED])) {
        move->stage = FINISHED;
        return;
    }
    if (!ranked_alike(move->scores[ORIGINAL], move->scores[ALL_CHANGED]))
        move->interacts = true;
    move->windows++;
    if (move->interacts && move->windows >= MIN_WINDOWS)
        move->stage = SWEEPING;
    else if (move->windows == MAX_WINDOWS) /* changes of single variables will solve f */
        move->stage = FINISHED;
}

static void end_sweep(beam_move *move)
{
    move->under_way = false;
    move->sweeps++;
    if (move->sweep.extensions[0].score > move->start_score)
        return;
    if (move->width == TTCI_MAX_BEAM_WIDTH)
        move->stage = FINISHED;
    move->width = ttci_min(2 * move->width, TTCI_MAX_BEAM_WIDTH);
}

static bool propose(void *state, ttci_trial *trial)
{
    beam_move *move = state;
    if (move->stage == SURVEYING)
        return ask_window(move, trial);
    if (!move->under_way) {
        ttci_beam_sweep_begin(&move->sweep, move->width, move->sweeps);
        move->start_score = move->context->best_score;
        move->under_way = true;
    }
    return ttci_beam_sweep_ask(&move->sweep, trial);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    beam_move *move = state;
    if (move->stage == SURVEYING) {
        move->scores[trial->tag / SETTINGS][trial->tag % SETTINGS] = score;
        if (++move->answered == (size_t)SURROUNDINGS * SETTINGS)
            read_window(move);
    } else if (ttci_beam_sweep_tell(&move->sweep, trial, score)) {
        end_sweep(move);
    }
}

static double urgency(const void *state)
{
    const beam_move *move = state;
    uint64_t told = move->context->told;
    if (move->stage == FINISHED || told < FIRST_EVALUATION)
        return 0;
    if (move->stage == SURVEYING)
        return move->interacts || move->windows < FIRST_WINDOWS ? SURVEY_URGENCY : LOW_URGENCY;
    if (move->sweeps > 0)
        return 1;
    return move->cost <= AFFORDABLE * (double)told ? TTCI_URGENT : 0;
}

static void *create(ttci_context *context)
{
    if (context->noisy || !ttci_space_is_box(context->space) || context->dims < MIN_VARIABLES ||
        context->dims > MAX_VARIABLES)
        return NULL;
    beam_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    *move = (beam_move){.context = context, .width = FIRST_WIDTH};
    move->surroundings =
        ttci_take(&context->pool, context->dims, SURROUNDINGS * sizeof *move->surroundings);
    ttci_beam_sweep_init(&move->sweep, context);
    move->cost = ttci_beam_sweep_cost(&move->sweep, FIRST_WIDTH);
    return context->pool.failed ? NULL : move;
}

const ttci_move ttci_beam_move = {
    .name = "beam", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

/* The cross move, which solves functions that are tensor trains of low rank in some order.
 *
 * However rough such a function is, a train fitted to it is exact, and has the same largest
 * entries. Most functions are not of this kind, so the move starts with cheap tests, and stops for
 * good at the first that fails.
 */
#include "search/low_rank.h"

#include "search/train_fit.h"
#include "search/train_order.h"

#include <math.h>
#include <stdlib.h>

enum {
    MIN_VARIABLES = 3,
    MAX_VARIABLES = 256,
    MAX_VALUES = 256,
    FIRST_EVALUATION = 200, /* the move leaves the evaluations before this one to others */
    LATE_EVALUATION = 1000,
    TRIPLES = 2,
    MAX_FITS = 3
};

/* The urgency of the first tests until LATE_EVALUATION, and of a fit that is still too dear. */
#define LOW_URGENCY 0.3

/* That of the first tests afterwards, and of the search for a first cut of a shuffled train. */
#define TESTING_URGENCY 2.0

/* A fit is urgent once what is left of it costs at most this many times the evaluations so far. A
 * short run is then not spent on a fit that it cannot finish. */
#define AFFORDABLE 2.0

/* A third difference this small, beside the scores, is rounding error. */
#define ROUNDING 1e-13

/* The largest value of a sum of d terms lies a few times sqrt(d) median deviations above its
 * median. A product has far higher peaks, and only beyond this multiple is an order sought. */
#define PEAK_HEIGHT 3.0

typedef enum { TESTING_TRIPLES, TESTING_MIDDLE, ORDERING, FITTING, FINISHED } stage;

typedef struct {
    ttci_unfolding unfolding;
    ttci_train_order sort;
    ttci_train_fit fit;
    stage stage;
    size_t triples, fits; /* begun so far */
    double peak;          /* the best score above which an order is sought */
    double cost;          /* the evaluations that the fit still needs; 0 if no rank is known */
} cross_move;

/* Queues the corners of a random cube in three variables, which are spread over the order. */
static void begin_triple(cross_move *move)
{
    ttci_unfolding *u = &move->unfolding;
    size_t third = u->length / 3, places[3];
    ttci_unfolding_begin(u, u->length, u->length);
    ttci_unfolding_add_column(u, NULL);
    ttci_unfolding_add_row(u, u->base);
    for (size_t axis = 0; axis < 3; axis++) {
        places[axis] = axis * third + ttci_below(u->context->random, third);
        size_t k = u->order[places[axis]], corners = u->rows;
        ttci_unfolding_change(u, places[axis], u->base);
        for (size_t i = 0; i < corners; i++)
            ttci_unfolding_add_row(u, u->row_points + i * u->context->dims)[k] = u->base[k];
    }
    move->triples++;
}

/* The third difference over the cube is 0 unless some term of f has all three variables. */
static bool triple_interacts(const ttci_unfolding *u)
{
    static const double signs[] = {1, -1, -1, 1, -1, 1, 1, -1};
    enum { CORNERS = sizeof signs / sizeof *signs };
    double scores[CORNERS], difference = 0;
    for (size_t i = 0; i < CORNERS; i++)
        scores[i] = u->scores[i * TTCI_MAX_COLUMNS];
    ttci_normalise(scores, CORNERS);
    for (size_t i = 0; i < CORNERS; i++)
        difference += signs[i] * scores[i];
    return fabs(difference) > ROUNDING;
}

/* A sum of small terms may have low rank too, but other moves solve it more cheaply. */
static void read_triple(cross_move *move)
{
    ttci_unfolding *u = &move->unfolding;
    if (!triple_interacts(u)) {
        move->stage = FINISHED;
    } else if (move->triples < TRIPLES) {
        begin_triple(move);
    } else {
        move->stage = TESTING_MIDDLE;
        ttci_rank_test_begin(u, u->length / 2, u->length / 2);
    }
}

static int increasing(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, increasing);
    return values[count / 2];
}

/* The score that counts as a peak, judged from the random points of a rank test. */
static double peak_score(const ttci_unfolding *u)
{
    double values[TTCI_MAX_COLUMNS * TTCI_MAX_COLUMNS];
    size_t count = u->rows * u->columns;
    for (size_t i = 0; i < count; i++)
        values[i] = u->scores[i / u->columns * TTCI_MAX_COLUMNS + i % u->columns];
    int exponent = ttci_normalise(values, count);
    double centre = median(values, count);
    for (size_t i = 0; i < count; i++)
        values[i] = fabs(values[i] - centre);
    return ldexp(centre + PEAK_HEIGHT * sqrt((double)u->length) * median(values, count), exponent);
}

static void begin_order(cross_move *move)
{
    bool begun = move->fits < MAX_FITS && ttci_train_order_begin(&move->sort) == TTCI_SAMPLING;
    move->stage = begun ? ORDERING : FINISHED;
}

static void begin_fit(cross_move *move, size_t rank)
{
    move->fits++;
    move->stage = ttci_train_fit_begin(&move->fit, rank) == TTCI_SAMPLING ? FITTING : FINISHED;
}

/* The given order is tried first, at its middle bond. */
static void read_middle(cross_move *move)
{
    ttci_unfolding *u = &move->unfolding;
    ttci_rank_verdict verdict = ttci_rank_test_judge(u);
    if (verdict == TTCI_RANK_HIGH && ttci_rank_test_grow(u))
        return;
    move->peak = peak_score(u);
    if (verdict == TTCI_RANK_FOUND)
        begin_fit(move, u->columns - 1);
    else if (verdict == TTCI_RANK_HIGH)
        begin_order(move);
    else
        move->stage = FINISHED;
}

static void read_order(cross_move *move)
{
    ttci_step_outcome outcome = ttci_train_order_step(&move->sort);
    if (outcome == TTCI_SUCCEEDED)
        begin_fit(move, move->sort.rank);
    else if (outcome == TTCI_FAILED)
        move->stage = FINISHED;
}

static void read_fit(cross_move *move)
{
    ttci_step_outcome outcome = ttci_train_fit_step(&move->fit);
    if (outcome == TTCI_SUCCEEDED)
        move->stage = FINISHED;
    else if (outcome == TTCI_FAILED)
        begin_order(move);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    cross_move *move = state;
    ttci_unfolding *u = &move->unfolding;
    if (!ttci_unfolding_tell(u, trial, score))
        return;
    if (u->failed)
        move->stage = FINISHED;
    else if (move->stage == TESTING_TRIPLES)
        read_triple(move);
    else if (move->stage == TESTING_MIDDLE)
        read_middle(move);
    else if (move->stage == ORDERING)
        read_order(move);
    else
        read_fit(move);

    if (move->stage == FITTING)
        move->cost = ttci_train_fit_cost(u, move->fit.place + 1, move->fit.rank);
    else
        move->cost = ttci_train_fit_cost(u, 0, move->sort.rank);
}

static bool propose(void *state, ttci_trial *trial)
{
    cross_move *move = state;
    if (move->triples == 0)
        begin_triple(move);
    return ttci_unfolding_ask(&move->unfolding, trial);
}

static double urgency(const void *state)
{
    const cross_move *move = state;
    const ttci_context *context = move->unfolding.context;
    if (move->stage == FINISHED || context->told < FIRST_EVALUATION)
        return 0;
    if (move->stage == TESTING_TRIPLES || move->stage == TESTING_MIDDLE)
        return context->told < LATE_EVALUATION ? LOW_URGENCY : TESTING_URGENCY;
    if (move->stage == ORDERING && context->best_score <= move->peak)
        return 0;
    if (move->stage == ORDERING && !move->sort.confirmed)
        return TESTING_URGENCY;
    return move->cost <= AFFORDABLE * (double)context->told ? TTCI_URGENT : LOW_URGENCY;
}

static void *create(ttci_context *context)
{
    size_t variables = 0, most_values = 0;
    for (size_t k = 0; k < context->dims; k++) {
        variables += context->sizes[k] > 1;
        most_values = ttci_max(most_values, (size_t)context->sizes[k]);
    }
    if (context->noisy || !ttci_space_is_box(context->space) || variables < MIN_VARIABLES ||
        context->dims > MAX_VARIABLES || most_values > MAX_VALUES)
        return NULL;
    cross_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    size_t max_rows = ttci_max(TTCI_MAX_FITTED_RANK * most_values, TTCI_MAX_COLUMNS + variables);
    ttci_unfolding_init(&move->unfolding, context, max_rows);
    ttci_train_order_init(&move->sort, &move->unfolding);
    ttci_train_fit_init(&move->fit, &move->unfolding);
    return context->pool.failed ? NULL : move;
}

static void release(void *state)
{
    cross_move *move = state;
    ttci_train_fit_release(&move->fit);
}

const ttci_move ttci_cross_move = {.name = "cross",
                                   .create = create,
                                   .urgency = urgency,
                                   .propose = propose,
                                   .learn = learn,
                                   .release = release};

/* The stages of learning a sparse polynomial, and the share of the evaluations that each asks for.
 *
 * Once the first ascent has ended, the best point becomes the anchor. A probe decides whether to go
 * on. The single changes give the terms of order 1; guesses and group tests find the others. At
 * growing intervals, and when no residual is left, the model's maximum is proposed. If its score is
 * not as predicted, a group test finds out why.
 */
#include "search/interactions.h"

#include "search/group_test.h"
#include "search/interaction_probe.h"
#include "search/polynomial_maximum.h"
#include "search/term_guesses.h"

#include <math.h>
#include <string.h>

enum {
    MIN_VARIABLES = 8,   /* with fewer, nearly every function has all its terms */
    MAX_SINGLES = 50000, /* single changes of a point */
    EARLIEST_START = 100,
    LONG_FIBRE = 8, /* with more values than this on average, local moves do better at first */
    GROUP_TESTS = 16,
    CLEAN_RUN = 4, /* sweeps that end with no term found in between, for each pair of values */
    MAX_CLEAN_RUN = 64,
    MAXIMUM_INTERVAL = 40, /* the least evaluations between two maximisations */
    INTERVAL_DIVISOR = 8,  /* that interval grows by one for every so many proposals */
    MAX_FAILURES = 3,      /* terms of too high an order */
    TANGLED_ORDER = 7, /* a term of this order with all its subsets suggests that there is no end */
    DENSE_TANGLED_ORDER = 4,

    /* In evaluations for each single change: */
    ASCENT_LIMIT = 4, /* when the move starts, even if the best point is still improving */
    DELAY = 20,       /* what the other moves get first, if the function is dense or flat */

    /* What it spends at each urgency. A group test costs the logarithm of the number of single
     * changes, so the unit is that number times its logarithm. */
    URGENT_COST = 3,
    HOPEFUL_COST = 9,

    /* The maximiser's allowance, in its own units: */
    FIRST_WORK = 1200000,
    WORK_PER_SCORE = 250,

    /* One maximisation gets what is left of that allowance, divided by one of these: */
    WHOLE_MODEL_DIVISOR = 2,
    PARTIAL_MODEL_DIVISOR = 32
};

static const double URGENT = 0.9 * TTCI_URGENT, HOPEFUL = 3, DOUBTFUL = 0.2;

/* The relative error allowed to a score, and the range of sizes in which sums are safe. */
static const double ROUNDING = 0x1p-46, MAX_SCALED = 0x1p500;

typedef enum { WAITING, PROBING, SINGLES, LEARNING, RESTING, GIVEN_UP } stage;

/* A trial's tag is its kind, plus KINDS times a number: the corner, literal, rule or group test. */
typedef enum { CORNER, SINGLE, GUESS, GROUP, MAXIMUM, KINDS } trial_kind;

typedef struct {
    ttci_group_test test;
    bool open, out;
    uint64_t fits; /* the move's `fits` when this test last went on */
} group_slot;

typedef struct {
    ttci_context *context;
    stage stage;
    size_t variables, singles; /* the variables that have a choice, and their other values */
    uint64_t improved_at;      /* `told` when the best score last rose */
    double best_seen;
    uint64_t resume_at; /* it wants nothing while `told` is below this */

    /* The model is of (score - anchor_score) / 2^exponent, so that sums cannot overflow. */
    ttci_polynomial model;
    double anchor_score;
    int exponent;

    ttci_probe probe;
    bool flat, dense; /* the probe's verdict */
    bool tangled;     /* it has met a term of TANGLED_ORDER, or DENSE_TANGLED_ORDER if dense */
    size_t next_single, singles_known; /* next_single is a literal */
    ttci_guesses guesses;
    group_slot slots[GROUP_TESTS];
    size_t clean_run; /* the group tests' sweeps that have ended since a term was last found */
    size_t failures;  /* the group tests that met a term of too high an order */
    uint64_t fits;    /* the changes to the model */
    int32_t *scratch; /* [dims] */

    uint64_t spent;       /* the proposals since the single changes were all known */
    uint64_t maximum_due; /* the value of `spent` at which the model is next maximised */
    uint64_t work_done;   /* by the maximiser, in all */
    bool maximum_out;
} interactions_move;

static void *create(ttci_context *context)
{
    size_t variables = 0, singles = 0;
    for (size_t k = 0; k < context->dims; k++) {
        variables += context->sizes[k] > 1;
        singles += ttci_min((size_t)context->sizes[k] - 1, MAX_SINGLES + 1);
    }
    if (context->noisy || !ttci_space_is_box(context->space) || variables < MIN_VARIABLES ||
        singles > MAX_SINGLES)
        return NULL;
    interactions_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    *move = (interactions_move){.context = context, .variables = variables, .singles = singles};
    move->best_seen = -INFINITY;
    ttci_polynomial_init(&move->model, context->dims, context->sizes, &context->pool);
    move->scratch = ttci_take(&context->pool, context->dims, sizeof *move->scratch);
    for (size_t i = 0; i < GROUP_TESTS; i++) {
        ttci_group_test *test = &move->slots[i].test;
        test->sweep = ttci_take(&context->pool, variables, sizeof *test->sweep);
        test->literals = ttci_take(&context->pool, variables, sizeof *test->literals);
    }
    return context->pool.failed ? NULL : move;
}

static void release(void *state)
{
    interactions_move *move = state;
    ttci_polynomial_free(&move->model);
    ttci_guesses_free(&move->guesses);
}

static void observe(void *state, const int32_t *point, double score)
{
    (void)point;
    interactions_move *move = state;
    if (score > move->best_seen) {
        move->best_seen = score;
        move->improved_at = move->context->told;
    }
}

static bool has_long_fibres(const interactions_move *move)
{
    return move->singles > LONG_FIBRE * move->variables;
}

static bool is_time_to_start(const interactions_move *move)
{
    uint64_t told = move->context->told;
    bool settled = !has_long_fibres(move) && told >= move->improved_at + move->singles;
    return told >= EARLIEST_START && (settled || told >= ASCENT_LIMIT * move->singles);
}

static double learning_urgency(const interactions_move *move)
{
    uint64_t unit = move->singles * (uint64_t)(1 + ilogb((double)move->singles));
    uint64_t pairs = move->dense ? move->singles * move->singles / 2 : 0;
    if (move->tangled || move->spent > HOPEFUL_COST * unit + pairs)
        return DOUBTFUL;
    if (move->flat || has_long_fibres(move))
        return 1;
    return move->dense || move->spent > URGENT_COST * unit ? HOPEFUL : URGENT;
}

static double urgency(const void *state)
{
    const interactions_move *move = state;
    if (move->stage == GIVEN_UP || move->context->told < move->resume_at)
        return 0;
    if (move->stage == WAITING)
        return is_time_to_start(move) ? URGENT : 0;
    return move->stage == PROBING ? URGENT : learning_urgency(move);
}

/* Turns a score into the model's units, and widens the allowance for rounding to suit it. False if
 * the score is -inf, or out of all proportion to the others. */
static bool measure(interactions_move *move, double score, double *measured)
{
    if (!isfinite(score))
        return false;
    if (move->model.rounding == 0)
        frexp(score, &move->exponent);
    double scaled = ldexp(score, -move->exponent);
    if (fabs(scaled) > MAX_SCALED)
        return false;
    move->model.rounding = fmax(move->model.rounding, ROUNDING * fabs(scaled));
    *measured = scaled - ldexp(move->anchor_score, -move->exponent);
    return true;
}

static void set_anchor(interactions_move *move)
{
    double measured;
    memcpy(move->model.anchor, move->context->best, move->model.dims * sizeof *move->model.anchor);
    move->anchor_score = move->context->best_score;
    move->model.rounding = 0; /* so that the next score other than 0 sets the units */
    measure(move, move->anchor_score, &measured);
    move->stage = PROBING;
}

static bool tagged(ttci_trial *trial, trial_kind kind, size_t number)
{
    trial->tag = kind + (uint64_t)KINDS * number;
    return true;
}

static bool propose_single(interactions_move *move, ttci_trial *trial)
{
    const ttci_polynomial *model = &move->model;
    while (move->next_single < model->literal_count) {
        uint32_t literal = (uint32_t)move->next_single++;
        if (ttci_literal_value(model, literal) != model->anchor[model->variable[literal]]) {
            ttci_polynomial_point(model, &literal, 1, trial->point);
            return tagged(trial, SINGLE, literal);
        }
    }
    return false;
}

/* Whether so many sweeps have found nothing that the model is likely to be whole. */
static bool seems_whole(const interactions_move *move)
{
    size_t choices = (move->singles + move->variables - 1) / move->variables;
    return move->clean_run >= ttci_min(CLEAN_RUN * choices * choices, MAX_CLEAN_RUN);
}

static bool propose_maximum(interactions_move *move, ttci_trial *trial)
{
    ttci_context *context = move->context;
    uint64_t allowance = FIRST_WORK + WORK_PER_SCORE * context->told;
    uint64_t left = allowance > move->work_done ? allowance - move->work_done : 0;
    uint64_t work = left / (seems_whole(move) ? WHOLE_MODEL_DIVISOR : PARTIAL_MODEL_DIVISOR);
    memcpy(trial->point, context->best, context->dims * sizeof *trial->point);
    if (!ttci_polynomial_maximize(&move->model, context->random, &work, trial->point)) {
        context->pool.failed = true;
        return false;
    }
    move->work_done += work;
    move->maximum_due = move->spent + move->spent / INTERVAL_DIVISOR + MAXIMUM_INTERVAL;
    move->maximum_out = true;
    return tagged(trial, MAXIMUM, 0);
}

/* A slot that is not waiting for a score, and is open or not as asked. NULL if there is none. */
static group_slot *find_slot(interactions_move *move, bool open)
{
    for (size_t i = 0; i < GROUP_TESTS; i++)
        if (move->slots[i].open == open && !move->slots[i].out)
            return &move->slots[i];
    return NULL;
}

static bool propose_prefix(interactions_move *move, group_slot *slot, ttci_trial *trial)
{
    slot->out = true;
    ttci_polynomial_point(&move->model, slot->test.literals, slot->test.length, trial->point);
    return tagged(trial, GROUP, (size_t)(slot - move->slots));
}

static bool propose_for_terms(interactions_move *move, ttci_trial *trial)
{
    group_slot *slot = find_slot(move, true);
    if (slot)
        return propose_prefix(move, slot, trial);
    if (seems_whole(move))
        return !move->maximum_out && propose_maximum(move, trial);
    if (!move->maximum_out && move->spent >= move->maximum_due)
        return propose_maximum(move, trial);

    ttci_monomial guess;
    ttci_guess_rule rule;
    if (ttci_guesses_next(&move->guesses, &move->model, &guess, &rule)) {
        ttci_polynomial_point(&move->model, guess.literals, guess.order, trial->point);
        return tagged(trial, GUESS, rule);
    }
    move->context->pool.failed |= move->guesses.failed;

    slot = find_slot(move, false);
    if (!slot)
        return false;
    slot->open = true;
    ttci_group_test_start(&slot->test, &move->model, move->context->random);
    return propose_prefix(move, slot, trial);
}

static bool propose(void *state, ttci_trial *trial)
{
    interactions_move *move = state;
    if (move->stage == WAITING)
        set_anchor(move);
    if (move->stage == RESTING) {
        move->stage = LEARNING;
        move->clean_run = 0;
    }
    memcpy(trial->base, move->model.anchor, move->model.dims * sizeof *trial->base);
    trial->base_score = move->anchor_score;
    if (move->stage == PROBING) {
        unsigned corner =
            ttci_probe_next(&move->probe, &move->model, move->context->random, trial->point);
        return corner && tagged(trial, CORNER, corner);
    }
    if (move->stage == SINGLES)
        return propose_single(move, trial);
    if (move->stage != LEARNING || !propose_for_terms(move, trial))
        return false;
    move->spent++;
    return true;
}

static void learn_corner(interactions_move *move, unsigned corner, double measured)
{
    ttci_probe_verdict verdict = ttci_probe_learn(&move->probe, &move->model, corner, measured);
    if (verdict == TTCI_PROBE_OPEN)
        return;
    if (verdict == TTCI_PROBE_FLAT && !move->flat) {
        /* Drifting over the plateau may well find a better anchor, so it probes again later. */
        move->flat = true;
        move->stage = WAITING;
        move->probe = (ttci_probe){0};
        move->resume_at = move->context->told + DELAY * move->singles;
        return;
    }
    move->flat = verdict == TTCI_PROBE_FLAT;
    move->stage = verdict == TTCI_PROBE_TANGLED ? GIVEN_UP : SINGLES;
    move->dense = verdict == TTCI_PROBE_DENSE;
    if (move->dense)
        move->resume_at = DELAY * move->singles;
}

static void add_term(interactions_move *move, const ttci_monomial *monomial, double measured)
{
    move->clean_run = 0;
    move->fits++;
    if (!ttci_polynomial_fit(&move->model, monomial, measured))
        move->context->pool.failed = true;
}

static void learn_guess(interactions_move *move, ttci_guess_rule rule, const int32_t *point,
                        double measured)
{
    if (ttci_polynomial_residual(&move->model, point, measured) == 0)
        return;
    ttci_monomial monomial = ttci_polynomial_monomial(&move->model, point);
    add_term(move, &monomial, measured);
    ttci_guesses_record_hit(&move->guesses, rule);
    if (rule != TTCI_GUESS_SUPERSET)
        return;
    size_t limit = move->dense ? DENSE_TANGLED_ORDER : TANGLED_ORDER;
    move->tangled |= monomial.order >= limit;
    if (monomial.order > limit)
        move->stage = GIVEN_UP;
}

/* Acts on the end of a group test, if it has ended. */
static void settle(interactions_move *move, group_slot *slot, ttci_group_outcome outcome)
{
    const ttci_group_test *test = &slot->test;
    slot->open = outcome == TTCI_GROUP_OPEN;
    if (slot->open)
        return;
    if (outcome == TTCI_GROUP_ENDED) {
        move->clean_run++;
    } else if (outcome == TTCI_GROUP_TOO_HIGH) {
        move->clean_run = 0;
        if (++move->failures == MAX_FAILURES)
            move->stage = GIVEN_UP;
    } else {
        ttci_monomial monomial = {0};
        for (size_t i = 0; i < test->found; i++)
            ttci_monomial_insert(&move->model, &monomial, test->literals[i]);
        add_term(move, &monomial, test->measured);
        ttci_guesses_age(&move->guesses);
    }
}

/* Whether a term found elsewhere has explained the residual that a group test is narrowing down. */
static bool is_overtaken(interactions_move *move, group_slot *slot)
{
    const ttci_group_test *test = &slot->test;
    bool changed = slot->fits != move->fits;
    slot->fits = move->fits;
    if (!changed || test->high == 0)
        return false;
    ttci_polynomial_point(&move->model, test->literals, test->high, move->scratch);
    return ttci_polynomial_residual(&move->model, move->scratch, test->measured) == 0;
}

static void learn_prefix(interactions_move *move, group_slot *slot, const int32_t *point,
                         double measured)
{
    bool has_residual = ttci_polynomial_residual(&move->model, point, measured) != 0;
    slot->out = false;
    if (is_overtaken(move, slot))
        slot->open = false;
    else
        settle(move, slot, ttci_group_test_learn(&slot->test, has_residual, measured));
}

static void learn_maximum(interactions_move *move, const int32_t *point, double measured)
{
    move->maximum_out = false;
    if (ttci_polynomial_residual(&move->model, point, measured) == 0) {
        if (seems_whole(move)) {
            /* Later it checks the model again, and maximises it with a new allowance. */
            move->stage = RESTING;
            move->resume_at = 2 * move->context->told;
        }
        return;
    }
    move->clean_run = 0;
    group_slot *slot = &move->slots[GROUP_TESTS - 1];
    if (slot->open)
        return;
    settle(move, slot,
           ttci_group_test_start_at(&slot->test, &move->model, point, measured,
                                    move->context->random));
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    interactions_move *move = state;
    double measured;
    if (move->stage == GIVEN_UP || !measure(move, score, &measured)) {
        move->stage = GIVEN_UP;
        return;
    }
    size_t number = (size_t)(trial->tag / KINDS);
    switch (trial->tag % KINDS) {
    case CORNER:
        learn_corner(move, (unsigned)number, measured);
        break;
    case SINGLE:
        move->model.linear[number] = measured;
        if (++move->singles_known == move->singles)
            move->stage = LEARNING;
        break;
    case GUESS:
        learn_guess(move, (ttci_guess_rule)number, trial->point, measured);
        break;
    case GROUP:
        learn_prefix(move, &move->slots[number], trial->point, measured);
        break;
    default:
        learn_maximum(move, trial->point, measured);
    }
}

const ttci_move ttci_interactions_move = {
    .name = "interactions",
    .create = create,
    .urgency = urgency,
    .propose = propose,
    .learn = learn,
    .observe = observe,
    .release = release,
};

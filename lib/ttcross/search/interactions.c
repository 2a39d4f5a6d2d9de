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
    WORK_PER_SCORE = 250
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
    uint64_t fits; /* the learner's count of them when this test last went on */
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
    bool flat, dense, tangled;
    size_t next_single, singles_known; /* next_single is a literal */
    ttci_guesses guesses;
    group_slot slots[GROUP_TESTS];
    size_t clean_run, failures;
    uint64_t fits;    /* the changes to the model */
    int32_t *scratch; /* [dims] */

    uint64_t spent, maximum_due; /* in proposals since the singles */
    uint64_t work_done;
    bool maximum_out;
} learner;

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
    learner *l = ttci_take(&context->pool, 1, sizeof *l);
    if (!l)
        return NULL;
    *l = (learner){.context = context, .variables = variables, .singles = singles};
    l->best_seen = -INFINITY;
    ttci_polynomial_init(&l->model, context->dims, context->sizes, &context->pool);
    l->scratch = ttci_take(&context->pool, context->dims, sizeof *l->scratch);
    for (size_t i = 0; i < GROUP_TESTS; i++) {
        ttci_group_test *test = &l->slots[i].test;
        test->sweep = ttci_take(&context->pool, variables, sizeof *test->sweep);
        test->literals = ttci_take(&context->pool, variables, sizeof *test->literals);
    }
    return context->pool.failed ? NULL : l;
}

static void release(void *state)
{
    learner *l = state;
    ttci_polynomial_free(&l->model);
    ttci_guesses_free(&l->guesses);
}

static void observe(void *state, const int32_t *point, double score)
{
    (void)point;
    learner *l = state;
    if (score > l->best_seen) {
        l->best_seen = score;
        l->improved_at = l->context->told;
    }
}

static bool has_long_fibres(const learner *l) { return l->singles > LONG_FIBRE * l->variables; }

static bool is_time_to_start(const learner *l)
{
    uint64_t told = l->context->told;
    bool settled = !has_long_fibres(l) && told >= l->improved_at + l->singles;
    return told >= EARLIEST_START && (settled || told >= ASCENT_LIMIT * l->singles);
}

static double learning_urgency(const learner *l)
{
    uint64_t unit = l->singles * (uint64_t)(1 + ilogb((double)l->singles));
    uint64_t pairs = l->dense ? l->singles * l->singles / 2 : 0;
    if (l->tangled || l->spent > HOPEFUL_COST * unit + pairs)
        return DOUBTFUL;
    if (l->flat || has_long_fibres(l))
        return 1;
    return l->dense || l->spent > URGENT_COST * unit ? HOPEFUL : URGENT;
}

static double urgency(const void *state)
{
    const learner *l = state;
    if (l->stage == GIVEN_UP || l->context->told < l->resume_at)
        return 0;
    if (l->stage == WAITING)
        return is_time_to_start(l) ? URGENT : 0;
    return l->stage == PROBING ? URGENT : learning_urgency(l);
}

/* Turns a score into the model's units, and widens the allowance for rounding to suit it. False if
 * the score is -inf, or out of all proportion to the others. */
static bool measure(learner *l, double score, double *measured)
{
    if (!isfinite(score))
        return false;
    if (l->model.rounding == 0)
        frexp(score, &l->exponent);
    double scaled = ldexp(score, -l->exponent);
    if (fabs(scaled) > MAX_SCALED)
        return false;
    l->model.rounding = fmax(l->model.rounding, ROUNDING * fabs(scaled));
    *measured = scaled - ldexp(l->anchor_score, -l->exponent);
    return true;
}

static void set_anchor(learner *l)
{
    double measured;
    memcpy(l->model.anchor, l->context->best, l->model.dims * sizeof *l->model.anchor);
    l->anchor_score = l->context->best_score;
    l->model.rounding = 0; /* so that the next score other than 0 sets the units */
    measure(l, l->anchor_score, &measured);
    l->stage = PROBING;
}

static bool tagged(ttci_trial *trial, trial_kind kind, size_t number)
{
    trial->tag = kind + (uint64_t)KINDS * number;
    return true;
}

static bool propose_single(learner *l, ttci_trial *trial)
{
    const ttci_polynomial *model = &l->model;
    while (l->next_single < model->literal_count) {
        uint32_t literal = (uint32_t)l->next_single++;
        if (ttci_literal_value(model, literal) != model->anchor[model->variable[literal]]) {
            ttci_polynomial_point(model, &literal, 1, trial->point);
            return tagged(trial, SINGLE, literal);
        }
    }
    return false;
}

/* Whether so many sweeps have found nothing that the model is likely to be whole. */
static bool seems_whole(const learner *l)
{
    size_t choices = (l->singles + l->variables - 1) / l->variables;
    return l->clean_run >= ttci_min(CLEAN_RUN * choices * choices, MAX_CLEAN_RUN);
}

static bool propose_maximum(learner *l, ttci_trial *trial)
{
    ttci_context *context = l->context;
    uint64_t allowance = FIRST_WORK + WORK_PER_SCORE * context->told;
    uint64_t left = allowance > l->work_done ? allowance - l->work_done : 0;
    uint64_t work = left / (seems_whole(l) ? 2 : 32);
    memcpy(trial->point, context->best, context->dims * sizeof *trial->point);
    if (!ttci_polynomial_maximize(&l->model, context->random, &work, trial->point)) {
        context->pool.failed = true;
        return false;
    }
    l->work_done += work;
    l->maximum_due = l->spent + l->spent / 8 + MAXIMUM_INTERVAL;
    l->maximum_out = true;
    return tagged(trial, MAXIMUM, 0);
}

/* A slot that is not waiting for a score, and is open or not as asked. NULL if there is none. */
static group_slot *find_slot(learner *l, bool open)
{
    for (size_t i = 0; i < GROUP_TESTS; i++)
        if (l->slots[i].open == open && !l->slots[i].out)
            return &l->slots[i];
    return NULL;
}

static bool propose_prefix(learner *l, group_slot *slot, ttci_trial *trial)
{
    slot->out = true;
    ttci_polynomial_point(&l->model, slot->test.literals, slot->test.length, trial->point);
    return tagged(trial, GROUP, (size_t)(slot - l->slots));
}

static bool propose_for_terms(learner *l, ttci_trial *trial)
{
    group_slot *slot = find_slot(l, true);
    if (slot)
        return propose_prefix(l, slot, trial);
    if (seems_whole(l))
        return !l->maximum_out && propose_maximum(l, trial);
    if (!l->maximum_out && l->spent >= l->maximum_due)
        return propose_maximum(l, trial);

    ttci_monomial guess;
    ttci_guess_rule rule;
    if (ttci_guesses_next(&l->guesses, &l->model, &guess, &rule)) {
        ttci_polynomial_point(&l->model, guess.literals, guess.order, trial->point);
        return tagged(trial, GUESS, rule);
    }
    l->context->pool.failed |= l->guesses.failed;

    slot = find_slot(l, false);
    if (!slot)
        return false;
    slot->open = true;
    ttci_group_test_start(&slot->test, &l->model, l->context->random);
    return propose_prefix(l, slot, trial);
}

static bool propose(void *state, ttci_trial *trial)
{
    learner *l = state;
    if (l->stage == WAITING)
        set_anchor(l);
    if (l->stage == RESTING) {
        l->stage = LEARNING;
        l->clean_run = 0;
    }
    memcpy(trial->base, l->model.anchor, l->model.dims * sizeof *trial->base);
    trial->base_score = l->anchor_score;
    if (l->stage == PROBING) {
        unsigned corner = ttci_probe_next(&l->probe, &l->model, l->context->random, trial->point);
        return corner && tagged(trial, CORNER, corner);
    }
    if (l->stage == SINGLES)
        return propose_single(l, trial);
    if (l->stage != LEARNING || !propose_for_terms(l, trial))
        return false;
    l->spent++;
    return true;
}

static void learn_corner(learner *l, unsigned corner, double measured)
{
    ttci_probe_verdict verdict = ttci_probe_learn(&l->probe, &l->model, corner, measured);
    if (verdict == TTCI_PROBE_OPEN)
        return;
    if (verdict == TTCI_PROBE_FLAT && !l->flat) {
        /* Drifting over the plateau may well find a better anchor, so it probes again later. */
        l->flat = true;
        l->stage = WAITING;
        l->probe = (ttci_probe){0};
        l->resume_at = l->context->told + DELAY * l->singles;
        return;
    }
    l->flat = verdict == TTCI_PROBE_FLAT;
    l->stage = verdict == TTCI_PROBE_TANGLED ? GIVEN_UP : SINGLES;
    l->dense = verdict == TTCI_PROBE_DENSE;
    if (l->dense)
        l->resume_at = DELAY * l->singles;
}

static void add_term(learner *l, const ttci_monomial *monomial, double measured)
{
    l->clean_run = 0;
    l->fits++;
    if (!ttci_polynomial_fit(&l->model, monomial, measured))
        l->context->pool.failed = true;
}

static void learn_guess(learner *l, ttci_guess_rule rule, const int32_t *point, double measured)
{
    if (ttci_polynomial_residual(&l->model, point, measured) == 0)
        return;
    ttci_monomial monomial = ttci_polynomial_monomial(&l->model, point);
    add_term(l, &monomial, measured);
    ttci_guesses_record_hit(&l->guesses, rule);
    if (rule != TTCI_GUESS_SUPERSET)
        return;
    size_t limit = l->dense ? DENSE_TANGLED_ORDER : TANGLED_ORDER;
    l->tangled |= monomial.order >= limit;
    if (monomial.order > limit)
        l->stage = GIVEN_UP;
}

/* Acts on the end of a group test, if it has ended. */
static void settle(learner *l, group_slot *slot, ttci_group_outcome outcome)
{
    const ttci_group_test *test = &slot->test;
    slot->open = outcome == TTCI_GROUP_OPEN;
    if (slot->open)
        return;
    if (outcome == TTCI_GROUP_ENDED) {
        l->clean_run++;
    } else if (outcome == TTCI_GROUP_TOO_HIGH) {
        l->clean_run = 0;
        if (++l->failures == MAX_FAILURES)
            l->stage = GIVEN_UP;
    } else {
        ttci_monomial monomial = {0};
        for (size_t i = 0; i < test->found; i++)
            ttci_monomial_insert(&l->model, &monomial, test->literals[i]);
        add_term(l, &monomial, test->measured);
        ttci_guesses_age(&l->guesses);
    }
}

/* Whether a term found elsewhere has explained the residual that a group test is narrowing down. */
static bool is_overtaken(learner *l, group_slot *slot)
{
    const ttci_group_test *test = &slot->test;
    bool changed = slot->fits != l->fits;
    slot->fits = l->fits;
    if (!changed || test->high == 0)
        return false;
    ttci_polynomial_point(&l->model, test->literals, test->high, l->scratch);
    return ttci_polynomial_residual(&l->model, l->scratch, test->measured) == 0;
}

static void learn_prefix(learner *l, group_slot *slot, const int32_t *point, double measured)
{
    bool has_residual = ttci_polynomial_residual(&l->model, point, measured) != 0;
    slot->out = false;
    if (is_overtaken(l, slot))
        slot->open = false;
    else
        settle(l, slot, ttci_group_test_learn(&slot->test, has_residual, measured));
}

static void learn_maximum(learner *l, const int32_t *point, double measured)
{
    l->maximum_out = false;
    if (ttci_polynomial_residual(&l->model, point, measured) == 0) {
        if (seems_whole(l)) {
            /* Later it checks the model again, and maximises it with a new allowance. */
            l->stage = RESTING;
            l->resume_at = 2 * l->context->told;
        }
        return;
    }
    l->clean_run = 0;
    group_slot *slot = &l->slots[GROUP_TESTS - 1];
    if (slot->open)
        return;
    settle(l, slot,
           ttci_group_test_start_at(&slot->test, &l->model, point, measured, l->context->random));
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    learner *l = state;
    double measured;
    if (l->stage == GIVEN_UP || !measure(l, score, &measured)) {
        l->stage = GIVEN_UP;
        return;
    }
    size_t number = (size_t)(trial->tag / KINDS);
    switch (trial->tag % KINDS) {
    case CORNER:
        learn_corner(l, (unsigned)number, measured);
        break;
    case SINGLE:
        l->model.linear[number] = measured;
        if (++l->singles_known == l->singles)
            l->stage = LEARNING;
        break;
    case GUESS:
        learn_guess(l, (ttci_guess_rule)number, trial->point, measured);
        break;
    case GROUP:
        learn_prefix(l, &l->slots[number], trial->point, measured);
        break;
    default:
        learn_maximum(l, trial->point, measured);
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

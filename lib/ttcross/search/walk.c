/* Tabu search with restarts.
 *
 * A step of the walk takes the first change that gains, or else the best of a few, and freezes its
 * variables for some steps, so that it is not undone. */
#include "search/walk.h"

#include "search/ascent.h"

#include <math.h>
#include <string.h>

/* For n variables, a step tries about TRIES * sqrt(n) changes, or more under constraints, where a
 * change has two variables or more. It freezes a variable for up to TENURE * sqrt(n) steps.
 *
 * The walk restarts after PATIENCE * n steps that do not beat its record. A short run gains more
 * from restarts, so the patience grows to that over the first FULL_PATIENCE_AT evaluations. */
#define BOX_TRIES 2.5
#define CONSTRAINED_TRIES 8.0
#define FULL_PATIENCE_AT 8000.0
#define TENURE 0.6
#define PATIENCE 1.0

/* A restart is from a random point with this chance, and else from the best point, with up to
 * LARGEST_SHAKE of its variables changed. */
#define FRESH_CHANCE 0.5
#define LARGEST_SHAKE 0.4

#define RESTART_TAG UINT64_MAX

typedef struct {
    ttci_position position;
    ttci_ascent ascent;
    bool branching;   /* The space has conditions, and only restarts go from branch to branch. */
    double variables; /* those that matter, counted at the last restart */

    uint64_t steps;
    uint64_t *frozen; /* [dims]: the step until which each variable may not change */

    /* The current step. */
    size_t tries;      /* the changes tried */
    int32_t *best_try; /* [dims]: the best point that they led to */
    double best_score; /* the score of that point */

    double record;      /* the walk's best score since its last restart */
    uint64_t record_at; /* the step that reached the record */
    double known_best;  /* the whole search's best score, when the walk last looked */
    bool restarting;    /* a restart's point is out */
} walk_move;

static void *create(ttci_context *context)
{
    if (context->noisy)
        return NULL;
    walk_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    ttci_position_init(&move->position, context);
    ttci_ascent_init(&move->ascent, &move->position);
    move->frozen = ttci_take(&context->pool, context->dims, sizeof *move->frozen);
    move->best_try = ttci_take(&context->pool, context->dims, sizeof *move->best_try);
    move->known_best = -INFINITY;
    for (size_t k = 0; k < context->dims; k++)
        move->branching |= ttci_space_is_parent(context->space, k);
    return move;
}

static void begin_step(walk_move *move)
{
    move->tries = 0;
    move->best_score = -INFINITY;
    if (move->position.score > move->record) {
        move->record = move->position.score;
        move->record_at = move->steps;
    }
}

static void restart_at(walk_move *move, const int32_t *point, double score)
{
    const ttci_context *context = move->position.context;
    ttci_position_move(&move->position, point, score);
    memset(move->frozen, 0, context->dims * sizeof *move->frozen);
    move->variables = 0;
    for (size_t k = 0; k < context->dims; k++)
        move->variables += context->sizes[k] > 1 && ttci_space_matters(context->space, point, k);
    move->record = -INFINITY;
    move->ascent.running = false;
    begin_step(move);
}

static void propose_restart(walk_move *move, ttci_trial *trial)
{
    ttci_context *context = move->position.context;
    trial->tag = RESTART_TAG;
    move->restarting = true;
    if (move->branching || ttci_uniform(context->random) < FRESH_CHANCE) {
        ttci_space_sample(context->space, context->best, context->random, trial->point);
        return;
    }
    memcpy(trial->point, context->best, context->dims * sizeof *trial->point);
    size_t changes = 2 + (size_t)(LARGEST_SHAKE * move->variables * ttci_uniform(context->random));
    for (size_t i = 0; i < changes; i++)
        ttci_mutate(&move->position.changer, trial->point, &move->position.candidate);
}

static bool is_stuck(const walk_move *move)
{
    double maturity = fmin((double)move->position.context->told / FULL_PATIENCE_AT, 1);
    double patience = move->branching ? 1 : PATIENCE * move->variables * maturity;
    return (double)(move->steps - move->record_at) > patience;
}

static bool propose(void *state, ttci_trial *trial)
{
    walk_move *move = state;
    const ttci_context *context = move->position.context;
    bool follows = !move->branching || move->known_best == -INFINITY;
    if (follows && context->best_score > move->known_best &&
        context->best_score > move->position.score)
        restart_at(move, context->best, context->best_score);
    move->known_best = context->best_score;
    if (ttci_position_propose_combined(&move->position, trial) ||
        ttci_ascent_propose(&move->ascent, trial))
        return true;
    if (!move->ascent.running && !move->restarting && is_stuck(move)) {
        propose_restart(move, trial);
        return true;
    }
    return ttci_position_propose(&move->position, move->frozen, move->steps, trial);
}

static void take_step(walk_move *move, const int32_t *point, double score)
{
    const ttci_context *context = move->position.context;
    size_t longest = 1 + (size_t)(TENURE * sqrt(move->variables));
    move->steps++;
    for (size_t k = 0; k < context->dims; k++)
        if (point[k] != move->position.point[k] && !move->ascent.running)
            move->frozen[k] = move->steps + 1 + ttci_below(context->random, longest);
    ttci_position_move(&move->position, point, score);
    begin_step(move);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    walk_move *move = state;
    size_t bytes = move->position.context->dims * sizeof *trial->point;
    if (trial->tag == RESTART_TAG) {
        move->restarting = false;
        if (score == -INFINITY)
            return;
        restart_at(move, trial->point, score);
        ttci_ascent_start(&move->ascent);
        return;
    }
    ttci_ascent_learn(&move->ascent, trial, score);
    bool at_base = ttci_position_learn(&move->position, trial, score);
    if (score > move->position.score && (at_base || score > trial->base_score)) {
        take_step(move, trial->point, score);
        return;
    }
    if (!at_base || move->ascent.running)
        return;
    if (score > move->best_score && memcmp(trial->point, trial->base, bytes) != 0) {
        move->best_score = score;
        memcpy(move->best_try, trial->point, bytes);
    }
    double tries = ttci_space_is_box(move->position.context->space) ? BOX_TRIES : CONSTRAINED_TRIES;
    if ((double)++move->tries < 1 + tries * sqrt(move->variables))
        return;
    if (move->best_score > -INFINITY)
        take_step(move, move->best_try, move->best_score);
    else
        take_step(move, move->position.point, move->position.score);
}

const ttci_move ttci_walk_move = {
    .name = "walk", .create = create, .propose = propose, .learn = learn};

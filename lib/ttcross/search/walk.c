/* A step of the walk takes the first change that gains, or else the best of a few, and freezes its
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
    uint64_t *frozen;   /* [dims]: the step until which each variable may not change */
    size_t tries;       /* in this step, */
    int32_t *best_try;  /* the best of them, */
    double best_score;  /* and its score */
    double record;      /* the best score since the last restart, */
    uint64_t record_at; /* and its step */
    double known_best;  /* the search's best score, when the walk last looked */
    bool restarting;    /* A restart's point is out. */
} walker;

static void *create(ttci_context *context)
{
    if (context->noisy)
        return NULL;
    walker *w = ttci_take(&context->pool, 1, sizeof *w);
    if (!w)
        return NULL;
    ttci_position_init(&w->position, context);
    ttci_ascent_init(&w->ascent, &w->position);
    w->frozen = ttci_take(&context->pool, context->dims, sizeof *w->frozen);
    w->best_try = ttci_take(&context->pool, context->dims, sizeof *w->best_try);
    w->known_best = -INFINITY;
    for (size_t k = 0; k < context->dims; k++)
        w->branching |= ttci_space_is_parent(context->space, k);
    return w;
}

static void begin_step(walker *w)
{
    w->tries = 0;
    w->best_score = -INFINITY;
    if (w->position.score > w->record) {
        w->record = w->position.score;
        w->record_at = w->steps;
    }
}

static void place(walker *w, const int32_t *point, double score)
{
    const ttci_context *context = w->position.context;
    ttci_position_move(&w->position, point, score);
    memset(w->frozen, 0, context->dims * sizeof *w->frozen);
    w->variables = 0;
    for (size_t k = 0; k < context->dims; k++)
        w->variables += context->sizes[k] > 1 && ttci_space_matters(context->space, point, k);
    w->record = -INFINITY;
    w->ascent.running = false;
    begin_step(w);
}

static void propose_restart(walker *w, ttci_trial *trial)
{
    ttci_context *context = w->position.context;
    trial->tag = RESTART_TAG;
    w->restarting = true;
    if (w->branching || ttci_uniform(context->random) < FRESH_CHANCE) {
        ttci_space_sample(context->space, context->best, context->random, trial->point);
        return;
    }
    memcpy(trial->point, context->best, context->dims * sizeof *trial->point);
    size_t changes = 2 + (size_t)(LARGEST_SHAKE * w->variables * ttci_uniform(context->random));
    for (size_t i = 0; i < changes; i++)
        ttci_mutate(&w->position.changer, trial->point, &w->position.candidate);
}

static bool is_stuck(const walker *w)
{
    double maturity = fmin((double)w->position.context->told / FULL_PATIENCE_AT, 1);
    double patience = w->branching ? 1 : PATIENCE * w->variables * maturity;
    return (double)(w->steps - w->record_at) > patience;
}

static bool propose(void *state, ttci_trial *trial)
{
    walker *w = state;
    const ttci_context *context = w->position.context;
    bool follows = !w->branching || w->known_best == -INFINITY;
    if (follows && context->best_score > w->known_best && context->best_score > w->position.score)
        place(w, context->best, context->best_score);
    w->known_best = context->best_score;
    if (ttci_position_propose_combined(&w->position, trial) ||
        ttci_ascent_propose(&w->ascent, trial))
        return true;
    if (!w->ascent.running && !w->restarting && is_stuck(w)) {
        propose_restart(w, trial);
        return true;
    }
    return ttci_position_propose(&w->position, w->frozen, w->steps, trial);
}

static void take_step(walker *w, const int32_t *point, double score)
{
    const ttci_context *context = w->position.context;
    size_t longest = 1 + (size_t)(TENURE * sqrt(w->variables));
    w->steps++;
    for (size_t k = 0; k < context->dims; k++)
        if (point[k] != w->position.point[k] && !w->ascent.running)
            w->frozen[k] = w->steps + 1 + ttci_below(context->random, longest);
    ttci_position_move(&w->position, point, score);
    begin_step(w);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    walker *w = state;
    size_t bytes = w->position.context->dims * sizeof *trial->point;
    if (trial->tag == RESTART_TAG) {
        w->restarting = false;
        if (score == -INFINITY)
            return;
        place(w, trial->point, score);
        ttci_ascent_start(&w->ascent);
        return;
    }
    ttci_ascent_learn(&w->ascent, trial, score);
    bool at_base = ttci_position_learn(&w->position, trial, score);
    if (score > w->position.score && (at_base || score > trial->base_score)) {
        take_step(w, trial->point, score);
        return;
    }
    if (!at_base || w->ascent.running)
        return;
    if (score > w->best_score && memcmp(trial->point, trial->base, bytes) != 0) {
        w->best_score = score;
        memcpy(w->best_try, trial->point, bytes);
    }
    double tries = ttci_space_is_box(w->position.context->space) ? BOX_TRIES : CONSTRAINED_TRIES;
    if ((double)++w->tries < 1 + tries * sqrt(w->variables))
        return;
    if (w->best_score > -INFINITY)
        take_step(w, w->best_try, w->best_score);
    else
        take_step(w, w->position.point, w->position.score);
}

const ttci_move ttci_walk_move = {
    .name = "walk", .create = create, .propose = propose, .learn = learn};

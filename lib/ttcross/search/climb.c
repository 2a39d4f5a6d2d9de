/* Hill climbing from the best point. An equal score is taken too, so that plateaus are crossed. */
#include "search/climb.h"

#include "search/ascent.h"

/* Under constraints the ascent can do little, so the first climb leads instead, until it has made
 * PATIENCE evaluations for each variable without a gain. */
#define PATIENCE 4
#define FIRST_CLIMB_URGENCY 20.0

/* Later its urgency falls as the changes near the best point are used up: to about a half after
 * HALF_LIFE evaluations for each variable without a gain. */
#define HALF_LIFE 2.0
#define LEAST_URGENCY 0.2

typedef struct {
    ttci_position position;
    ttci_ascent ascent;
    bool first_climb;
    size_t failures; /* since the last gain */
} climb_move;

static void *create(ttci_context *context)
{
    climb_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    ttci_position_init(&move->position, context);
    ttci_ascent_init(&move->ascent, &move->position);
    if (!context->pool.failed && !context->noisy)
        ttci_ascent_start(&move->ascent);
    move->first_climb = !ttci_space_is_box(context->space) && !context->noisy;
    return move;
}

static double urgency(const void *state)
{
    const climb_move *move = state;
    if (move->ascent.running)
        return TTCI_URGENT;
    if (move->first_climb)
        return FIRST_CLIMB_URGENCY;
    double half_life = HALF_LIFE * (double)move->position.context->dims;
    return LEAST_URGENCY + 1 / (1 + (double)move->failures / half_life);
}

static bool propose(void *state, ttci_trial *trial)
{
    climb_move *move = state;
    const ttci_context *context = move->position.context;
    if (move->position.score != context->best_score)
        ttci_position_move(&move->position, context->best, context->best_score);
    if (ttci_position_propose_combined(&move->position, trial) ||
        ttci_ascent_propose(&move->ascent, trial))
        return true;
    return !move->ascent.running && ttci_position_propose(&move->position, NULL, 0, trial);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    climb_move *move = state;
    ttci_ascent_learn(&move->ascent, trial, score);
    move->failures = score > trial->base_score ? 0 : move->failures + trial->evaluated;
    if (move->failures > PATIENCE * move->position.context->dims)
        move->first_climb = false;
    bool at_base = ttci_position_learn(&move->position, trial, score);
    if (at_base && score == move->position.score && !move->ascent.running)
        ttci_position_move(&move->position, trial->point, score);
}

const ttci_move ttci_climb_move = {
    .name = "climb", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

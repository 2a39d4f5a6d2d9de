/* Hill climbing from the best point. An equal score is taken too, so that plateaus are crossed. */
#include "search/climb.h"

#include "search/ascent.h"

typedef struct {
    ttci_position position;
    ttci_ascent ascent;
} climber;

static void *create(ttci_context *context)
{
    climber *c = ttci_take(&context->pool, 1, sizeof *c);
    if (!c)
        return NULL;
    ttci_position_init(&c->position, context);
    ttci_ascent_init(&c->ascent, &c->position);
    if (!context->pool.failed && !context->noisy)
        ttci_ascent_start(&c->ascent);
    return c;
}

static double urgency(const void *state)
{
    const climber *c = state;
    return c->ascent.running ? TTCI_URGENT : 1;
}

static bool propose(void *state, ttci_trial *trial)
{
    climber *c = state;
    const ttci_context *context = c->position.context;
    if (c->position.score != context->best_score)
        ttci_position_move(&c->position, context->best, context->best_score);
    if (ttci_position_propose_combined(&c->position, trial) ||
        ttci_ascent_propose(&c->ascent, trial))
        return true;
    return !c->ascent.running && ttci_position_propose(&c->position, NULL, 0, trial);
}

static void learn(void *state, const ttci_trial *trial, double score)
{
    climber *c = state;
    ttci_ascent_learn(&c->ascent, trial, score);
    bool at_base = ttci_position_learn(&c->position, trial, score);
    if (at_base && score == c->position.score && !c->ascent.running)
        ttci_position_move(&c->position, trial->point, score);
}

const ttci_move ttci_climb_move = {
    .name = "climb", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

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
    c->first_climb = !ttci_space_is_box(context->space) && !context->noisy;
    return c;
}

static double urgency(const void *state)
{
    const climber *c = state;
    if (c->ascent.running)
        return TTCI_URGENT;
    if (c->first_climb)
        return FIRST_CLIMB_URGENCY;
    double half_life = HALF_LIFE * (double)c->position.context->dims;
    return LEAST_URGENCY + 1 / (1 + (double)c->failures / half_life);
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
    c->failures = score > trial->base_score ? 0 : c->failures + trial->evaluated;
    if (c->failures > PATIENCE * c->position.context->dims)
        c->first_climb = false;
    bool at_base = ttci_position_learn(&c->position, trial, score);
    if (at_base && score == c->position.score && !c->ascent.running)
        ttci_position_move(&c->position, trial->point, score);
}

const ttci_move ttci_climb_move = {
    .name = "climb", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

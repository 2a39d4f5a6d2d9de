/* Choosing changes: a kind by how well it has done, and then the best of a few by their effects. */
#include "search/position.h"

#include <math.h>
#include <string.h>

/* The most candidates for one proposal. A space with constraints has more changes for each effect,
 * so it repays a longer look, as far as the model can be trusted. The trust is 1 for exact
 * forecasts, and 0 once their spread reaches USELESS_SPREAD. */
#define LEAST_CANDIDATES 8.0
#define TRUSTED_CANDIDATES 64.0
#define USELESS_SPREAD 0.9
#define EXTENSION_CHANCE 1.5 /* times the trust: that a candidate extends the best so far */

#define OPTIMISM 1.0 /* deviations that a walk adds to a forecast */

/* Candidates whose forecasts are more deviations than this above 0 count as equally sure to gain.
 */
#define SURE_GAIN 3.0

enum { SPARE_TRIES = 4 }; /* at drawing a candidate, beyond two for each that was found */

/* A change earns its kind 1 for a gain, and for a loss NEAR_MISS_REWARD * exp(-loss / (NEAR_MISS *
 * scale)). A kind is drawn in proportion to its weight, and to its mean reward to the fourth power.
 */
#define NEAR_MISS_REWARD 0.5
#define NEAR_MISS 0.2
#define REWARD_MEMORY 30.0
#define FIRST_REWARD 0.3
#define LEAST_REWARD 0.02

static const double kind_weights[TTCI_CHANGE_KINDS] = {
    [TTCI_SINGLE] = 4,   [TTCI_PAIR] = 0.5, [TTCI_EXCHANGE] = 1, [TTCI_TANDEM] = 1,
    [TTCI_RELOCATE] = 2, [TTCI_SWAP] = 2,   [TTCI_REVERSE] = 2,  [TTCI_INSERT] = 2};

/* The kind that disturbs the fewest effects of a view. It is favoured while that view predicts
 * best.
 */
static const ttci_change_kind kind_of_view[TTCI_VIEWS] = {[TTCI_BY_VALUE] = TTCI_SWAP,
                                                          [TTCI_BY_MEMBER] = TTCI_RELOCATE,
                                                          [TTCI_BY_NEIGHBOURS] = TTCI_REVERSE,
                                                          [TTCI_BY_SUCCESSOR] = TTCI_INSERT,
                                                          [TTCI_BY_PRECEDENCE] = TTCI_INSERT};
#define FAVOUR 20.0

void ttci_position_init(ttci_position *position, ttci_context *context)
{
    position->context = context;
    position->score = -INFINITY;
    position->novelty = 1;
    position->point = ttci_take(&context->pool, context->dims, sizeof *position->point);
    position->combined = ttci_take(&context->pool, context->dims, sizeof *position->combined);
    position->scratch = ttci_take(&context->pool, context->dims, sizeof *position->scratch);
    ttci_changer_init(&position->changer, context);
    ttci_effects_init(&position->effects, context);
    ttci_change_init(&position->candidate, context);
    ttci_change_init(&position->chosen, context);
    for (int kind = 0; kind < TTCI_CHANGE_KINDS; kind++)
        position->rewards[kind] = FIRST_REWARD;
}

static size_t point_bytes(const ttci_position *position)
{
    return position->context->dims * sizeof *position->point;
}

void ttci_position_move(ttci_position *position, const int32_t *point, double score)
{
    ttci_find_change(position->context->dims, position->point, point, &position->candidate);
    ttci_effects_move(&position->effects, position->point, &position->candidate);
    ttci_apply_change(&position->candidate, position->point);
    position->score = score;
}

void ttci_position_begin_trial(const ttci_position *position, ttci_trial *trial, uint64_t tag)
{
    memcpy(trial->point, position->point, point_bytes(position));
    memcpy(trial->base, position->point, point_bytes(position));
    trial->base_score = position->score;
    trial->tag = tag;
}

bool ttci_position_propose_combined(ttci_position *position, ttci_trial *trial)
{
    if (position->late_count == 0)
        return false;
    int32_t *combined = position->combined;
    if (position->late_next == 0)
        memcpy(combined, position->point, point_bytes(position));
    while (position->late_next < position->late_count) {
        const ttci_late_gain *gain = &position->late_gains[position->late_next++];
        if (combined[gain->variables[0]] == gain->values[0] ||
            combined[gain->variables[1]] == gain->values[1])
            continue;
        ttci_position_begin_trial(position, trial, TTCI_COMBINED_TAG);
        memcpy(trial->point, combined, point_bytes(position));
        for (int i = 0; i < 2; i++)
            trial->point[gain->variables[i]] = gain->values[i];
        ttci_space_canonicalise(position->context->space, trial->point);
        if (!ttci_space_allows(position->context->space, trial->point))
            continue;
        memcpy(combined, trial->point, point_bytes(position));
        return true;
    }
    position->late_count = position->late_next = 0;
    return false;
}

/* TTCI_CHANGE_KINDS if no variable can change. */
static ttci_change_kind draw_kind(const ttci_position *position)
{
    int favoured = (int)kind_of_view[position->effects.best_view];
    double cumulative[TTCI_CHANGE_KINDS], total = 0;
    for (int kind = 0; kind < TTCI_CHANGE_KINDS; kind++) {
        double reward = position->rewards[kind] + LEAST_REWARD;
        if (position->changer.possible[kind])
            total += kind_weights[kind] * (kind == favoured ? FAVOUR : 1) * (reward * reward) *
                     (reward * reward);
        cumulative[kind] = total;
    }
    double draw = total * ttci_uniform(position->context->random);
    int kind = 0;
    while (kind < TTCI_CHANGE_KINDS && cumulative[kind] <= draw)
        kind++;
    return (ttci_change_kind)kind;
}

/* A change of one or two variables is frozen if either is, and a longer one if both its ends are.
 */
static bool is_frozen(const ttci_change *change, const uint64_t *frozen, uint64_t now)
{
    bool first = frozen[change->variables[0]] > now;
    bool last = frozen[change->variables[change->count - 1]] > now;
    return change->count <= 2 ? first || last : first && last;
}

/* Draws a candidate that is the chosen change and then another. So the model is itself climbed,
 * which finds the exchanges of several variables that tight constraints need. */
static bool draw_extension(ttci_position *position, ttci_change_kind kind)
{
    int32_t *extended = memcpy(position->scratch, position->point, point_bytes(position));
    ttci_apply_change(&position->chosen, extended);
    if (!ttci_draw_change(&position->changer, kind, extended, &position->candidate))
        return false;
    ttci_apply_change(&position->candidate, extended);
    ttci_find_change(position->context->dims, position->point, extended, &position->candidate);
    return position->candidate.count > 0;
}

static double promise(ttci_position *position, bool may_lose)
{
    ttci_forecast gain =
        ttci_effects_predict(&position->effects, position->point, &position->candidate);
    if (may_lose)
        return gain.mean + OPTIMISM * gain.deviation;
    return gain.deviation > 0 ? fmin(gain.mean / gain.deviation, SURE_GAIN) : 0;
}

bool ttci_position_propose(ttci_position *position, const uint64_t *frozen, uint64_t now,
                           ttci_trial *trial)
{
    ttci_context *context = position->context;
    ttci_change_kind kind = draw_kind(position);
    if (kind == TTCI_CHANGE_KINDS)
        return false;
    bool constrained = !ttci_space_is_box(context->space);
    double trust = fmax(1 - position->effects.spread / USELESS_SPREAD, 0);
    double most = LEAST_CANDIDATES + (constrained ? TRUSTED_CANDIDATES * trust : 0);
    /* The best-looking changes are the first to be used up, so then more is left to chance. */
    double look = most * position->novelty * position->novelty;
    size_t wanted = 1 + (size_t)(look * ttci_uniform(context->random)), seen = 0;
    double best = 0;
    for (size_t tries = 0; seen < wanted && tries < 2 * seen + SPARE_TRIES; tries++) {
        bool extend = constrained && kind < TTCI_SWAP && seen > 0 &&
                      ttci_uniform(context->random) < EXTENSION_CHANCE * trust;
        bool drawn = extend ? draw_extension(position, kind)
                            : ttci_draw_change(&position->changer, kind, position->point,
                                               &position->candidate);
        if (!drawn || (frozen && is_frozen(&position->candidate, frozen, now)))
            continue;
        double candidate_promise = promise(position, frozen != NULL);
        if (seen++ > 0 && candidate_promise <= best)
            continue;
        best = candidate_promise;
        ttci_change beaten = position->chosen;
        position->chosen = position->candidate;
        position->candidate = beaten;
    }
    /* Without a candidate the trial is the point itself, which is answered for nothing. */
    ttci_position_begin_trial(position, trial, kind);
    if (seen > 0)
        ttci_apply_change(&position->chosen, trial->point);
    return true;
}

static void reward_kind(ttci_position *position, const ttci_trial *trial, double gain)
{
    double reward = 0;
    bool void_change = !trial->evaluated && gain == 0; /* as when no candidate was found */
    if (gain > 0)
        reward = 1;
    else if (!void_change && position->effects.scale > 0)
        reward = NEAR_MISS_REWARD * exp(gain / (NEAR_MISS * position->effects.scale));
    position->novelty += ((trial->evaluated ? 1 : 0) - position->novelty) / REWARD_MEMORY;
    position->rewards[trial->tag] += (reward - position->rewards[trial->tag]) / REWARD_MEMORY;
}

static void keep_late_gain(ttci_position *position, const ttci_change *change)
{
    if (change->count > 2 || position->late_count == TTCI_MOST_LATE_GAINS)
        return;
    size_t last = change->count - 1;
    position->late_gains[position->late_count++] =
        (ttci_late_gain){.variables = {change->variables[0], change->variables[last]},
                         .values = {change->values[0], change->values[last]}};
}

static bool starts_from_point(const ttci_position *position, const ttci_trial *trial,
                              const ttci_change *change)
{
    for (size_t i = 0; i < change->count; i++)
        if (trial->base[change->variables[i]] != position->point[change->variables[i]])
            return false;
    return true;
}

bool ttci_position_learn(ttci_position *position, const ttci_trial *trial, double score)
{
    double gain = score - trial->base_score;
    if (trial->tag < TTCI_CHANGE_KINDS)
        reward_kind(position, trial, gain);
    bool at_base = memcmp(trial->base, position->point, point_bytes(position)) == 0;
    ttci_change *change = &position->candidate;
    ttci_find_change(position->context->dims, trial->base, trial->point, change);
    if (change->count == 0 || score == -INFINITY)
        return at_base;
    if (at_base || starts_from_point(position, trial, change))
        ttci_effects_learn(&position->effects, trial->base, change, gain);
    if (gain > 0 && trial->tag != TTCI_COMBINED_TAG && !position->context->noisy)
        keep_late_gain(position, change);
    return at_base;
}

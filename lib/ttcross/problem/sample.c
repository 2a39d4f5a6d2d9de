/* Finding and drawing allowed points. A draw is a random point that the min-conflicts walk brings
 * within the linear constraints. A first point is sought by draws and by depth-first search in
 * turn, with more effort in each round. */
#include "problem/sample.h"

#include "base/error.h"
#include "problem/draw.h"
#include "problem/relaxation.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_EFFORT = 20000, /* the steps for each method in the first round, which then double */
    ROUNDS = 12,
    RELAXATION_ROUND = 3, /* the round after which a proof that there is no point is sought */
    SHORT_SEARCHES = 16,  /* the depth-first searches that share an effort in a round */
    DRAW_PASSES = 4,      /* a draw costs this many steps for each variable, */
    DRAW_STEPS = 64,      /* and this many more */
    WALK_PASSES = 64,     /* the walk of a sample may cost as much as testing this many points, */
    WALK_STEPS = 8000,    /* and this many steps more */
    EVEN_DRAWS = 3,       /* for a sample under linear constraints alone */
    PREDICATE_DRAWS = 12, /* the even draws for a sample under a predicate */
    DRAWS_PER_BRANCH = 6, /* how many of those in a row keep the parents' values */
    PATTERNED_DRAWS = 8,
    GIBBS_SWEEPS = 4,
    WANDER_CHANGES = 32 /* the changes that a walk from an allowed point tries */
};

ttc_status ttci_sampler_init(ttci_sampler *sampler, ttci_repairer *repairer, ttci_pool *pool)
{
    const ttci_constraints *c = repairer->constraints;
    *sampler = (ttci_sampler){.constraints = c, .repairer = repairer};
    sampler->current = ttci_take(pool, c->dims, sizeof *sampler->current);
    sampler->trial = ttci_take(pool, c->dims, sizeof *sampler->trial);
    return ttci_backtrack_init(&sampler->tree, c, pool);
}

static uint64_t usual_walk_effort(const ttci_constraints *c)
{
    return (uint64_t)WALK_PASSES * ttci_constraints_cost(c) + WALK_STEPS;
}

/* Brings a drawn point within the linear constraints, and tells whether it is then allowed. The
 * walk stops on their boundary, so with `spread` the point is then moved inside. */
static bool settle(ttci_sampler *sampler, int32_t *point, uint64_t effort, bool spread,
                   ttci_random *random)
{
    ttci_conflicts *walk = sampler->repairer->walk;
    uint64_t moves = walk->moves;
    if (!ttci_conflicts_resolve(walk, point, NULL, effort, random))
        return false;
    sampler->met_linear = true;
    if (spread && walk->moves != moves)
        ttci_conflicts_spread(walk, point, GIBBS_SWEEPS, random);
    return ttci_meets(sampler->constraints, point);
}

static bool try_recipe(ttci_sampler *sampler, uint64_t recipe, uint64_t effort, ttci_random *random,
                       int32_t *point)
{
    ttci_draw_patterned(sampler->constraints, recipe, random, point);
    if (!settle(sampler, point, effort, false, random))
        return false;
    sampler->recipe = recipe;
    return true;
}

/* A new value for a variable. Long steps would push ordered neighbours into a bunch, so most steps
 * are short. */
static int32_t step_from(const ttci_constraints *c, size_t k, int32_t value, ttci_random *random)
{
    int32_t size = c->sizes[k];
    if (ttci_has_role(c->given, k, TTCI_UNORDERED | TTCI_PERMUTED | TTCI_PARENT))
        return (int32_t)ttci_below(random, (size_t)size);
    double share = ttci_uniform(random);
    int32_t length = (int32_t)pow(size, share * share);
    bool can_rise = length < size - value, can_fall = length <= value;
    if (can_rise && (!can_fall || ttci_below(random, 2)))
        return value + length;
    return can_fall ? value - length : value;
}

/* Makes random changes to an allowed point, and keeps those that can be repaired. */
static void wander(ttci_sampler *sampler, int32_t *point, ttci_random *random)
{
    const ttci_constraints *c = sampler->constraints;
    size_t bytes = c->dims * sizeof *point;
    memcpy(sampler->trial, point, bytes);
    /* The count varies, so that a walk between two points can end at either. */
    size_t changes = WANDER_CHANGES + ttci_below(random, 2);
    for (size_t i = 0; i < changes; i++) {
        size_t k = ttci_below(random, c->dims);
        sampler->trial[k] = step_from(c, k, point[k], random);
        if (ttci_repair(sampler->repairer, point, sampler->trial, random))
            memcpy(point, sampler->trial, bytes);
        else
            sampler->trial[k] = point[k];
    }
}

/* Some recipes give only one point, which must not be every sample. */
static bool repeats_last_draw(ttci_sampler *sampler, const int32_t *point)
{
    uint64_t hash = 0, last = sampler->last_draw;
    for (size_t k = 0; k < sampler->constraints->dims; k++)
        hash = ttci_mix(hash + (uint64_t)point[k] + 1);
    sampler->last_draw = hash;
    return hash == last;
}

void ttci_sampler_draw(ttci_sampler *sampler, const int32_t *known, ttci_random *random,
                       int32_t *point)
{
    const ttci_constraints *c = sampler->constraints;
    int32_t *current = sampler->current; /* since `point` may be `known` */
    uint64_t effort = usual_walk_effort(c);
    bool found = false;
    for (int i = 0; i < (c->given->feasible ? PREDICATE_DRAWS : EVEN_DRAWS) && !found; i++) {
        /* Drawing the parents each time would favour the branches that are easiest to meet. */
        ttci_draw_evenly(c, c->given->feasible && i % DRAWS_PER_BRANCH != 0, random, current);
        found = settle(sampler, current, effort, true, random);
    }
    for (int i = 0; i < PATTERNED_DRAWS && c->given->feasible && !found; i++) {
        uint64_t recipe = i < PATTERNED_DRAWS / 2 ? ttci_bits(random) : sampler->recipe;
        found = try_recipe(sampler, recipe, effort, random, current);
        if (found && repeats_last_draw(sampler, current))
            wander(sampler, current, random);
    }
    if (!found) {
        memcpy(current, known, c->dims * sizeof *known);
        wander(sampler, current, random);
    }
    memcpy(point, current, c->dims * sizeof *point);
}

/* Tries even and patterned draws in turn for about `effort` steps. The first walk may be long. */
static bool find_by_draws(ttci_sampler *sampler, uint64_t effort, ttci_random *random,
                          int32_t *point)
{
    const ttci_constraints *c = sampler->constraints;
    ttci_conflicts *walk = sampler->repairer->walk;
    uint64_t end = walk->steps + effort, usual = usual_walk_effort(c);
    ttci_draw_evenly(c, false, random, point);
    if (settle(sampler, point, usual + effort / 2, true, random))
        return true;
    while (walk->steps < end) {
        walk->steps += DRAW_PASSES * c->dims + DRAW_STEPS;
        if (try_recipe(sampler, ttci_bits(random), usual, random, point))
            return true;
    }
    return false;
}

/* Several short searches escape a bad early choice, and one long one can exhaust the tree. */
static ttci_tree_outcome find_by_search(ttci_sampler *sampler, uint64_t effort, ttci_random *random,
                                        int32_t *point)
{
    ttci_tree_outcome outcome = TTCI_TREE_PAUSED;
    for (int i = 0; i <= SHORT_SEARCHES && outcome == TTCI_TREE_PAUSED; i++) {
        uint64_t share = i < SHORT_SEARCHES ? effort / 2 / SHORT_SEARCHES : effort / 2;
        ttci_backtrack_restart(&sampler->tree);
        outcome = ttci_backtrack_next(&sampler->tree, random, share, point);
    }
    ttci_backtrack_restart(&sampler->tree);
    return outcome;
}

/* What stood in the way of every point that was tried. */
static const char *obstacle(const ttci_sampler *sampler)
{
    const ttci_description *d = sampler->constraints->given;
    if (d->feasible && sampler->met_linear)
        return "the feasibility predicate";
    if (d->feasible || d->permutation_count || d->condition_count)
        return "the linear constraints together with the rest of the description";
    return "the linear constraints";
}

ttc_status ttci_sampler_find(ttci_sampler *sampler, ttci_random *random, int32_t *point)
{
    const ttci_constraints *c = sampler->constraints;
    for (int round = 0; round < ROUNDS; round++) {
        uint64_t effort = (uint64_t)FIRST_EFFORT << round;
        if (find_by_draws(sampler, effort, random, point))
            return TTC_OK;
        ttci_tree_outcome outcome = find_by_search(sampler, effort, random, point);
        if (outcome == TTCI_TREE_POINT) {
            wander(sampler, point, random); /* the search favours extreme points */
            return TTC_OK;
        }
        if (outcome == TTCI_TREE_ENDED || round == RELAXATION_ROUND) {
            ttc_status status = ttci_check_relaxation(c, sampler->tree.lower, sampler->tree.upper);
            if (status)
                return status;
        }
        if (outcome == TTCI_TREE_ENDED)
            return ttci_invalid("the space has no feasible point: %s cannot be met",
                                obstacle(sampler));
    }
    return ttci_fail(TTC_ERROR_NO_POINT,
                     "no feasible point was found: none that was tried met %s; if there is one, "
                     "give it with ttc_options_add_start()",
                     obstacle(sampler));
}

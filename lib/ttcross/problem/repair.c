/* Repairing a point. The described constraints say what must change; under a predicate, which says
 * nothing, the changes that the usual kinds of constraint would need are guessed in turn. */
#include "problem/repair.h"

#include <string.h>

enum {
    TRIES = 2,           /* where there is no predicate */
    WALK_PASSES = 16,    /* one try may cost as much as testing this many points, */
    WALK_STEPS = 4000,   /* and this many steps more */
    MAX_COMPENSATED = 4, /* the given changes for which a guess is made */
    RANDOM_PROBES = 8    /* the draws in search of a partner, before all are looked at */
};

#define NONE SIZE_MAX

/* A further change that may make up for a given one. */
typedef enum {
    NOTHING,
    EXCHANGE,       /* a variable that has the new value takes the old: subsets, distinct values */
    EXCHANGE_LEFT,  /* the nearest such before it does: one-hot groups */
    EXCHANGE_RIGHT, /* the nearest after it */
    PUSH_STRICTLY,  /* neighbours give way, and stay different: cut points */
    PUSH,           /* neighbours give way: monotone sequences */
    TRANSFER,       /* another variable moves as far the other way: totals */
    TRANSFER_TWICE, /* two do: capacities */
    REDRAW          /* another variable takes a random value */
} guess;

static const guess guesses[] = {NOTHING,        EXCHANGE,      PUSH_STRICTLY,  PUSH,
                                TRANSFER,       EXCHANGE_LEFT, EXCHANGE_RIGHT, REDRAW,
                                TRANSFER_TWICE, REDRAW};

void ttci_repairer_init(ttci_repairer *repairer, ttci_conflicts *walk, ttci_pool *pool)
{
    size_t dims = walk->constraints->dims;
    *repairer = (ttci_repairer){.constraints = walk->constraints, .walk = walk};
    repairer->asked = ttci_take(pool, dims, sizeof *repairer->asked);
    repairer->pinned = ttci_take(pool, dims, sizeof *repairer->pinned);
    repairer->changed = ttci_take(pool, dims, sizeof *repairer->changed);
    repairer->mattered = ttci_take(pool, dims, sizeof *repairer->mattered);
    repairer->matters = ttci_take(pool, dims, sizeof *repairer->matters);
    repairer->used = ttci_take(pool, dims, sizeof *repairer->used);
    repairer->spare = ttci_take(pool, dims, sizeof *repairer->spare);
}

/* Gives the values that a permutation lacks to the unpinned variables that repeat one. False if two
 * pinned variables are equal. */
static bool complete_permutation(ttci_repairer *repairer, ttci_range range, int32_t *point,
                                 ttci_random *random)
{
    int32_t *values = point + range.first;
    const bool *pinned = repairer->pinned + range.first;
    bool *used = repairer->used;
    memset(used, 0, range.count * sizeof *used);
    for (size_t i = 0; i < range.count; i++)
        if (pinned[i]) {
            if (used[values[i]])
                return false;
            used[values[i]] = true;
        }
    for (size_t i = 0; i < range.count; i++)
        if (!pinned[i] && used[values[i]])
            values[i] = -1;
        else
            used[values[i]] = true;
    size_t count = 0;
    for (size_t value = 0; value < range.count; value++)
        if (!used[value])
            repairer->spare[count++] = (int32_t)value;
    for (size_t i = 0; i < range.count && count > 0; i++)
        if (values[i] < 0) {
            size_t j = ttci_below(random, count);
            values[i] = repairer->spare[j];
            repairer->spare[j] = repairer->spare[--count];
        }
    return true;
}

/* Makes the point canonical, and draws the variables that have come to matter but were given no
 * value. A given change to a variable that does not matter is dropped. */
static void follow_conditions(ttci_repairer *repairer, int32_t *point, ttci_random *random)
{
    const ttci_constraints *c = repairer->constraints;
    if (c->root_count == c->dims)
        return;
    memset(repairer->matters, true, c->dims * sizeof *repairer->matters);
    for (size_t i = c->root_count; i < c->dims; i++) {
        size_t k = c->order[i];
        repairer->matters[k] = ttci_matters_given(c, point, repairer->matters, k);
        if (!repairer->matters[k]) {
            point[k] = 0;
            repairer->pinned[k] = false;
        } else if (!repairer->mattered[k] && !repairer->pinned[k]) {
            point[k] = (int32_t)ttci_below(random, (size_t)c->sizes[k]);
        }
    }
}

/* Whether a guess may change this variable. */
static bool is_free(const ttci_repairer *repairer, size_t k)
{
    const ttci_constraints *c = repairer->constraints;
    return !repairer->pinned[k] && !ttci_has_role(c->given, k, TTCI_PARENT) &&
           (c->root_count == c->dims || repairer->mattered[k]);
}

/* The value that variable `other` would take to make up for the change of k, or -1 if none. */
static int32_t compensation(const ttci_repairer *repairer, const int32_t *point, guess kind,
                            size_t k, size_t other)
{
    int64_t old = repairer->before[k], value = (int64_t)point[other] - (point[k] - old);
    int32_t size = repairer->constraints->sizes[other];
    if (kind == REDRAW)
        value = size > 1 ? 0 : -1;
    if (kind == EXCHANGE && (point[other] != point[k] || size != repairer->constraints->sizes[k]))
        return -1;
    return value >= 0 && value < size && is_free(repairer, other) ? (int32_t)value : -1;
}

/* A random variable that can make up for the change of k, or NONE. */
static size_t find_partner(ttci_repairer *repairer, const int32_t *point, guess kind, size_t k,
                           ttci_random *random)
{
    size_t dims = repairer->constraints->dims, count = 0;
    for (int probe = 0; probe < RANDOM_PROBES; probe++) {
        size_t other = ttci_below(random, dims);
        if (compensation(repairer, point, kind, k, other) >= 0)
            return other;
    }
    for (size_t other = 0; other < dims; other++)
        if (compensation(repairer, point, kind, k, other) >= 0)
            repairer->spare[count++] = (int32_t)other;
    return count ? (size_t)repairer->spare[ttci_below(random, count)] : NONE;
}

/* False if no variable can serve. */
static bool change_partner(ttci_repairer *repairer, int32_t *point, guess kind, size_t k,
                           ttci_random *random)
{
    size_t other = find_partner(repairer, point, kind, k, random);
    if (other == NONE)
        return false;
    if (kind == REDRAW) {
        int32_t value =
            (int32_t)ttci_below(random, (size_t)repairer->constraints->sizes[other] - 1);
        point[other] = value + (value >= point[other]);
    } else {
        point[other] = compensation(repairer, point, kind, k, other);
    }
    return true;
}

/* Exchanges with the nearest variable that can serve on one side of k, which is -1 or 1. */
static bool exchange_nearest(const ttci_repairer *repairer, int32_t *point, size_t k, int side)
{
    for (size_t other = k; side > 0 ? other + 1 < repairer->constraints->dims : other > 0;) {
        other = side > 0 ? other + 1 : other - 1;
        if (compensation(repairer, point, EXCHANGE, k, other) >= 0) {
            point[other] = repairer->before[k];
            return true;
        }
    }
    return false;
}

/* Moves the variables on one side of k, which is -1 or 1, so that each stays at least `gap` above
 * or below its neighbour, as it was. True if any moved. */
static bool push_side(const ttci_repairer *repairer, int32_t *point, size_t k, int side,
                      int32_t gap)
{
    const ttci_constraints *c = repairer->constraints;
    int32_t way = point[k] > repairer->before[k] ? 1 : -1;
    size_t last = k;
    while (side > 0 ? last + 1 < c->dims : last > 0) {
        size_t next = side > 0 ? last + 1 : last - 1;
        int32_t value = point[last] + way * gap;
        bool was_ahead = way * (repairer->before[next] - repairer->before[last]) >= gap;
        if (!was_ahead || !is_free(repairer, next) || value < 0 || value >= c->sizes[next] ||
            way * (point[next] - value) >= 0)
            break;
        point[next] = value;
        last = next;
    }
    return last != k;
}

/* Makes one guess for the change of k. False if it changed nothing. */
static bool make_guess(ttci_repairer *repairer, int32_t *point, guess kind, size_t k,
                       ttci_random *random)
{
    if (kind == EXCHANGE_LEFT || kind == EXCHANGE_RIGHT)
        return exchange_nearest(repairer, point, k, kind == EXCHANGE_RIGHT ? 1 : -1);
    if (kind == PUSH || kind == PUSH_STRICTLY) {
        if (repairer->constraints->sizes[k] <= 2)
            return false;
        /* Only where neighbours were equal can both sides be in the way, and one is the right one.
         */
        int side = ttci_below(random, 2) ? 1 : -1;
        return push_side(repairer, point, k, side, kind == PUSH_STRICTLY) ||
               push_side(repairer, point, k, -side, kind == PUSH_STRICTLY);
    }
    if (kind == TRANSFER_TWICE && !change_partner(repairer, point, kind, k, random))
        return false;
    return change_partner(repairer, point, kind, k, random);
}

/* One try, from the point as it was asked for. */
static bool try_repair(ttci_repairer *repairer, int32_t *point, guess kind, ttci_random *random)
{
    const ttci_constraints *c = repairer->constraints;
    for (size_t i = 0; i < repairer->changed_count; i++)
        repairer->pinned[repairer->changed[i]] = true;
    if (kind != NOTHING) {
        bool guessed = false;
        for (size_t i = 0; i < ttci_min(repairer->changed_count, MAX_COMPENSATED); i++)
            guessed |= make_guess(repairer, point, kind, repairer->changed[i], random);
        if (!guessed)
            return false;
    }
    for (size_t i = 0; i < c->given->permutation_count; i++)
        if (!complete_permutation(repairer, c->given->permutations[i], point, random))
            return false;
    follow_conditions(repairer, point, random);
    uint64_t effort = (uint64_t)WALK_PASSES * ttci_constraints_cost(c) + WALK_STEPS;
    if (!ttci_conflicts_resolve(repairer->walk, point, repairer->pinned, effort, random))
        return false;
    /* The walk may have moved a parent, and so have cleared or redrawn a changed variable. */
    for (size_t i = 0; i < repairer->changed_count; i++) {
        size_t k = repairer->changed[i];
        if (point[k] != repairer->asked[k] && (repairer->pinned[k] || ttci_matters(c, point, k)))
            return false;
    }
    return ttci_predicate_accepts(c, point);
}

bool ttci_repair(ttci_repairer *repairer, const int32_t *before, int32_t *point,
                 ttci_random *random)
{
    const ttci_constraints *c = repairer->constraints;
    repairer->before = before;
    memcpy(repairer->asked, point, c->dims * sizeof *point);
    memset(repairer->pinned, 0, c->dims * sizeof *repairer->pinned);
    repairer->changed_count = 0;
    for (size_t k = 0; k < c->dims; k++)
        if (point[k] != before[k])
            repairer->changed[repairer->changed_count++] = k;
    if (c->root_count < c->dims)
        ttci_mark_mattering(c, before, repairer->mattered);
    size_t tries = c->given->feasible ? sizeof guesses / sizeof *guesses : TRIES;
    for (size_t i = 0; i < tries; i++) {
        if (try_repair(repairer, point, c->given->feasible ? guesses[i] : NOTHING, random))
            return true;
        memcpy(point, repairer->asked, c->dims * sizeof *point);
    }
    return false;
}

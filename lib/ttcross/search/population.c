/* The univariate marginal distribution algorithm: a child takes each variable from a random parent,
 * and the best children of a generation are the parents of the next. */
#include "search/population.h"

#include "search/changes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_SIZE = 20, LARGEST_SIZE = 200 };
#define CHILDREN_PER_PARENT 4

#define STALE_GENERATIONS 6 /* without a gain in the parents' scores, after which it restarts */
#define MUTATION_CHANCE 0.4 /* of each further change of a child */
#define NOISY_URGENCY 15.0  /* With noise, no other move averages as well. */

typedef struct {
    double score;
    size_t row;
} member;

typedef struct {
    ttci_context *context;
    ttci_changer changer;
    ttci_change change;

    size_t size, child_count, parent_count; /* There are no parents in the first generation. */
    int32_t *children, *parents;            /* [size][dims] */
    member *members;                        /* [size]: the children */
    double record;                          /* the best that the median parent has scored */
    size_t stale;                           /* the generations since then */
} population;

static void *create(ttci_context *context)
{
    population *p = ttci_take(&context->pool, 1, sizeof *p);
    if (!p)
        return NULL;
    *p = (population){.context = context, .record = -INFINITY};
    p->size = ttci_min(LEAST_SIZE + context->dims, LARGEST_SIZE);
    ttci_changer_init(&p->changer, context);
    ttci_change_init(&p->change, context);
    size_t row_bytes = context->dims * sizeof *p->children;
    p->children = ttci_take(&context->pool, p->size, row_bytes);
    p->parents = ttci_take(&context->pool, p->size / CHILDREN_PER_PARENT, row_bytes);
    p->members = ttci_take(&context->pool, p->size, sizeof *p->members);
    return p;
}

static double urgency(const void *state)
{
    const population *p = state;
    return p->context->noisy ? NOISY_URGENCY : 1;
}

static const int32_t *random_parent(const population *p)
{
    return p->parents + ttci_below(p->context->random, p->parent_count) * p->context->dims;
}

/* Permutations, and the variables that decide which others matter, come from one parent. */
static void recombine(population *p, int32_t *child)
{
    ttci_context *context = p->context;
    bool box = ttci_space_is_box(context->space);
    const int32_t *first = random_parent(p);
    memcpy(child, first, context->dims * sizeof *child);
    for (size_t i = 0; i < p->changer.plain_count; i++) {
        size_t k = p->changer.plain[i];
        const int32_t *donor = random_parent(p);
        if (box || (!ttci_space_is_parent(context->space, k) &&
                    ttci_space_matters(context->space, donor, k)))
            child[k] = donor[k];
    }
    if (!box && !ttci_space_repair(context->space, first, child, context->random))
        memcpy(child, first, context->dims * sizeof *child);
}

static bool propose(void *state, ttci_trial *trial)
{
    population *p = state;
    ttci_context *context = p->context;
    if (p->parent_count == 0) {
        ttci_space_sample(context->space, context->best, context->random, trial->point);
        return true;
    }
    recombine(p, trial->point);
    while (ttci_uniform(context->random) < MUTATION_CHANCE)
        ttci_mutate(&p->changer, trial->point, &p->change);
    return true;
}

static int best_first(const void *left, const void *right)
{
    const member *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void select_parents(population *p)
{
    size_t dims = p->context->dims;
    qsort(p->members, p->size, sizeof *p->members, best_first);
    p->parent_count = p->size / CHILDREN_PER_PARENT;
    for (size_t i = 0; i < p->parent_count; i++)
        memcpy(p->parents + i * dims, p->children + p->members[i].row * dims,
               dims * sizeof *p->parents);
    p->child_count = 0;

    double median = p->members[p->parent_count / 2].score;
    p->stale = median > p->record ? 0 : p->stale + 1;
    p->record = fmax(p->record, median);
    if (p->stale >= STALE_GENERATIONS && !p->context->noisy) {
        p->parent_count = p->stale = 0;
        p->record = -INFINITY;
    }
}

/* A child that comes back late joins the generation of that time. */
static void learn(void *state, const ttci_trial *trial, double score)
{
    population *p = state;
    size_t dims = p->context->dims, row = p->child_count++;
    memcpy(p->children + row * dims, trial->point, dims * sizeof *trial->point);
    p->members[row] = (member){.score = score, .row = row};
    if (p->child_count == p->size)
        select_parents(p);
}

const ttci_move ttci_population_move = {
    .name = "population", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

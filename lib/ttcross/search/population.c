/* Breeding points by the univariate marginal distribution algorithm. A child takes each variable
 * from a random parent, and the best children of a generation are the parents of the next. */
#include "search/population.h"

#include "search/changes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A generation has LEAST_SIZE children and one more for each variable, up to LARGEST_SIZE. */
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
} population_move;

static void *create(ttci_context *context)
{
    population_move *move = ttci_take(&context->pool, 1, sizeof *move);
    if (!move)
        return NULL;
    *move = (population_move){.context = context, .record = -INFINITY};
    move->size = ttci_min(LEAST_SIZE + context->dims, LARGEST_SIZE);
    ttci_changer_init(&move->changer, context);
    ttci_change_init(&move->change, context);
    size_t row_bytes = context->dims * sizeof *move->children;
    move->children = ttci_take(&context->pool, move->size, row_bytes);
    move->parents = ttci_take(&context->pool, move->size / CHILDREN_PER_PARENT, row_bytes);
    move->members = ttci_take(&context->pool, move->size, sizeof *move->members);
    return move;
}

static double urgency(const void *state)
{
    const population_move *move = state;
    return move->context->noisy ? NOISY_URGENCY : 1;
}

static const int32_t *random_parent(const population_move *move)
{
    return move->parents +
           ttci_below(move->context->random, move->parent_count) * move->context->dims;
}

/* Permutations, and the variables that decide which others matter, come from one parent. */
static void recombine(population_move *move, int32_t *child)
{
    ttci_context *context = move->context;
    bool box = ttci_space_is_box(context->space);
    const int32_t *first = random_parent(move);
    memcpy(child, first, context->dims * sizeof *child);
    for (size_t i = 0; i < move->changer.plain_count; i++) {
        size_t k = move->changer.plain[i];
        const int32_t *donor = random_parent(move);
        if (box || (!ttci_space_is_parent(context->space, k) &&
                    ttci_space_matters(context->space, donor, k)))
            child[k] = donor[k];
    }
    if (!box && !ttci_space_repair(context->space, first, child, context->random))
        memcpy(child, first, context->dims * sizeof *child);
}

static bool propose(void *state, ttci_trial *trial)
{
    population_move *move = state;
    ttci_context *context = move->context;
    if (move->parent_count == 0) {
        ttci_space_sample(context->space, context->best, context->random, trial->point);
        return true;
    }
    recombine(move, trial->point);
    while (ttci_uniform(context->random) < MUTATION_CHANCE)
        ttci_mutate(&move->changer, trial->point, &move->change);
    return true;
}

static int best_first(const void *left, const void *right)
{
    const member *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void select_parents(population_move *move)
{
    size_t dims = move->context->dims;
    qsort(move->members, move->size, sizeof *move->members, best_first);
    move->parent_count = move->size / CHILDREN_PER_PARENT;
    for (size_t i = 0; i < move->parent_count; i++)
        memcpy(move->parents + i * dims, move->children + move->members[i].row * dims,
               dims * sizeof *move->parents);
    move->child_count = 0;

    double median = move->members[move->parent_count / 2].score;
    move->stale = median > move->record ? 0 : move->stale + 1;
    move->record = fmax(move->record, median);
    if (move->stale >= STALE_GENERATIONS && !move->context->noisy) {
        move->parent_count = move->stale = 0;
        move->record = -INFINITY;
    }
}

/* A child that comes back late joins the generation of that time. */
static void learn(void *state, const ttci_trial *trial, double score)
{
    population_move *move = state;
    size_t dims = move->context->dims, row = move->child_count++;
    memcpy(move->children + row * dims, trial->point, dims * sizeof *trial->point);
    move->members[row] = (member){.score = score, .row = row};
    if (move->child_count == move->size)
        select_parents(move);
}

const ttci_move ttci_population_move = {
    .name = "population", .create = create, .urgency = urgency, .propose = propose, .learn = learn};

/* The space of a problem: it owns the parts that do the work, and takes short cuts for a box. */
#include "problem/space.h"

#include "base/error.h"
#include "problem/sample.h"

/* The steps after which a listing that has found nothing gives way. */
enum { LISTING_EFFORT = 1000000 };

struct ttci_space {
    ttci_pool pool;
    bool is_box;
    double size;
    ttci_constraints constraints;
    ttci_backtrack listing;
    ttci_conflicts walk; /* a box needs none of these three */
    ttci_repairer repairer;
    ttci_sampler sampler;
};

/* The product of the numbers of values that propagation leaves, with n! for a permutation. */
static double bound_size(const ttci_space *space)
{
    double size = 1;
    for (size_t k = 0; k < space->constraints.dims; k++) {
        ttci_range permutation = space->constraints.permutations[k];
        if (permutation.count)
            size *= (double)(k - permutation.first + 1);
        else
            size *= space->listing.upper[k] - space->listing.lower[k] + 1;
    }
    return size;
}

static ttc_status init(ttci_space *space, const ttc_problem *problem)
{
    space->is_box = ttci_problem_is_box(problem);
    ttc_status status = ttci_constraints_init(&space->constraints, problem, &space->pool);
    if (status)
        return status;
    status = ttci_backtrack_init(&space->listing, &space->constraints, &space->pool);
    if (status)
        return status;
    space->size = bound_size(space);
    if (space->is_box)
        return TTC_OK;
    ttci_conflicts_init(&space->walk, &space->constraints, &space->pool);
    ttci_repairer_init(&space->repairer, &space->walk, &space->pool);
    return ttci_sampler_init(&space->sampler, &space->repairer, &space->pool);
}

ttc_status ttci_space_create(const ttc_problem *problem, ttci_space **out)
{
    *out = NULL;
    ttci_pool pool = {0};
    ttci_space *space = ttci_take(&pool, 1, sizeof *space);
    if (!space)
        return ttci_no_memory();
    space->pool = pool;
    ttc_status status = init(space, problem);
    if (status) {
        ttci_space_destroy(space);
        return status;
    }
    *out = space;
    return TTC_OK;
}

void ttci_space_destroy(ttci_space *space)
{
    if (space)
        ttci_pool_free(&space->pool);
}

bool ttci_space_is_box(const ttci_space *space) { return space->is_box; }
double ttci_space_size(const ttci_space *space) { return space->size; }

bool ttci_space_is_ordered(const ttci_space *space, size_t variable)
{
    return !ttci_has_role(space->constraints.given, variable, TTCI_UNORDERED | TTCI_PERMUTED);
}

ttci_range ttci_space_permutation(const ttci_space *space, size_t variable)
{
    return space->constraints.permutations[variable];
}

bool ttci_space_matters(const ttci_space *space, const int32_t *point, size_t variable)
{
    return space->is_box || ttci_matters(&space->constraints, point, variable);
}

bool ttci_space_is_parent(const ttci_space *space, size_t variable)
{
    return ttci_is_parent(&space->constraints, variable);
}

void ttci_space_canonicalise(const ttci_space *space, int32_t *point)
{
    ttci_canonicalise(&space->constraints, point);
}

bool ttci_space_allows(ttci_space *space, const int32_t *point)
{
    return space->is_box || ttci_meets(&space->constraints, point);
}

ttc_status ttci_space_check(ttci_space *space, const int32_t *point, const char *name)
{
    return ttci_check_meets(&space->constraints, point, name);
}

bool ttci_space_repair(ttci_space *space, const int32_t *before, int32_t *point,
                       ttci_random *random)
{
    return space->is_box || ttci_repair(&space->repairer, before, point, random);
}

ttc_status ttci_space_find(ttci_space *space, ttci_random *random, int32_t *point)
{
    if (!space->is_box)
        return ttci_sampler_find(&space->sampler, random, point);
    ttci_random_index(random, space->constraints.dims, space->constraints.sizes, point);
    return TTC_OK;
}

void ttci_space_sample(ttci_space *space, const int32_t *known, ttci_random *random, int32_t *point)
{
    if (space->is_box)
        ttci_random_index(random, space->constraints.dims, space->constraints.sizes, point);
    else
        ttci_sampler_draw(&space->sampler, known, random, point);
}

ttci_listing ttci_space_list_next(ttci_space *space, int32_t *point)
{
    /* Without a predicate or a linear constraint there are no dead ends, so nothing stalls. */
    const ttci_description *d = space->constraints.given;
    uint64_t effort = d->feasible || d->linear_count ? LISTING_EFFORT : UINT64_MAX / 2;
    ttci_tree_outcome outcome = ttci_backtrack_next(&space->listing, NULL, effort, point);
    if (outcome == TTCI_TREE_PAUSED)
        return TTCI_LIST_STALLED;
    return outcome == TTCI_TREE_POINT ? TTCI_LISTED : TTCI_LIST_ENDED;
}

/* Indexing a description, and testing points against it. */
#include "problem/constraints.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <string.h>

#define NONE SIZE_MAX

/* A counting sort of the conditions by variable. */
static void sort_conditions(ttci_constraints *c)
{
    const ttci_description *d = c->given;
    for (size_t i = 0; i < d->condition_count; i++)
        c->condition_starts[d->conditions[i].variable]++;
    for (size_t k = 0; k < c->dims; k++)
        c->condition_starts[k + 1] += c->condition_starts[k];
    for (size_t i = d->condition_count; i-- > 0;)
        c->conditions[--c->condition_starts[d->conditions[i].variable]] = d->conditions[i];
}

/* A topological sort, by depth-first search from each variable towards its parents. `path` holds,
 * for each variable on the way, the position of the condition that is being followed. */
static ttc_status order_variables(ttci_constraints *c, size_t *path)
{
    bool *entered = c->seen, *placed = c->marks;
    size_t count = 0;
    for (size_t k = 0; k < c->dims; k++)
        if (!ttci_has_role(c->given, k, TTCI_CONDITIONAL)) {
            placed[k] = true;
            c->order[count++] = k;
        }
    c->root_count = count;
    for (size_t k = 0; k < c->dims; k++) {
        size_t depth = 0;
        if (!placed[k]) {
            entered[k] = true;
            path[depth++] = c->condition_starts[k];
        }
        while (depth > 0) {
            ttci_condition link = c->conditions[path[depth - 1]];
            if (!placed[link.parent]) {
                if (entered[link.parent])
                    return ttci_invalid("the conditions form a circle: variable %zu depends on "
                                        "variable %zu, which in turn depends on it",
                                        link.variable, link.parent);
                entered[link.parent] = true;
                path[depth++] = c->condition_starts[link.parent];
            } else if (++path[depth - 1] == c->condition_starts[link.variable + 1]) {
                placed[link.variable] = true;
                c->order[count++] = link.variable;
                depth--;
            }
        }
    }
    return TTC_OK;
}

ttc_status ttci_constraints_init(ttci_constraints *c, const ttc_problem *problem, ttci_pool *pool)
{
    const ttci_description *d = &problem->description;
    size_t dims = problem->dims;
    *c = (ttci_constraints){.given = d, .dims = dims, .sizes = problem->sizes};
    c->permutations = ttci_take(pool, dims, sizeof *c->permutations);
    c->conditions = ttci_take(pool, d->condition_count, sizeof *c->conditions);
    c->condition_starts = ttci_take(pool, dims + 1, sizeof *c->condition_starts);
    c->order = ttci_take(pool, dims, sizeof *c->order);
    c->seen = ttci_take(pool, dims, sizeof *c->seen);
    c->marks = ttci_take(pool, dims, sizeof *c->marks);
    size_t *path = ttci_take(pool, d->condition_count, sizeof *path);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t i = 0; i < d->permutation_count; i++)
        for (size_t j = 0; j < d->permutations[i].count; j++)
            c->permutations[d->permutations[i].first + j] = d->permutations[i];
    sort_conditions(c);
    ttc_status status = order_variables(c, path);
    if (status)
        return status;
    return ttci_sparse_matrix_init(&c->matrix, problem, pool);
}

size_t ttci_constraints_cost(const ttci_constraints *c)
{
    return c->dims + c->matrix.row_count + c->matrix.term_count + c->given->condition_count;
}

bool ttci_matters_given(const ttci_constraints *c, const int32_t *point, const bool *matters,
                        size_t variable)
{
    size_t first = c->condition_starts[variable], end = c->condition_starts[variable + 1];
    for (size_t i = first; i < end; i++) {
        const ttci_condition *link = &c->conditions[i];
        if (point[link->parent] == link->value && matters[link->parent])
            return true;
    }
    return first == end;
}

void ttci_mark_mattering(const ttci_constraints *c, const int32_t *point, bool *matters)
{
    memset(matters, true, c->dims * sizeof *matters);
    for (size_t i = c->root_count; i < c->dims; i++)
        matters[c->order[i]] = ttci_matters_given(c, point, matters, c->order[i]);
}

bool ttci_matters(const ttci_constraints *c, const int32_t *point, size_t variable)
{
    /* While just one parent has a listed value, the answer is that parent's. */
    while (ttci_has_role(c->given, variable, TTCI_CONDITIONAL)) {
        size_t parent = NONE;
        for (size_t i = c->condition_starts[variable]; i < c->condition_starts[variable + 1]; i++) {
            const ttci_condition *link = &c->conditions[i];
            if (point[link->parent] != link->value)
                continue;
            if (parent != NONE) {
                ttci_mark_mattering(c, point, c->marks);
                return c->marks[variable];
            }
            parent = link->parent;
        }
        if (parent == NONE)
            return false;
        variable = parent;
    }
    return true;
}

void ttci_canonicalise(const ttci_constraints *c, int32_t *point)
{
    if (c->root_count == c->dims)
        return;
    ttci_mark_mattering(c, point, c->marks);
    for (size_t i = c->root_count; i < c->dims; i++)
        if (!c->marks[c->order[i]])
            point[c->order[i]] = 0;
}

/* A variable that repeats an earlier value of its permutation, or NONE. */
static size_t find_repeat(const ttci_constraints *c, const int32_t *point)
{
    for (size_t i = 0; i < c->given->permutation_count; i++) {
        ttci_range range = c->given->permutations[i];
        memset(c->seen, 0, range.count * sizeof *c->seen);
        for (size_t k = range.first; k < range.first + range.count; k++) {
            if (c->seen[point[k]])
                return k;
            c->seen[point[k]] = true;
        }
    }
    return NONE;
}

/* A linear constraint that the point breaks, or NONE. */
static size_t find_broken_row(const ttci_constraints *c, const int32_t *point)
{
    for (size_t r = 0; r < c->matrix.row_count; r++) {
        const ttci_row *row = &c->matrix.rows[r];
        if (ttci_excess(row, ttci_terms_sum(row->terms, row->count, point)) != 0)
            return r;
    }
    return NONE;
}

bool ttci_predicate_accepts(const ttci_constraints *c, const int32_t *point)
{
    const ttci_description *d = c->given;
    if (!d->feasible)
        return true;
    int answer;
    TTCI_CALL_HOST(answer = d->feasible(point, c->dims, d->feasible_user));
    return answer != 0;
}

bool ttci_meets(const ttci_constraints *c, const int32_t *point)
{
    return find_repeat(c, point) == NONE && find_broken_row(c, point) == NONE &&
           ttci_predicate_accepts(c, point);
}

ttc_status ttci_check_meets(const ttci_constraints *c, const int32_t *point, const char *name)
{
    size_t k = find_repeat(c, point);
    if (k != NONE)
        return ttci_invalid("%s breaks the permutation that starts at variable %zu: variable %zu "
                            "repeats the value %d",
                            name, c->permutations[k].first, k, point[k]);
    size_t r = find_broken_row(c, point);
    if (r != NONE) {
        const ttci_linear *given = &c->given->linears[r];
        double sum =
            given->count ? ttci_terms_sum(c->given->terms + given->first, given->count, point) : 0;
        return ttci_invalid(
            "%s breaks linear constraint %zu: its sum is %.15g, not from %.15g to %.15g", name, r,
            sum, given->low, given->high);
    }
    if (!ttci_predicate_accepts(c, point))
        return ttci_invalid("%s is refused by the feasibility predicate", name);
    return TTC_OK;
}

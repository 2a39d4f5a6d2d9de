/* Checks and draws the points of an instance, and describes its space to the library. */
#include "space_instance.h"

#include "measure.h"

#include <math.h>

bool instance_matters(const instance *p, const int32_t *x, int k)
{
    for (; p->conditional[k]; k = p->parent[k])
        if (x[p->parent[k]] != p->parent_value[k])
            return false;
    return true;
}

static bool meets(const linear_constraint *constraint, int dims, const int32_t *x)
{
    double sum = 0;
    for (int k = 0; k < dims; k++)
        sum += constraint->coefficients[k] * x[k];
    return constraint->low <= sum && sum <= constraint->high;
}

bool instance_allows(const instance *p, const int32_t *x)
{
    for (int i = 0; i < p->linear_count; i++)
        if (!meets(&p->linear[i], p->dims, x))
            return false;
    bool taken[MAX_DIMS] = {false};
    int sum = 0;
    for (int k = 0; k < p->dims; k++) {
        if (x[k] < 0 || x[k] >= p->sizes[k] || (x[k] && !instance_matters(p, x, k)))
            return false;
        if (p->increasing && k > 0 && x[k] <= x[k - 1])
            return false;
        if (k < p->permuted) {
            if (taken[x[k]])
                return false;
            taken[x[k]] = true;
        }
        sum += x[k];
    }
    return !p->subset_size || sum == p->subset_size;
}

/* Marks `wanted` of `count` places with 1, and the others with 0. */
static void draw_subset(ttci_random *random, int count, int wanted, int32_t *marks)
{
    for (int i = 0; i < count; i++) {
        marks[i] = ttci_below(random, (size_t)(count - i)) < (size_t)wanted;
        wanted -= marks[i];
    }
}

/* Draws a point that meets all but the linear constraints. */
static void draw_candidate(const instance *p, ttci_random *random, int32_t *x)
{
    if (p->subset_size) {
        draw_subset(random, p->dims, p->subset_size, x);
        return;
    }
    if (p->increasing) {
        int32_t marks[MAX_DIMS];
        draw_subset(random, p->sizes[0], p->dims, marks);
        for (int32_t value = 0; value < p->sizes[0]; value++)
            if (marks[value])
                *x++ = value;
        return;
    }
    size_t order[MAX_DIMS] = {0};
    ttci_permutation(random, order, (size_t)p->permuted);
    for (int k = 0; k < p->dims; k++) {
        if (k < p->permuted)
            x[k] = (int32_t)order[k];
        else if (instance_matters(p, x, k))
            x[k] = (int32_t)ttci_below(random, (size_t)p->sizes[k]);
        else
            x[k] = 0;
    }
}

void instance_draw(const instance *p, ttci_random *random, int32_t *x)
{
    do
        draw_candidate(p, random, x);
    while (!instance_allows(p, x));
}

static double objective(const int32_t *x, size_t dims, void *user)
{
    (void)dims;
    const instance *p = user;
    if (!instance_allows(p, x)) {
        fputs("the objective was given a forbidden point\n", stderr);
        exit(1);
    }
    return p->value(p, x);
}

static int predicate(const int32_t *x, size_t dims, void *user)
{
    (void)dims;
    return instance_allows(user, x);
}

ttc_problem *instance_describe(instance *p)
{
    ttc_problem *problem;
    must(ttc_problem_create((size_t)p->dims, p->sizes, objective, p, &problem));
    if (p->permuted)
        must(ttc_problem_add_permutation(problem, 0, (size_t)p->permuted));
    for (int i = 0; i < p->linear_count; i++)
        must(ttc_problem_add_linear(problem, p->linear[i].coefficients, p->linear[i].low,
                                    p->linear[i].high));
    if (p->by_predicate) {
        must(ttc_problem_set_feasible(problem, predicate));
    } else if (p->subset_size) {
        double ones[MAX_DIMS];
        for (int k = 0; k < p->dims; k++)
            ones[k] = 1;
        must(ttc_problem_add_linear(problem, ones, p->subset_size, p->subset_size));
    }
    for (int k = 0; k < p->dims; k++) {
        if (p->unordered[k])
            must(ttc_problem_set_unordered(problem, (size_t)k));
        if (p->conditional[k])
            must(ttc_problem_add_condition(problem, (size_t)k, (size_t)p->parent[k],
                                           p->parent_value[k]));
        if (p->increasing && k > 0) {
            double difference[MAX_DIMS] = {0};
            difference[k] = 1;
            difference[k - 1] = -1;
            must(ttc_problem_add_linear(problem, difference, 1, INFINITY));
        }
    }
    return problem;
}

/* Recording the description of a space, with the checks that each statement allows by itself. */
#include "problem/description.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool reserve_roles(ttci_description *d, size_t dims)
{
    if (!d->roles)
        d->roles = calloc(dims, sizeof *d->roles);
    return d->roles != NULL;
}

static ttc_status check_variable(const char *name, size_t variable, size_t dims)
{
    if (variable >= dims)
        return ttci_invalid("argument '%s' is %zu, but the variables are 0 to %zu", name, variable,
                            dims - 1);
    return TTC_OK;
}

static ttc_status check_bounds(double low, double high)
{
    if (isnan(low) || isnan(high))
        return ttci_invalid("the bound '%s' of the linear constraint is NaN",
                            isnan(low) ? "low" : "high");
    if (low > high)
        return ttci_invalid("the linear constraint cannot be met: 'low' is %g, above 'high', %g",
                            low, high);
    if (low == INFINITY || high == -INFINITY)
        return ttci_invalid("the linear constraint cannot be met: 'low' and 'high' are both %g",
                            low);
    return TTC_OK;
}

ttc_status ttci_describe_linear(ttci_description *d, size_t dims, const int32_t *sizes,
                                const double *coefficients, double low, double high)
{
    if (!coefficients)
        return ttci_null("coefficients");
    ttc_status status = check_bounds(low, high);
    if (status)
        return status;
    size_t count = 0;
    for (size_t k = 0; k < dims; k++) {
        if (!isfinite(coefficients[k]))
            return ttci_invalid("argument 'coefficients[%zu]' is %g; it must be finite", k,
                                coefficients[k]);
        count += coefficients[k] != 0 && sizes[k] > 1;
    }
    if (!ttci_reserve(&d->terms, &d->term_capacity, d->term_count + count, sizeof *d->terms) ||
        !ttci_reserve(&d->linears, &d->linear_capacity, d->linear_count + 1, sizeof *d->linears))
        return ttci_no_memory();
    d->linears[d->linear_count++] = (ttci_linear){d->term_count, count, low, high};
    for (size_t k = 0; k < dims; k++)
        if (coefficients[k] != 0 && sizes[k] > 1)
            d->terms[d->term_count++] = (ttci_term){k, coefficients[k]};
    return TTC_OK;
}

ttc_status ttci_describe_permutation(ttci_description *d, size_t dims, const int32_t *sizes,
                                     ttci_range range)
{
    ttc_status status = check_variable("first", range.first, dims);
    if (status)
        return status;
    if (range.count == 0 || range.count > dims - range.first)
        return ttci_invalid("argument 'count' is %zu; a permutation that starts at variable %zu "
                            "can have from 1 to %zu variables",
                            range.count, range.first, dims - range.first);
    for (size_t k = range.first; k < range.first + range.count; k++) {
        if ((size_t)sizes[k] != range.count)
            return ttci_invalid("variable %zu has size %d, but in a permutation of %zu variables "
                                "each must have size %zu",
                                k, sizes[k], range.count, range.count);
        if (ttci_has_role(d, k, TTCI_PERMUTED))
            return ttci_invalid("the permutations overlap: variable %zu is in one already", k);
        if (ttci_has_role(d, k, TTCI_CONDITIONAL))
            return ttci_invalid("variable %zu has a condition, so it cannot be in a permutation",
                                k);
    }
    if (!reserve_roles(d, dims) || !ttci_reserve(&d->permutations, &d->permutation_capacity,
                                                 d->permutation_count + 1, sizeof range))
        return ttci_no_memory();
    d->permutations[d->permutation_count++] = range;
    for (size_t k = range.first; k < range.first + range.count; k++)
        d->roles[k] |= TTCI_PERMUTED;
    return TTC_OK;
}

ttc_status ttci_describe_condition(ttci_description *d, size_t dims, const int32_t *sizes,
                                   ttci_condition condition)
{
    size_t variable = condition.variable, parent = condition.parent;
    ttc_status status = check_variable("variable", variable, dims);
    if (status)
        return status;
    status = check_variable("parent", parent, dims);
    if (status)
        return status;
    if (variable == parent)
        return ttci_invalid("the condition forms a circle: variable %zu is its own parent", parent);
    if (condition.value < 0 || condition.value >= sizes[parent])
        return ttci_invalid("argument 'value' is %d, but the parent, variable %zu, takes 0 to %d",
                            condition.value, parent, sizes[parent] - 1);
    if (ttci_has_role(d, variable, TTCI_PERMUTED))
        return ttci_invalid("variable %zu is in a permutation, so it cannot have a condition",
                            variable);
    if (!reserve_roles(d, dims) || !ttci_reserve(&d->conditions, &d->condition_capacity,
                                                 d->condition_count + 1, sizeof condition))
        return ttci_no_memory();
    d->conditions[d->condition_count++] = condition;
    d->roles[variable] |= TTCI_CONDITIONAL;
    d->roles[parent] |= TTCI_PARENT;
    return TTC_OK;
}

ttc_status ttci_describe_unordered(ttci_description *d, size_t dims, size_t variable)
{
    ttc_status status = check_variable("variable", variable, dims);
    if (status)
        return status;
    if (!reserve_roles(d, dims))
        return ttci_no_memory();
    d->roles[variable] |= TTCI_UNORDERED;
    return TTC_OK;
}

/* A copy of an array, or NULL if it is empty. Sets `*failed` if memory runs out. */
static void *duplicate(const void *array, size_t count, size_t size, bool *failed)
{
    if (count == 0)
        return NULL;
    void *copy = malloc(count * size);
    if (!copy) {
        *failed = true;
        return NULL;
    }
    return memcpy(copy, array, count * size);
}

ttc_status ttci_description_copy(ttci_description *d, const ttci_description *source, size_t dims)
{
    ttci_description copy = *source;
    bool failed = false;
    copy.roles = duplicate(copy.roles, copy.roles ? dims : 0, sizeof *copy.roles, &failed);
    copy.terms = duplicate(copy.terms, copy.term_count, sizeof *copy.terms, &failed);
    copy.linears = duplicate(copy.linears, copy.linear_count, sizeof *copy.linears, &failed);
    copy.permutations =
        duplicate(copy.permutations, copy.permutation_count, sizeof *copy.permutations, &failed);
    copy.conditions =
        duplicate(copy.conditions, copy.condition_count, sizeof *copy.conditions, &failed);
    if (failed) {
        ttci_description_free(&copy);
        return ttci_no_memory();
    }
    copy.term_capacity = copy.term_count;
    copy.linear_capacity = copy.linear_count;
    copy.permutation_capacity = copy.permutation_count;
    copy.condition_capacity = copy.condition_count;
    ttci_description_free(d);
    *d = copy;
    return TTC_OK;
}

void ttci_description_free(ttci_description *d)
{
    free(d->roles);
    free(d->terms);
    free(d->linears);
    free(d->permutations);
    free(d->conditions);
}

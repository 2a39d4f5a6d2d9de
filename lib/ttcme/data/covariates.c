/* Giving data their covariates. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/data.h"

#include <math.h>
#include <string.h>

static ttc_status check_values(const char *name, const double *values, size_t count)
{
    if (!name)
        return ttci_null("name");
    if (!values)
        return ttci_null("values");
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values[i]) <= TTMI_MAX_COVARIATE))
            return ttci_invalid("value %zu of the covariate '%.200s' is %g; it must lie between "
                                "-1e100 and 1e100",
                                i, name, values[i]);
    return TTC_OK;
}

/* The covariate with this name, which is added if it is new; NULL if the pool has failed, or memory
 * runs out now. The pool is left usable. */
static ttmi_covariate *find_or_add(ttcme_data *data, const char *name)
{
    size_t number = 0;
    while (number < data->covariate_count && strcmp(data->covariates[number].name, name) != 0)
        number++;
    bool is_new = number == data->covariate_count;
    const char *copy = is_new ? ttci_take_text(&data->pool, name) : NULL;
    bool failed = data->pool.failed;
    data->pool.failed = false;
    if (failed || !ttci_reserve(&data->covariates, &data->covariate_capacity, number + 1,
                                sizeof *data->covariates))
        return NULL;
    if (is_new)
        data->covariates[data->covariate_count++] = (ttmi_covariate){.name = copy};
    return &data->covariates[number];
}

ttc_status ttcme_data_set_covariate(ttcme_data *data, const char *name, const double *values)
{
    TTCI_GUARD_FLOATING();
    if (!data)
        return ttci_null("data");
    ttc_status status = check_values(name, values, data->nodes);
    if (status)
        return status;
    const double *copy = ttci_take_copy(&data->pool, values, data->nodes, sizeof *values);
    ttmi_covariate *covariate = find_or_add(data, name);
    if (!covariate)
        return ttci_no_memory();
    covariate->constant = copy;
    covariate->constant_count = data->nodes;
    return TTC_OK;
}

ttc_status ttcme_data_set_series_covariate(ttcme_data *data, size_t group, size_t series,
                                           const char *name, const double *values)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttmi_check_series(data, group, series);
    if (status)
        return status;
    ttmi_series *owner = &data->groups[group].series[series];
    size_t count = owner->length * data->groups[group].nodes;
    status = check_values(name, values, count);
    if (status)
        return status;
    const double *copy = ttci_take_copy(&data->pool, values, count, sizeof *values);
    ttmi_series_values *entry = ttci_take(&data->pool, 1, sizeof *entry);
    const ttmi_covariate *covariate = find_or_add(data, name);
    if (!covariate || !entry)
        return ttci_no_memory();
    *entry = (ttmi_series_values){.covariate = (size_t)(covariate - data->covariates),
                                  .values = copy,
                                  .earlier = owner->given};
    owner->given = entry;
    return TTC_OK;
}

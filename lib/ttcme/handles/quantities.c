/* Reading a result's quantities by name. */
#include "base/platform/floating.h"
#include "handles/result.h"

#include <math.h>
#include <string.h>

static bool has_parameter(const ttcme_result *r, size_t parameter)
{
    return parameter >= TTMI_RATES || ttmi_has_rate(&r->model, (ttcme_rate)parameter);
}

/* The parameter that is the i-th quantity, or TTMI_MAX_PARAMETERS. */
static size_t parameter_at(const ttcme_result *r, size_t i)
{
    for (size_t parameter = 0; r && parameter < ttmi_parameter_count(&r->model); parameter++)
        if (has_parameter(r, parameter) && i-- == 0)
            return parameter;
    return TTMI_MAX_PARAMETERS;
}

size_t ttcme_result_quantity_count(const ttcme_result *r)
{
    size_t count = 0;
    while (parameter_at(r, count) < TTMI_MAX_PARAMETERS)
        count++;
    return count;
}

const char *ttcme_result_quantity_name(const ttcme_result *r, size_t i)
{
    size_t parameter = parameter_at(r, i);
    return parameter < TTMI_MAX_PARAMETERS ? r->names[parameter] : NULL;
}

ttcme_quantity_kind ttcme_result_quantity_kind(const ttcme_result *r, size_t i)
{
    size_t parameter = parameter_at(r, i);
    if (parameter < TTMI_RATES)
        return TTCME_QUANTITY_RATE;
    return parameter < TTMI_FIRST_EFFECT ? TTCME_QUANTITY_TEST : TTCME_QUANTITY_EFFECT;
}

double ttcme_result_quantity(const ttcme_result *r, const char *name, ttcme_statistic statistic)
{
    TTCI_GUARD_FLOATING();
    for (size_t i = 0; r && name && i < ttmi_parameter_count(&r->model); i++) {
        if (!has_parameter(r, i) || strcmp(r->names[i], name) != 0)
            continue;
        if (statistic == TTCME_STATISTIC_VALUE)
            return r->model.parameters[i];
        if (statistic == TTCME_STATISTIC_ERROR)
            return r->errors[i];
    }
    return NAN;
}

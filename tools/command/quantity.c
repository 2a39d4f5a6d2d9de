/* What a result says of one quantity, such as a rate. */
#include "quantity.h"

#include "model.h"

#include <math.h>
#include <string.h>

static bool is_given(const request *req, ttcme_quantity_kind kind, const char *name)
{
    if (kind == TTCME_QUANTITY_EFFECT)
        return is_effect_given(req, name);
    if (kind == TTCME_QUANTITY_TEST)
        return !isnan(strcmp(name, "sensitivity") == 0 ? req->sensitivity : req->specificity);
    if (kind == TTCME_QUANTITY_DERIVED)
        return strcmp(name, "duration") == 0 && !isnan(req->rates[TTCME_RATE_GAMMA]);
    for (int rate = 0; rate < RATE_COUNT; rate++)
        if (strcmp(name, rate_names[rate]) == 0)
            return !isnan(req->rates[rate]);
    return false;
}

quantity quantity_at(const outcome *run, size_t i)
{
    const ttcme_result *result = run->result;
    const char *name = ttcme_result_quantity_name(result, i);
    ttcme_quantity_kind kind = ttcme_result_quantity_kind(result, i);
    return (quantity){
        .name = name,
        .kind = kind,
        .given = is_given(run->request, kind, name),
        .value = ttcme_result_quantity(result, name, TTCME_STATISTIC_VALUE),
        .error = ttcme_result_quantity(result, name, TTCME_STATISTIC_ERROR),
        .low = ttcme_result_quantity(result, name, TTCME_STATISTIC_LOW),
        .high = ttcme_result_quantity(result, name, TTCME_STATISTIC_HIGH),
        .rhat = ttcme_result_quantity(result, name, TTCME_STATISTIC_RHAT),
        .effective_draws = ttcme_result_quantity(result, name, TTCME_STATISTIC_EFFECTIVE_DRAWS),
    };
}

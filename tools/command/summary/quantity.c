/* What a result says of one quantity, such as a rate. */
#include "summary/quantity.h"

#include "front/model.h"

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

quantity quantity_named(const outcome *run, const char *name)
{
    for (size_t i = 0; i < ttcme_result_quantity_count(run->result); i++)
        if (strcmp(ttcme_result_quantity_name(run->result, i), name) == 0)
            return quantity_at(run, i);
    return (quantity){
        .value = NAN, .error = NAN, .low = NAN, .high = NAN, .rhat = NAN, .effective_draws = NAN};
}

quantity mean_time_of(const quantity *rate)
{
    quantity time = *rate;
    time.kind = TTCME_QUANTITY_DERIVED;
    time.value = 1 / rate->value;
    time.error = rate->error * time.value * time.value;
    time.low = 1 / rate->high;
    time.high = 1 / rate->low;
    return time;
}

quantity hazard_ratio_of(const quantity *effect)
{
    quantity ratio = *effect;
    ratio.kind = TTCME_QUANTITY_DERIVED;
    ratio.value = exp(effect->value);
    ratio.error = effect->error * ratio.value;
    ratio.low = exp(effect->low);
    ratio.high = exp(effect->high);
    return ratio;
}

bool is_share(const quantity *q)
{
    return q->kind == TTCME_QUANTITY_TEST || strcmp(q->name, "transmitted") == 0 ||
           strcmp(q->name, "first_infected") == 0;
}

bool is_perfect_test(const quantity *q)
{
    return q->kind == TTCME_QUANTITY_TEST && q->given && q->value == 1;
}

/* Reading a result's quantities: its parameters, and then those that follow from them. */
#include "base/platform/floating.h"
#include "handles/result.h"
#include "model/scales.h"

#include <math.h>
#include <string.h>

enum { NO_SLOT = TTMI_SLOTS };

/* NULL unless the quantity was sampled. */
static const ttmi_marginal *marginal_of(const ttcme_result *r, size_t slot)
{
    return ttcme_result_draw_count(r) > 0 && r->summary->marginals[slot].draws
               ? &r->summary->marginals[slot]
               : NULL;
}

static bool has_slot(const ttcme_result *r, size_t slot)
{
    if (slot == TTMI_DURATION)
        return ttmi_has_rate(&r->model, TTCME_RATE_GAMMA);
    if (slot > TTMI_DURATION)
        return marginal_of(r, slot);
    if (ttmi_is_rate(slot))
        return ttmi_has_rate(&r->model, (ttcme_rate)slot);
    return slot < ttmi_parameter_count(&r->model);
}

static const char *name_of(const ttcme_result *r, size_t slot)
{
    static const char *const derived[TTMI_SLOTS - TTMI_DURATION] = {
        "duration", "transmitted", "links", "degree_spread", "first_infected"};
    return slot >= TTMI_DURATION ? derived[slot - TTMI_DURATION] : r->names[slot];
}

/* The slot of the i-th quantity. */
static size_t slot_at(const ttcme_result *r, size_t i)
{
    for (size_t slot = 0; r && slot < NO_SLOT; slot++)
        if (has_slot(r, slot) && i-- == 0)
            return slot;
    return NO_SLOT;
}

static size_t slot_named(const ttcme_result *r, const char *name)
{
    for (size_t slot = 0; r && name && slot < NO_SLOT; slot++)
        if (has_slot(r, slot) && strcmp(name_of(r, slot), name) == 0)
            return slot;
    return NO_SLOT;
}

static double of_parameter(const ttcme_result *r, size_t parameter, ttcme_statistic statistic)
{
    const ttmi_uncertainty *uncertainty = &r->uncertainties[parameter];
    switch (statistic) {
    case TTCME_STATISTIC_VALUE:
        return uncertainty->standing == TTMI_UNTOUCHED ? NAN : r->model.parameters[parameter];
    case TTCME_STATISTIC_ERROR:
        return uncertainty->error;
    case TTCME_STATISTIC_LOW:
        return uncertainty->low;
    case TTCME_STATISTIC_HIGH:
        return uncertainty->high;
    default:
        return NAN;
    }
}

static double of_duration(const ttcme_result *r, ttcme_statistic statistic)
{
    const ttmi_uncertainty *uncertainty = &r->uncertainties[TTCME_RATE_GAMMA];
    double gamma = of_parameter(r, TTCME_RATE_GAMMA, TTCME_STATISTIC_VALUE);
    switch (statistic) {
    case TTCME_STATISTIC_VALUE:
        return 1 / gamma;
    case TTCME_STATISTIC_ERROR:
        return uncertainty->error / gamma / gamma;
    case TTCME_STATISTIC_LOW:
        return 1 / uncertainty->high;
    case TTCME_STATISTIC_HIGH:
        return 1 / uncertainty->low;
    default:
        return NAN;
    }
}

static double of_slot(const ttcme_result *r, size_t slot, ttcme_statistic statistic)
{
    const ttmi_marginal *marginal = marginal_of(r, slot);
    if (marginal)
        return (unsigned)statistic < TTMI_STATISTICS ? marginal->statistics[statistic] : NAN;
    return slot == TTMI_DURATION ? of_duration(r, statistic) : of_parameter(r, slot, statistic);
}

size_t ttcme_result_quantity_count(const ttcme_result *r)
{
    size_t count = 0;
    for (size_t slot = 0; r && slot < NO_SLOT; slot++)
        count += has_slot(r, slot);
    return count;
}

const char *ttcme_result_quantity_name(const ttcme_result *r, size_t i)
{
    size_t slot = slot_at(r, i);
    return slot == NO_SLOT ? NULL : name_of(r, slot);
}

ttcme_quantity_kind ttcme_result_quantity_kind(const ttcme_result *r, size_t i)
{
    size_t slot = slot_at(r, i);
    if (slot == NO_SLOT || ttmi_is_rate(slot))
        return TTCME_QUANTITY_RATE;
    if (slot >= TTMI_DURATION)
        return TTCME_QUANTITY_DERIVED;
    return ttmi_is_effect(slot) ? TTCME_QUANTITY_EFFECT : TTCME_QUANTITY_TEST;
}

double ttcme_result_quantity(const ttcme_result *r, const char *name, ttcme_statistic statistic)
{
    TTCI_GUARD_FLOATING();
    size_t slot = slot_named(r, name);
    return slot == NO_SLOT ? NAN : of_slot(r, slot, statistic);
}

const double *ttcme_result_draws(const ttcme_result *r, const char *name)
{
    size_t slot = slot_named(r, name);
    return slot != NO_SLOT && marginal_of(r, slot) ? marginal_of(r, slot)->draws : NULL;
}

double ttcme_result_rate(const ttcme_result *r, ttcme_rate rate)
{
    TTCI_GUARD_FLOATING();
    return r && ttmi_has_rate(&r->model, rate) ? of_slot(r, rate, TTCME_STATISTIC_VALUE) : NAN;
}

double ttcme_result_standard_error(const ttcme_result *r, ttcme_rate rate)
{
    TTCI_GUARD_FLOATING();
    return r && ttmi_has_rate(&r->model, rate) ? of_slot(r, rate, TTCME_STATISTIC_ERROR) : NAN;
}

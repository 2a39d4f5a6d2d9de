/* Taking apart the name of an effect, such as "recovery:sex:M", to put it into words. */
#include "summary/effects.h"

#include <string.h>

static const struct {
    const char *prefix, *hazard, *lower, *higher;
} hazards[HAZARD_COUNT] = {
    [TTCME_HAZARD_SUSCEPTIBILITY] = {"susceptibility:", "susceptibility", "lower susceptibility",
                                     "higher susceptibility"},
    [TTCME_HAZARD_INFECTIVITY] = {"infectivity:", "infectivity", "lower infectivity",
                                  "higher infectivity"},
    [TTCME_HAZARD_RECOVERY] = {"recovery:", "recovery", "slower recovery", "faster recovery"},
    [TTCME_HAZARD_OUTSIDE] = {"outside:", "infection from outside", "less infection from outside",
                              "more infection from outside"},
};

effect_words describe_effect(const ttcme_data *data, const char *name)
{
    int hazard = 0;
    while (hazard + 1 < HAZARD_COUNT &&
           strncmp(name, hazards[hazard].prefix, strlen(hazards[hazard].prefix)) != 0)
        hazard++;
    const char *covariate = name + strlen(hazards[hazard].prefix);
    return (effect_words){
        .covariate = covariate,
        .reference = ttcme_data_reference_category(data, covariate),
        .hazard = hazards[hazard].hazard,
        .lower = hazards[hazard].lower,
        .higher = hazards[hazard].higher,
    };
}

bool has_covariates(const request *req)
{
    for (int hazard = 0; hazard < HAZARD_COUNT; hazard++)
        if (req->covariates[hazard].count > 0)
            return true;
    return false;
}

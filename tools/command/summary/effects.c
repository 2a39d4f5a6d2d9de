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

/* A colon sets off a category's value, unless it is in the column's own name. */
static bool is_category(const text_list *columns, const char *covariate)
{
    for (size_t i = 0; i < columns->count; i++)
        if (strstr(columns->texts[i], covariate))
            return false;
    return strchr(covariate, ':') != NULL;
}

effect_words describe_effect(const request *req, const char *name)
{
    int hazard = 0;
    while (hazard + 1 < HAZARD_COUNT &&
           strncmp(name, hazards[hazard].prefix, strlen(hazards[hazard].prefix)) != 0)
        hazard++;
    const char *covariate = name + strlen(hazards[hazard].prefix);
    return (effect_words){
        .covariate = covariate,
        .is_category = is_category(&req->covariates[hazard], covariate),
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

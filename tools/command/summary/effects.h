/* Taking apart the name of an effect, such as "recovery:sex:M", to put it into words. */
#ifndef TTCME_COMMAND_EFFECTS_H
#define TTCME_COMMAND_EFFECTS_H

#include "front/request.h"

typedef struct {
    const char *covariate;      /* the rest of the name, as "sex:M" or "age" */
    const char *reference;      /* what a category's value is compared with; NULL for a number */
    const char *hazard;         /* what it acts on, as "recovery" */
    const char *lower, *higher; /* what a ratio below or above 1 means, as "slower recovery" */
} effect_words;

effect_words describe_effect(const ttcme_data *data, const char *name);

bool has_covariates(const request *req);

#endif

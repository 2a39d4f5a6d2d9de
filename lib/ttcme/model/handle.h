/* The model as the user gives it. Its covariates and effects are only names, until data/study.h
 * finds them in the data. */
#ifndef TTMI_MODEL_HANDLE_H
#define TTMI_MODEL_HANDLE_H

#include "base/memory.h"
#include "model/model.h"

/* A covariate that acts on a hazard. */
typedef struct {
    ttcme_hazard hazard;
    const char *covariate;
} ttmi_model_term;

typedef struct {
    const char *name;
    double value;
} ttmi_given_effect;

struct ttcme_model {
    ttci_pool pool;  /* owns the names */
    ttmi_model core; /* with no effects */
    ttmi_model_term terms[TTMI_MAX_EFFECTS];
    ttmi_given_effect given_effects[TTMI_MAX_EFFECTS];
    size_t term_count, given_effect_count;
};

#endif

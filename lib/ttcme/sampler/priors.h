/* The priors on the rates, the effects and the test's accuracy. They are independent, and their
 * densities are over the scales of model/scales.h: for a rate, over its logarithm.
 *
 *     parameter    by default                                          with the user's range
 *     a rate       Gamma(1/2) with a mean of one for each typical gap  log-normal
 *     an effect    normal about 0, as wide as its covariate is narrow  normal
 *     an accuracy  uniform                                             logit-normal
 *
 * With effects, a rate's default prior is on its mean over the nodes. A range is on its value with
 * the covariates at 0, which is the one that is reported.
 */
#ifndef TTMI_PRIORS_H
#define TTMI_PRIORS_H

#include "base/random.h"
#include "data/data.h"

/* The central 95% interval of a parameter's prior. */
typedef struct {
    double low, high;
} ttmi_prior_range;

typedef enum { TTMI_PRIOR_GAMMA, TTMI_PRIOR_NORMAL, TTMI_PRIOR_UNIFORM } ttmi_prior_family;

typedef struct {
    ttmi_prior_family family;
    double location;  /* on the scale: a normal's mean, or the logarithm of a gamma's mean */
    double deviation; /* a normal's */
} ttmi_prior;

typedef struct {
    ttmi_prior of[TTMI_MAX_PARAMETERS];
    double typical_gap; /* the mean time between two observations of a node that is present */
    double means[TTMI_MAX_EFFECTS], spreads[TTMI_MAX_EFFECTS]; /* of the covariates */
} ttmi_priors;

/* `data` are a study's. `network` is NULL if the links are sampled. `ranges` may be NULL, and else
 * has an entry for each parameter, which is all 0 for the default. */
void ttmi_set_priors(ttmi_priors *priors, const ttcme_data *data, const ttmi_model *model,
                     const ttcme_network *network, const ttmi_prior_range *ranges);

/* The log-density of a prior at a scaled value, and its derivative. */
double ttmi_prior_log_density(const ttmi_prior *prior, double scaled);
double ttmi_prior_slope(const ttmi_prior *prior, double scaled);

/* A scaled value drawn from the prior of a rate or an effect. */
double ttmi_draw_from_prior(const ttmi_prior *prior, ttci_random *random);

/* A parameter's prior given the model's effects. That of a rate applies to the logarithm of
 * model->parameters[parameter]. `means` are those of the nodes' rates under the model. */
ttmi_prior ttmi_prior_of(const ttmi_priors *priors, const ttmi_model *model,
                         const ttmi_node_rates *means, size_t parameter);

#endif

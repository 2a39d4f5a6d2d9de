/* A study: the user's model and data, checked against each other and put in the form that the
 * computations take. Every entry point opens one, and the layers below it see nothing else. */
#ifndef TTMI_STUDY_H
#define TTMI_STUDY_H

#include "data/data.h"
#include "model/handle.h"

typedef struct {
    ttci_pool pool;
    ttmi_model model; /* with an effect for each covariate, or for each value of a category */
    const char *effect_names[TTMI_MAX_EFFECTS];
    size_t covariate_of[TTMI_MAX_EFFECTS]; /* each effect's, among those of the user's data */

    /* The user's data, or else `copy`. There each series has its `covariates`, and a test that
     * shows the state is written as that state. */
    const ttcme_data *data;
    ttcme_data *copy;
} ttmi_study;

/* Borrows from `data`, which must outlive the study. It must be closed even if this fails. */
ttc_status ttmi_study_open(ttmi_study *study, const ttcme_data *data, const ttcme_model *model);
void ttmi_study_close(ttmi_study *study);

/* The first half of opening, for a caller that needs few series or none: it finds the effects, and
 * leaves the study's data NULL. `data` may be NULL if the model has no covariates. */
ttc_status ttmi_study_open_model(ttmi_study *study, const ttcme_data *data,
                                 const ttcme_model *model);

/* Sets the covariates of `series`, a copy of one of a group of the user's data, from the study's
 * pool. */
ttc_status ttmi_study_fill_series(ttmi_study *study, const ttcme_data *data,
                                  const ttmi_group *group, ttmi_series *series);

/* The constant covariates of all the user's nodes, [nodes][effects], from the study's pool. */
ttc_status ttmi_constant_covariates(ttmi_study *study, const ttcme_data *data,
                                    const double **covariates);

/* The name of one of the model's parameters. */
const char *ttmi_parameter_name(const ttmi_study *study, size_t parameter);

/* An error unless all the parameters are known. */
ttc_status ttmi_check_known(const ttmi_study *study);

/* An error unless some series has two snapshots. */
ttc_status ttmi_check_intervals(const ttcme_data *data);

/* Whether any cell is the result of a test. */
bool ttmi_has_tests(const ttcme_data *data, const ttmi_model *model);

/* The covariates [nodes][effects] that hold from a snapshot to the next; NULL without effects. */
static inline const double *ttmi_covariates_at(const ttmi_model *model, const ttmi_series *series,
                                               size_t nodes, size_t snapshot)
{
    if (!series->covariates_change)
        return series->covariates;
    return series->covariates + snapshot * nodes * model->effect_count;
}

/* Writes the rates of `nodes` nodes, from their covariates [nodes][effects]. `cells` says who is
 * away, and is NULL if no one is. */
void ttmi_rates_of_nodes(const ttmi_model *model, size_t nodes, const double *covariates,
                         const int8_t *cells, ttmi_node_rates *rates);

#endif

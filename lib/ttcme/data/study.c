/* Binding a model's effects to the covariates of the data. */
#include "data/study.h"

#include "base/error.h"
#include "data/cell_kinds.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The effects */

static ttc_status add_effect(ttmi_study *study, const ttcme_data *data, ttcme_hazard hazard,
                             size_t covariate)
{
    ttmi_model *model = &study->model;
    const char *covariate_name = data->covariates[covariate].name;
    for (size_t e = 0; e < model->effect_count; e++)
        if (model->hazards[e] == hazard && study->covariate_of[e] == covariate)
            return TTC_OK;
    if (model->effect_count == TTMI_MAX_EFFECTS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "a model may have %d effects, and '%.200s' would be one more; a category "
                         "has an effect for each value but one",
                         TTMI_MAX_EFFECTS, covariate_name);
    size_t size = strlen(ttmi_hazard_names[hazard]) + strlen(covariate_name) + sizeof ":";
    char *name = ttci_take(&study->pool, size, 1);
    if (!name)
        return ttci_no_memory();
    snprintf(name, size, "%s:%s", ttmi_hazard_names[hazard], covariate_name);

    size_t effect = model->effect_count++;
    model->hazards[effect] = (uint8_t)hazard;
    model->parameters[TTMI_FIRST_EFFECT + effect] = NAN;
    study->effect_names[effect] = name;
    study->covariate_of[effect] = covariate;
    return TTC_OK;
}

/* Whether a covariate such as "sex:M" is a value of the category "sex". */
static bool is_value_of(const char *covariate, const char *category)
{
    size_t length = strlen(category);
    return strncmp(covariate, category, length) == 0 && covariate[length] == ':';
}

static ttc_status add_term(ttmi_study *study, const ttcme_data *data, const ttmi_model_term *term)
{
    if (!data)
        return ttci_invalid("the model has the covariate '%.200s', so it needs a function that "
                            "takes data",
                            term->covariate);
    for (size_t c = 0; c < data->covariate_count; c++)
        if (strcmp(data->covariates[c].name, term->covariate) == 0)
            return add_effect(study, data, term->hazard, c);

    bool found = false;
    for (size_t c = 0; c < data->covariate_count; c++) {
        if (!is_value_of(data->covariates[c].name, term->covariate))
            continue;
        found = true;
        ttc_status status = add_effect(study, data, term->hazard, c);
        if (status)
            return status;
    }
    if (!found)
        return ttci_invalid(
            "the data have no covariate '%.200s', which is to act on %s; check its spelling in "
            "--%s, and give it a column in the snapshots or in a --nodes file",
            term->covariate, ttmi_hazard_names[term->hazard], ttmi_hazard_names[term->hazard]);
    return TTC_OK;
}

static ttc_status no_such_effect(const ttmi_study *study, const char *name)
{
    if (study->model.effect_count == 0)
        return ttci_invalid("the model has no effect '%.200s', since no covariate acts in it; name "
                            "one with --susceptibility, --infectivity, --recovery or --outside",
                            name);
    ttci_set_message("the model has no effect '%.200s'; it has %s", name, study->effect_names[0]);
    for (size_t e = 1; e < study->model.effect_count; e++)
        ttci_set_message("%s, %s", ttc_last_error(), study->effect_names[e]);
    return TTC_ERROR_ARGUMENT;
}

static ttc_status set_effect(ttmi_study *study, const ttmi_given_effect *given)
{
    for (size_t e = 0; e < study->model.effect_count; e++) {
        if (strcmp(study->effect_names[e], given->name) == 0) {
            study->model.parameters[TTMI_FIRST_EFFECT + e] = given->value;
            return TTC_OK;
        }
    }
    return no_such_effect(study, given->name);
}

ttc_status ttmi_study_open_model(ttmi_study *study, const ttcme_data *data,
                                 const ttcme_model *model)
{
    *study = (ttmi_study){0};
    if (!model)
        return ttci_null("model");
    study->model = model->core;
    for (size_t i = 0; i < model->term_count; i++) {
        ttc_status status = add_term(study, data, &model->terms[i]);
        if (status)
            return status;
    }
    for (size_t i = 0; i < model->given_effect_count; i++) {
        ttc_status status = set_effect(study, &model->given_effects[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

const char *ttmi_parameter_name(const ttmi_study *study, size_t parameter)
{
    if (parameter < TTMI_FIRST_EFFECT)
        return ttmi_parameter_names[parameter];
    return study->effect_names[parameter - TTMI_FIRST_EFFECT];
}

ttc_status ttmi_check_known(const ttmi_study *study)
{
    for (size_t i = 0; i < ttmi_parameter_count(&study->model); i++) {
        if (!isnan(study->model.parameters[i]))
            continue;
        const char *name = ttmi_parameter_name(study, i);
        if (i >= TTMI_FIRST_EFFECT)
            return ttci_invalid("the model's effect %.200s is unknown, but is needed here; give it "
                                "with --effect %.200s=VALUE, or estimate it with 'ttcme fit'",
                                name, name);
        return ttci_invalid("the model's %s%s is unknown, but is needed here; give it with --%s, "
                            "or estimate it with 'ttcme fit'",
                            i < TTMI_RATES ? "rate " : "", name, name);
    }
    return TTC_OK;
}

/* The covariates of a series */

/* One covariate's values: that of a node at a snapshot is values[snapshot * stride + node]. */
typedef struct {
    const double *values;
    size_t stride; /* 0 if they do not change */
} covariate_view;

static ttc_status view_covariate(const ttcme_data *data, const ttmi_group *group,
                                 const ttmi_series *series, size_t covariate, covariate_view *view)
{
    size_t nodes = group->nodes;
    for (const ttmi_series_values *own = series->given; own; own = own->earlier) {
        if (own->covariate != covariate)
            continue;
        size_t later_bytes = (series->length - 1) * nodes * sizeof *own->values;
        bool changes = memcmp(own->values, own->values + nodes, later_bytes) != 0;
        *view = (covariate_view){.values = own->values, .stride = changes ? nodes : 0};
        return TTC_OK;
    }
    const ttmi_covariate *shared = &data->covariates[covariate];
    if (shared->constant_count < group->first + nodes)
        return ttci_invalid(
            "group %.200s has no values of the covariate '%.200s'; give each of its nodes one",
            group->name, shared->name);
    *view = (covariate_view){.values = shared->constant + group->first};
    return TTC_OK;
}

/* `covariates` is [count][effects]. */
static ttc_status check_hazard_ratios(const ttmi_study *study, const double *covariates,
                                      size_t count)
{
    const ttmi_model *model = &study->model;
    for (size_t i = 0; i < count; i++, covariates += model->effect_count) {
        int e = ttmi_excessive_effect(model, covariates);
        if (e >= 0)
            return ttci_invalid(
                "the effect %.200s is %g, which is too large for a covariate of %g; "
                "an effect is the log of the hazard ratio for one unit, so check it, or centre the "
                "covariate",
                study->effect_names[e], model->parameters[TTMI_FIRST_EFFECT + e], covariates[e]);
    }
    return TTC_OK;
}

ttc_status ttmi_study_fill_series(ttmi_study *study, const ttcme_data *data,
                                  const ttmi_group *group, ttmi_series *series)
{
    size_t effects = study->model.effect_count;
    if (effects == 0)
        return TTC_OK;
    covariate_view views[TTMI_MAX_EFFECTS];
    for (size_t e = 0; e < effects; e++) {
        ttc_status status = view_covariate(data, group, series, study->covariate_of[e], &views[e]);
        if (status)
            return status;
        series->covariates_change |= views[e].stride > 0;
    }

    size_t rows = series->covariates_change ? series->length : 1;
    double *next = ttci_take(&study->pool, rows * group->nodes, effects * sizeof *next);
    if (!next)
        return ttci_no_memory();
    series->covariates = next;
    for (size_t row = 0; row < rows; row++)
        for (size_t node = 0; node < group->nodes; node++)
            for (size_t e = 0; e < effects; e++)
                *next++ = views[e].values[row * views[e].stride + node];
    return check_hazard_ratios(study, series->covariates, rows * group->nodes);
}

ttc_status ttmi_constant_covariates(ttmi_study *study, const ttcme_data *data,
                                    const double **covariates)
{
    *covariates = NULL;
    for (size_t e = 0; e < study->model.effect_count; e++) {
        const ttmi_covariate *covariate = &data->covariates[study->covariate_of[e]];
        if (covariate->constant_count < data->nodes)
            return ttci_invalid("the covariate '%.200s' needs a constant value for every node",
                                covariate->name);
    }
    const ttmi_group everyone = {.nodes = ttcme_data_node_count(data)};
    ttmi_series series = {.length = 1};
    ttc_status status = ttmi_study_fill_series(study, data, &everyone, &series);
    *covariates = series.covariates;
    return status;
}

void ttmi_rates_of_nodes(const ttmi_model *model, size_t nodes, const double *covariates,
                         const int8_t *cells, ttmi_node_rates *rates)
{
    for (size_t node = 0; node < nodes; node++) {
        const double *own = covariates ? covariates + node * model->effect_count : NULL;
        rates[node] = ttmi_rates_of_node(model, own, cells && cells[node] == TTCME_AWAY);
    }
}

/* The copy of the data */

static ttc_status copy_series(ttmi_study *study, const ttcme_data *data, size_t g, size_t s)
{
    const ttmi_group *original = &data->groups[g];
    const ttmi_series *given = &original->series[s];
    const int8_t *cells = given->states;
    if (ttmi_has_tests_like_states(data, &study->model))
        cells = ttmi_tests_as_states(cells, given->length * original->nodes, &study->pool);
    if (!cells)
        return ttci_no_memory();
    ttc_status status = ttcme_data_add_series(study->copy, g, given->length, given->times, cells);
    if (status)
        return status;

    ttmi_group *group = &study->copy->groups[g];
    ttmi_series *series = &group->series[s];
    series->given = given->given;
    status = ttmi_study_fill_series(study, data, original, series);
    if (status)
        return status;
    size_t row_bytes = group->nodes * study->model.effect_count * sizeof *series->covariates;
    if (series->covariates_change ||
        (row_bytes > 0 && memcmp(series->covariates, group->series[0].covariates, row_bytes) != 0))
        group->rates_vary = true;
    return TTC_OK;
}

static ttc_status copy_data(ttmi_study *study, const ttcme_data *data)
{
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        ttc_status status = g == 0 ? ttcme_data_create(group->nodes, &study->copy)
                                   : ttcme_data_add_group(study->copy, group->nodes);
        if (status)
            return status;
        study->copy->groups[g].name = group->name;
        for (size_t s = 0; s < group->series_count; s++) {
            status = copy_series(study, data, g, s);
            if (status)
                return status;
        }
    }
    ttcme_data *copy = study->copy;
    memcpy(copy->members, data->members, data->nodes * sizeof *data->members);
    copy->reading.notes = data->reading.notes;
    copy->dated = data->dated;
    study->data = copy;
    return TTC_OK;
}

ttc_status ttmi_study_open(ttmi_study *study, const ttcme_data *data, const ttcme_model *model)
{
    *study = (ttmi_study){0};
    if (!data)
        return ttci_null("data");
    ttc_status status = ttmi_study_open_model(study, data, model);
    if (status)
        return status;
    /* Each snapshot of a log would count as a new test. */
    if (data->reading.layout == TTCME_LAYOUT_CHANGES && !ttmi_is_perfect(&study->model))
        return ttci_invalid("a log of changes gives true states, so it takes no sensitivity or "
                            "specificity; drop them, or if the rows are tests, give --layout long");
    status = ttmi_check_cell_kinds(data, &study->model);
    if (status)
        return status;
    if (study->model.effect_count > 0 || ttmi_has_tests_like_states(data, &study->model))
        return copy_data(study, data);
    study->data = data;
    return TTC_OK;
}

void ttmi_study_close(ttmi_study *study)
{
    ttcme_data_destroy(study->copy);
    ttci_pool_free(&study->pool);
}

bool ttmi_has_tests(const ttcme_data *data, const ttmi_model *model)
{
    for (int cell = 0; cell <= TTCME_POSITIVE; cell++)
        if ((data->cell_kinds & ttmi_cell_bit((int8_t)cell)) && ttmi_is_test(model, (int8_t)cell))
            return true;
    return false;
}

ttc_status ttmi_check_intervals(const ttcme_data *data)
{
    for (size_t g = 0; g < data->group_count; g++)
        if (data->groups[g].snapshots > data->groups[g].series_count)
            return TTC_OK;
    return ttci_invalid("the data have no interval to learn from: a series needs two snapshots");
}

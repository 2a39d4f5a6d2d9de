/* Gives an analysis its model, format, data and network. */
#include "analysis_inputs.h"

#include "analysis.h"
#include "lists.h"
#include "scope.h"

SEXP model_create(SEXP pointer, SEXP compartments)
{
    return check_status(ttcme_model_create((ttcme_compartments)Rf_asInteger(compartments),
                                           &analysis_of(pointer)->model));
}

SEXP model_set_rate(SEXP pointer, SEXP rate, SEXP value)
{
    return check_status(ttcme_model_set_rate(analysis_of(pointer)->model,
                                             (ttcme_rate)Rf_asInteger(rate), Rf_asReal(value)));
}

SEXP model_set_test(SEXP pointer, SEXP sensitivity, SEXP specificity)
{
    ttcme_model *model = analysis_of(pointer)->model;
    bool seek_sensitivity = ISNAN(Rf_asReal(sensitivity));
    bool seek_specificity = ISNAN(Rf_asReal(specificity));
    check_status(ttcme_model_set_test(model, seek_sensitivity ? 1 : Rf_asReal(sensitivity),
                                      seek_specificity ? 1 : Rf_asReal(specificity)));
    return check_status(ttcme_model_set_test_unknown(model, seek_sensitivity, seek_specificity));
}

SEXP model_set_first(SEXP pointer, SEXP first, SEXP prevalence)
{
    return check_status(ttcme_model_set_first(
        analysis_of(pointer)->model, (ttcme_first)Rf_asInteger(first), Rf_asReal(prevalence)));
}

SEXP model_add_covariate(SEXP pointer, SEXP hazard, SEXP name)
{
    return check_status(ttcme_model_add_covariate(
        analysis_of(pointer)->model, (ttcme_hazard)Rf_asInteger(hazard), text_at(name, 0)));
}

SEXP model_set_effect(SEXP pointer, SEXP name, SEXP value)
{
    return check_status(
        ttcme_model_set_effect(analysis_of(pointer)->model, text_at(name, 0), Rf_asReal(value)));
}

static const char *text_setting(SEXP settings, const char *name)
{
    return text_at(list_element(settings, name), 0);
}

static int integer_setting(SEXP settings, const char *name)
{
    return Rf_asInteger(list_element(settings, name));
}

static void set_columns(ttcme_format *format, SEXP settings)
{
    static const char *const names[] = {
        [TTCME_COLUMN_TIME] = "time",     [TTCME_COLUMN_NODE] = "node",
        [TTCME_COLUMN_STATE] = "state",   [TTCME_COLUMN_GROUP] = "group",
        [TTCME_COLUMN_SERIES] = "series",
    };
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        check_status(
            ttcme_format_set_column(format, (ttcme_column)i, text_setting(settings, names[i])));
    check_status(ttcme_format_set_ignored(format, text_setting(settings, "ignore")));
    check_status(ttcme_format_set_weights(format, text_setting(settings, "weights")));
}

static void set_codes(ttcme_format *format, SEXP settings)
{
    static const struct {
        ttcme_state state;
        const char *name;
    } lists[] = {
        {TTCME_MISSING, "missing"},
        {TTCME_AWAY, "away"},
        {TTCME_SUSCEPTIBLE, "susceptible"},
        {TTCME_INFECTED, "infected"},
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        check_status(
            ttcme_format_set_codes(format, lists[i].state, text_setting(settings, lists[i].name)));
}

SEXP format_create(SEXP pointer, SEXP settings)
{
    analysis *a = analysis_of(pointer);
    check_status(ttcme_format_create(&a->format));
    check_status(ttcme_format_set_model(a->format, a->model));
    set_columns(a->format, settings);
    set_codes(a->format, settings);
    ttcme_layout layout = (ttcme_layout)integer_setting(settings, "layout");
    check_status(ttcme_format_set_layout(a->format, layout));
    ttcme_date_order order = (ttcme_date_order)integer_setting(settings, "date_order");
    check_status(ttcme_format_set_date_order(a->format, order));
    return check_status(
        ttcme_format_set_directed(a->format, integer_setting(settings, "directed")));
}

SEXP format_add_text(SEXP pointer, SEXP name, SEXP bytes)
{
    return check_status(ttcme_format_add_text(analysis_of(pointer)->format, path_of(name),
                                              (const char *)RAW(bytes), (size_t)XLENGTH(bytes)));
}

SEXP data_read(SEXP pointer, SEXP path)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_data_read(path_of(path), a->format, &a->data));
}

SEXP data_read_members(SEXP pointer, SEXP path)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_data_read_members(path_of(path), a->format, &a->data));
}

SEXP data_read_network_nodes(SEXP pointer, SEXP path)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_data_read_network_nodes(path_of(path), a->format, &a->data));
}

SEXP data_create(SEXP pointer, SEXP nodes)
{
    return check_status(ttcme_data_create((size_t)Rf_asReal(nodes), &analysis_of(pointer)->data));
}

SEXP data_repeat_group(SEXP pointer, SEXP count)
{
    ttcme_data *data = analysis_of(pointer)->data;
    size_t size = ttcme_data_group_size(data, 0);
    while (ttcme_data_group_count(data) < (size_t)Rf_asReal(count)) {
        size_t first = ttcme_data_node_count(data);
        check_status(ttcme_data_add_group(data, size));
        for (size_t node = 0; node < size; node++)
            check_status(
                ttcme_data_set_node_name(data, first + node, ttcme_data_node_name(data, node)));
    }
    return R_NilValue;
}

SEXP data_read_covariates(SEXP pointer, SEXP path)
{
    analysis *a = analysis_of(pointer);
    return check_status(ttcme_data_read_covariates(path_of(path), a->format, a->data));
}

static analysis *without_network(SEXP pointer)
{
    analysis *a = analysis_of(pointer);
    ttcme_network_destroy(a->network);
    a->network = NULL;
    return a;
}

SEXP network_read(SEXP pointer, SEXP path)
{
    analysis *a = without_network(pointer);
    return check_status(ttcme_network_read(path_of(path), a->format, a->data, &a->network));
}

SEXP network_create_shape(SEXP pointer, SEXP shape)
{
    analysis *a = without_network(pointer);
    return check_status(
        ttcme_network_create_shape(a->data, (ttcme_shape)Rf_asInteger(shape), &a->network));
}

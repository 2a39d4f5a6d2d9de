/* Copies an analysis' data, network and result to R's lists. */
#include "analysis_outputs.h"

#include "analysis.h"

#include <string.h>

enum { STATISTICS = TTCME_STATISTIC_EFFECTIVE_DRAWS + 1 };

SEXP describe_data(SEXP pointer)
{
    const ttcme_data *data = analysis_of(pointer)->data;
    enum { NODES, GROUPS, SIZES, COLUMNS, ROLES, NOTES, LAYOUT, DATED };
    const char *names[] = {"nodes", "groups", "sizes", "columns", "roles",
                           "notes", "layout", "dated", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));

    SEXP nodes = new_element(list, NODES, STRSXP, ttcme_data_node_count(data));
    for (R_xlen_t i = 0; i < XLENGTH(nodes); i++)
        SET_STRING_ELT(nodes, i, utf8_element(ttcme_data_node_name(data, (size_t)i)));

    SEXP groups = new_element(list, GROUPS, STRSXP, ttcme_data_group_count(data));
    int *sizes = INTEGER(new_element(list, SIZES, INTSXP, ttcme_data_group_count(data)));
    for (R_xlen_t i = 0; i < XLENGTH(groups); i++) {
        SET_STRING_ELT(groups, i, utf8_element(ttcme_data_group_name(data, (size_t)i)));
        sizes[i] = (int)ttcme_data_group_size(data, (size_t)i);
    }

    SEXP columns = new_element(list, COLUMNS, STRSXP, ttcme_data_column_count(data));
    int *roles = INTEGER(new_element(list, ROLES, INTSXP, ttcme_data_column_count(data)));
    for (R_xlen_t i = 0; i < XLENGTH(columns); i++) {
        SET_STRING_ELT(columns, i, utf8_element(ttcme_data_column_name(data, (size_t)i)));
        roles[i] = (int)ttcme_data_column_role(data, (size_t)i);
    }

    SEXP notes = new_element(list, NOTES, STRSXP, ttcme_data_note_count(data));
    for (R_xlen_t i = 0; i < XLENGTH(notes); i++)
        SET_STRING_ELT(notes, i, utf8_element(ttcme_data_note(data, (size_t)i)));

    SET_VECTOR_ELT(list, LAYOUT, Rf_ScalarInteger((int)ttcme_data_layout(data)));
    SET_VECTOR_ELT(list, DATED, Rf_ScalarLogical(ttcme_data_has_dates(data)));
    UNPROTECT(1);
    return list;
}

static void count_snapshots(const ttcme_data *data, size_t *snapshots, size_t *cells)
{
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            size_t length = ttcme_data_series_length(data, group, series);
            *snapshots += length;
            *cells += length * ttcme_data_group_size(data, group);
        }
    }
}

/* Where the next snapshot goes in each of R's vectors. */
typedef struct {
    int *group, *series, *cell;
    double *time, *chance;
} snapshot_cursor;

static void copy_series(const analysis *a, size_t group, size_t series, snapshot_cursor *next)
{
    size_t length = ttcme_data_series_length(a->data, group, series);
    const double *times = ttcme_data_series_times(a->data, group, series);
    for (size_t i = 0; i < length; i++) {
        *next->group++ = (int)group + 1;
        *next->series++ = (int)series + 1;
        *next->time++ = times[i];
    }
    const int8_t *cells = ttcme_data_series_states(a->data, group, series);
    const float *chances = ttcme_result_infected_chances(a->result, group, series);
    for (size_t i = 0; i < length * ttcme_data_group_size(a->data, group); i++) {
        *next->cell++ = (int)cells[i];
        if (next->chance)
            *next->chance++ = chances ? chances[i] : NA_REAL;
    }
}

SEXP describe_snapshots(SEXP pointer)
{
    const analysis *a = analysis_of(pointer);
    size_t snapshots = 0, cells = 0;
    count_snapshots(a->data, &snapshots, &cells);
    enum { GROUP, SERIES, TIME, CELLS, CHANCES };
    const char *names[] = {"group", "series", "time", "cells", "chances", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    snapshot_cursor next = {0};
    next.group = INTEGER(new_element(list, GROUP, INTSXP, snapshots));
    next.series = INTEGER(new_element(list, SERIES, INTSXP, snapshots));
    next.time = REAL(new_element(list, TIME, REALSXP, snapshots));
    next.cell = INTEGER(new_element(list, CELLS, INTSXP, cells));
    if (ttcme_result_chain_count(a->result) > 0)
        next.chance = REAL(new_element(list, CHANCES, REALSXP, cells));
    for (size_t group = 0; group < ttcme_data_group_count(a->data); group++)
        for (size_t series = 0; series < ttcme_data_series_count(a->data, group); series++)
            copy_series(a, group, series, &next);
    UNPROTECT(1);
    return list;
}

static SEXP network_list(const ttcme_network *network)
{
    enum { SOURCE, TARGET, NOTES };
    const char *names[] = {"source", "target", "notes", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    size_t links = ttcme_network_link_count(network);
    const int32_t *ends = ttcme_network_links(network);
    int *sources = INTEGER(new_element(list, SOURCE, INTSXP, links));
    int *targets = INTEGER(new_element(list, TARGET, INTSXP, links));
    for (size_t link = 0; link < links; link++) {
        sources[link] = ends[2 * link] + 1;
        targets[link] = ends[2 * link + 1] + 1;
    }
    SEXP notes = new_element(list, NOTES, STRSXP, ttcme_network_note_count(network));
    for (R_xlen_t i = 0; i < XLENGTH(notes); i++)
        SET_STRING_ELT(notes, i, utf8_element(ttcme_network_note(network, (size_t)i)));
    UNPROTECT(1);
    return list;
}

SEXP describe_network(SEXP pointer) { return network_list(analysis_of(pointer)->network); }

/* The statistics are in the order of ttcme_statistic, and the draws run chain by chain. */
static SEXP quantity_list(const ttcme_result *result, size_t i)
{
    enum { NAME, KIND, VALUES, DRAWS };
    const char *names[] = {"name", "kind", "statistics", "draws", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    const char *name = ttcme_result_quantity_name(result, i);
    SET_VECTOR_ELT(list, NAME, Rf_ScalarString(utf8_element(name)));
    SET_VECTOR_ELT(list, KIND, Rf_ScalarInteger((int)ttcme_result_quantity_kind(result, i)));
    double *values = REAL(new_element(list, VALUES, REALSXP, STATISTICS));
    for (int statistic = 0; statistic < STATISTICS; statistic++)
        values[statistic] = ttcme_result_quantity(result, name, (ttcme_statistic)statistic);
    const double *draws = ttcme_result_draws(result, name);
    size_t count = ttcme_result_chain_count(result) * ttcme_result_draw_count(result);
    if (draws && count > 0)
        memcpy(REAL(new_element(list, DRAWS, REALSXP, count)), draws, count * sizeof *draws);
    UNPROTECT(1);
    return list;
}

static SEXP number_list(const ttcme_result *result)
{
    const struct {
        const char *name;
        double value;
    } numbers[] = {
        {"log_likelihood", ttcme_result_log_likelihood(result)},
        {"aic", ttcme_result_aic(result)},
        {"null_log_likelihood", ttcme_result_null_log_likelihood(result)},
        {"p_value", ttcme_result_transmission_p_value(result)},
        {"transmission_probability", ttcme_result_transmission_probability(result)},
        {"evaluations", (double)ttcme_result_evaluations(result)},
        {"chains", (double)ttcme_result_chain_count(result)},
        {"draws", (double)ttcme_result_draw_count(result)},
    };
    R_xlen_t count = sizeof numbers / sizeof *numbers;
    SEXP list = PROTECT(Rf_allocVector(VECSXP, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (R_xlen_t i = 0; i < count; i++) {
        SET_STRING_ELT(names, i, Rf_mkChar(numbers[i].name));
        SET_VECTOR_ELT(list, i,
                       Rf_ScalarReal(ISNAN(numbers[i].value) ? NA_REAL : numbers[i].value));
    }
    Rf_setAttrib(list, R_NamesSymbol, names);
    UNPROTECT(2);
    return list;
}

SEXP describe_result(SEXP pointer)
{
    const analysis *a = analysis_of(pointer);
    enum { NUMBERS, SOLVER, STOP, NETWORK, QUANTITIES, GROUPS, NOTES };
    const char *names[] = {"numbers",    "solver", "stop",  "network",
                           "quantities", "groups", "notes", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(list, NUMBERS, number_list(a->result));
    SET_VECTOR_ELT(list, SOLVER, Rf_mkString(ttcme_solver_name(ttcme_result_solver(a->result))));
    SET_VECTOR_ELT(list, STOP, Rf_mkString(ttc_stop_name(ttcme_result_stop(a->result))));
    SET_VECTOR_ELT(list, NETWORK, network_list(ttcme_result_network(a->result)));

    SEXP quantities = new_element(list, QUANTITIES, VECSXP, ttcme_result_quantity_count(a->result));
    for (R_xlen_t i = 0; i < XLENGTH(quantities); i++)
        SET_VECTOR_ELT(quantities, i, quantity_list(a->result, (size_t)i));

    double *groups = REAL(new_element(list, GROUPS, REALSXP, ttcme_data_group_count(a->data)));
    for (size_t group = 0; group < ttcme_data_group_count(a->data); group++)
        groups[group] = ttcme_result_group_log_likelihood(a->result, group);

    SEXP notes = new_element(list, NOTES, STRSXP, ttcme_result_note_count(a->result));
    for (R_xlen_t i = 0; i < XLENGTH(notes); i++)
        SET_STRING_ELT(notes, i, utf8_element(ttcme_result_note(a->result, (size_t)i)));
    UNPROTECT(1);
    return list;
}

/* The arrays are NULL while the pairs are only counted. */
typedef struct {
    size_t count;
    int *sources, *targets;
    double *probabilities;
} pair_list;

static void list_pairs(const analysis *a, double least, pair_list *pairs)
{
    pairs->count = 0;
    for (size_t source = 0; source < ttcme_data_node_count(a->data); source++) {
        size_t group = ttcme_data_node_group(a->data, source);
        size_t end = ttcme_data_group_first(a->data, group) + ttcme_data_group_size(a->data, group);
        for (size_t target = source + 1; target < end; target++) {
            double probability = ttcme_result_link_probability(a->result, source, target);
            if (!(probability >= least))
                continue;
            if (pairs->sources) {
                pairs->sources[pairs->count] = (int)source + 1;
                pairs->targets[pairs->count] = (int)target + 1;
                pairs->probabilities[pairs->count] = probability;
            }
            pairs->count++;
        }
    }
}

SEXP describe_probabilities(SEXP pointer, SEXP least)
{
    const analysis *a = analysis_of(pointer);
    pair_list pairs = {0};
    list_pairs(a, Rf_asReal(least), &pairs);
    enum { SOURCE, TARGET, PROBABILITY };
    const char *names[] = {"source", "target", "probability", ""};
    SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
    pairs.sources = INTEGER(new_element(list, SOURCE, INTSXP, pairs.count));
    pairs.targets = INTEGER(new_element(list, TARGET, INTSXP, pairs.count));
    pairs.probabilities = REAL(new_element(list, PROBABILITY, REALSXP, pairs.count));
    list_pairs(a, Rf_asReal(least), &pairs);
    UNPROTECT(1);
    return list;
}

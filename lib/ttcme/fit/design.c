/* The information in a design, as in a Poisson regression.
 *
 * The logarithm of each hazard is linear in the scaled parameters, and its coefficients are a row
 * of the design. A rate has a row for each node and interval, or for each link and interval. Its
 * information is the mean outer product of those rows, times its number of events.
 */
#include "fit/design.h"

#include "model/scales.h"

#include <string.h>

/* A column depends on those before it if they leave less than this share of its sum of squares. */
#define COLLINEAR 1e-9

/* The rows of one rate. Their outer products are summed in the design's `sums`. */
typedef struct {
    ttmi_design *design;
    ttcme_rate rate;
    size_t effects[TTMI_MAX_EFFECTS]; /* those that multiply it */
    size_t effect_count;
    double count;
} rate_rows;

/* `covariates` has those of the group's nodes. */
static void add_row(rate_rows *rows, const double *covariates, size_t node, size_t source)
{
    ttmi_design *design = rows->design;
    const ttmi_model *model = design->model;
    size_t columns[1 + TTMI_MAX_EFFECTS] = {rows->rate};
    double entries[1 + TTMI_MAX_EFFECTS] = {1};
    design->touched[rows->rate] = true;
    for (size_t k = 1; k <= rows->effect_count; k++) {
        size_t e = rows->effects[k - 1];
        size_t owner = ttmi_is_effect_of_source(model, e) ? source : node;
        double value = covariates[owner * model->effect_count + e];
        columns[k] = TTMI_FIRST_EFFECT + e;
        entries[k] = (value - model->centres[e]) * design->units[columns[k]];
        design->touched[columns[k]] |= value != 0;
    }
    for (size_t j = 0; j <= rows->effect_count; j++)
        for (size_t k = 0; k <= rows->effect_count; k++)
            *ttci_entry(design->sums, columns[j], columns[k]) += entries[j] * entries[k];
    rows->count++;
}

static void add_interval(rate_rows *rows, const ttcme_network *network, const ttmi_group *group,
                         const ttmi_series *series, size_t snapshot)
{
    const double *covariates =
        ttmi_covariates_at(rows->design->model, series, group->nodes, snapshot);
    const int8_t *cells = series->states + snapshot * group->nodes;
    for (size_t node = 0; node < group->nodes; node++) {
        if (rows->rate != ttmi_link_rate()) {
            add_row(rows, covariates, node, node);
            continue;
        }
        const size_t *first = &network->first[group->first + node];
        for (size_t entry = first[0]; entry < first[1]; entry++) {
            size_t source = (size_t)network->neighbours[entry] - group->first;
            if (ttmi_entry_weight(network, entry) > 0 && cells[node] != TTCME_AWAY &&
                cells[source] != TTCME_AWAY)
                add_row(rows, covariates, node, source);
        }
    }
}

static void add_rate(ttmi_design *design, const ttcme_network *network, ttcme_rate rate)
{
    rate_rows rows = {.design = design, .rate = rate};
    for (size_t e = 0; e < design->model->effect_count; e++)
        if (ttmi_effect_multiplies(design->model, e, rate))
            rows.effects[rows.effect_count++] = e;
    size_t entries = design->sums.rows * design->sums.columns;
    memset(design->sums.data, 0, entries * sizeof(double));
    for (size_t g = 0; g < design->data->group_count; g++) {
        const ttmi_group *group = &design->data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            /* Where nothing varies, one interval stands for the series. */
            const ttmi_series *series = &group->series[s];
            for (size_t i = 0; i + 1 < series->length && (i == 0 || group->rates_vary); i++)
                add_interval(&rows, network, group, series, i);
        }
    }
    double events = ttmi_guess_information(rate, &design->moves);
    if (rate == ttmi_outside_rate() && !design->touched[ttmi_link_rate()])
        events += ttmi_guess_information(ttmi_link_rate(), &design->moves);
    for (size_t i = 0; rows.count > 0 && i < entries; i++)
        design->information.matrix.data[i] += events * design->sums.data[i] / rows.count;
}

void ttmi_examine_design(ttmi_design *design, const ttcme_network *network)
{
    ttci_matrix information = design->information.matrix;
    memset(information.data, 0, information.rows * information.columns * sizeof(double));
    memset(design->touched, 0, sizeof design->touched);
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        if (design->model->parameters[rate] > 0)
            add_rate(design, network, (ttcme_rate)rate);
    for (size_t i = TTMI_SENSITIVITY; i <= TTMI_SPECIFICITY; i++) {
        design->touched[i] = ttmi_has_tests(design->data, design->model);
        *ttci_entry(information, i, i) = ttmi_guess_information(i, &design->moves);
    }
    for (size_t i = 0; i < information.rows; i++)
        design->touched[i] &= design->unknown[i];
    design->information.least_share = COLLINEAR;
    ttmi_cholesky_factor(&design->information, design->touched, 0);
}

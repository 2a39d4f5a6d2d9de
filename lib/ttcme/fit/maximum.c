/* The log-likelihood as a function for the ascent, with its bounds and its start. */
#include "fit/maximum.h"

#include "base/error.h"
#include "data/moves.h"
#include "fit/standardise.h"
#include "model/scales.h"
#include "solvers/gradient.h"
#include "solvers/lanes/lanes.h"

#include <math.h>
#include <string.h>

/* The upper bound, as a rate times the typical gap. The data cannot tell it from a faster rate. */
#define MAX_EVENTS_PER_GAP 300.0
#define RANGE 40.0 /* from the lower bound of a coordinate to the upper */

/* How far apart the gradients are that give the curvature. */
#define SPACING 1e-3
#define NOISY_SPACING 0.01

/* Rough gradients serve until a step promises less than this for each cell of the data. Like their
 * error, that grows with the data. */
#define FAR_GAIN_PER_CELL 1e-6
#define LEAST_FAR_GAIN 0.002

static void move_model(const ttmi_fit *fit, const double *x, ttmi_model *model)
{
    for (size_t i = 0; i < fit->ascent.count; i++)
        if (fit->ascent.moves[i])
            model->parameters[i] = ttmi_from_scale(i, x[i] * fit->design.units[i]);
}

static double coordinate_of(const ttmi_fit *fit, size_t i)
{
    double x = ttmi_to_scale(i, fit->likelihood->model.parameters[i]) / fit->design.units[i];
    return fmax(fmin(x, fit->ascent.upper[i]), fit->ascent.lower[i]);
}

/* A test that is worse than chance gives a mirror image of the maximum, with the states swapped. */
static bool is_mirrored(const ttmi_fit *fit, const ttmi_model *model)
{
    const bool *moves = fit->ascent.moves;
    return (moves[TTMI_SENSITIVITY] || moves[TTMI_SPECIFICITY]) &&
           model->parameters[TTMI_SENSITIVITY] + model->parameters[TTMI_SPECIFICITY] <= 1;
}

static bool continues(void *progress) { return ttmi_progress_continues(progress); }

static ttc_status evaluate(const ttmi_fit *fit, const ttmi_likelihood *likelihood, double threshold,
                           ttmi_point *point)
{
    ttmi_likelihood moved = *likelihood;
    move_model(fit, point->x, &moved.model);
    if (is_mirrored(fit, &moved.model)) {
        point->value = -INFINITY;
        return TTC_OK;
    }
    const ttmi_gradient_request request = {.parts = &fit->parts,
                                           .wanted = fit->ascent.moves,
                                           .units = fit->design.units,
                                           .threshold = threshold,
                                           .continues = continues,
                                           .user = fit->progress};
    ttmi_gradient_result result = {.derivatives = point->gradient,
                                   .scatter = point->rough_curvature};
    ttc_status status = ttmi_gradient(&moved, &request, &result);
    point->value = result.value;
    point->has_gradient = result.has_derivatives;
    point->has_rough_curvature = result.has_scatter;
    return status;
}

static ttc_status objective(void *user, double threshold, ttmi_point *point)
{
    const ttmi_fit *fit = user;
    return evaluate(fit, fit->likelihood, threshold, point);
}

ttc_status ttmi_fit_open(ttmi_fit *fit, ttci_pool *pool, ttmi_likelihood *likelihood,
                         const ttcme_network *network, ttmi_progress *progress)
{
    ttmi_model *model = &likelihood->model;
    size_t count = ttmi_parameter_count(model);
    ttmi_design *design = &fit->design;
    ttmi_ascent *ascent = &fit->ascent;
    *fit = (ttmi_fit){.likelihood = likelihood,
                      .progress = progress,
                      .time = {.affordable_seconds = TTMI_AFFORDABLE_FIT_SECONDS},
                      .design = {.data = likelihood->data, .model = model},
                      .ascent = {.objective = objective, .user = fit, .count = count}};
    design->information.matrix = ttci_zeros(pool, count, count);
    design->information.lower = ttci_zeros(pool, count, count);
    ascent->curvature = ttci_zeros(pool, count, count);
    ascent->measured = ttci_zeros(pool, count, count);
    ascent->scratch = design->sums = ttci_zeros(pool, count, count);
    if (pool->failed)
        return ttci_no_memory();

    for (size_t i = 0; i < count; i++)
        design->unknown[i] = isnan(model->parameters[i]);
    design->moves = ttmi_count_moves(likelihood->data);
    ttmi_standardise(likelihood->data, model, design->units);
    double contacts = network ? ttmi_total_weight(network) / (double)network->nodes : NAN;
    ttmi_guess_parameters(model, &design->moves, contacts);

    for (size_t i = 0; i < count; i++) {
        ascent->upper[i] = RANGE / 2;
        if (ttmi_is_rate(i))
            ascent->upper[i] = log(MAX_EVENTS_PER_GAP / design->moves.typical_gap);
        if (i == ttmi_link_rate() && network && network->links > 0) /* weights may be in any unit */
            ascent->upper[i] -= log(ttmi_total_weight(network) / (double)(2 * network->links));
        ascent->lower[i] = ascent->upper[i] - RANGE;
        ascent->anchor[i] = coordinate_of(fit, i);
    }
    return TTC_OK;
}

void ttmi_fit_close(ttmi_fit *fit) { ttmi_parts_free(&fit->parts); }

/* Climbs most of the way on rough gradients. It is only a better start, so a refusal is passed
 * over. */
static ttc_status approach(ttmi_fit *fit)
{
    ttmi_ascent *ascent = &fit->ascent;
    const ttcme_data *data = fit->likelihood->data;
    double cells = 0;
    for (size_t g = 0; g < data->group_count; g++)
        cells += (double)(data->groups[g].nodes * data->groups[g].snapshots);
    fit->likelihood->settings.rough = true;
    ttc_status status = ttmi_ascent_climb(ascent, fmax(FAR_GAIN_PER_CELL * cells, LEAST_FAR_GAIN));
    fit->likelihood->settings.rough = false;
    if (status || !isfinite(ascent->best.value))
        return ttmi_is_refusal(status) ? TTC_OK : status;
    ascent->takes_rough_curvature = false;

    /* The last step is not evaluated, so it must keep within the bounds. */
    ttmi_point evaluated = ascent->best;
    ttmi_ascent_extrapolate(ascent);
    ttmi_model model = fit->likelihood->model;
    move_model(fit, ascent->best.x, &model);
    bool allowed = !is_mirrored(fit, &model);
    for (size_t i = 0; i < ascent->count; i++)
        allowed &= !(ascent->best.x[i] < ascent->lower[i] || ascent->best.x[i] > ascent->upper[i]);
    if (!allowed)
        ascent->best = evaluated;
    return TTC_OK;
}

static ttc_status split_and_climb(ttmi_fit *fit, const ttcme_network *network,
                                  const ttcme_solver *solvers, double tolerance)
{
    ttmi_ascent *ascent = &fit->ascent;
    const ttmi_cholesky *information = &fit->design.information;
    fit->network = network;
    ttmi_parts_free(&fit->parts);
    ttc_status status =
        ttmi_split_data(fit->likelihood, network, solvers, TTMI_USED_OFTEN, &fit->parts);
    if (status)
        return status;
    ttmi_examine_design(&fit->design, network);

    /* The curvature of the last climb is the better guess, if it is of the same parameters. */
    ascent->takes_rough_curvature =
        memcmp(ascent->moves, information->kept, sizeof ascent->moves) != 0;
    if (ascent->takes_rough_curvature) {
        memcpy(ascent->moves, information->kept, sizeof ascent->moves);
        memcpy(ascent->curvature.data, information->matrix.data,
               ascent->count * ascent->count * sizeof(double));
    }
    if (ttmi_fit_dimension(fit) == 0)
        return TTC_OK;
    status = ttmi_approximate_slow_parts(fit->likelihood, solvers, ttmi_fit_dimension(fit),
                                         &fit->parts, &fit->time);
    if (status)
        return status;
    for (size_t i = 0; i < ascent->count; i++)
        ascent->best.x[i] = coordinate_of(fit, i);
    if (ascent->leaves_short_step &&
        ttmi_rough_lanes_pay(&fit->likelihood->model, fit->parts.list, fit->parts.count))
        status = approach(fit);
    if (!status && !fit->progress->stopped)
        status = ttmi_ascent_climb(ascent, tolerance);
    ascent->takes_rough_curvature = false;
    move_model(fit, ascent->best.x, &fit->likelihood->model);
    return status;
}

ttc_status ttmi_fit_climb(ttmi_fit *fit, const ttcme_network *network, const ttcme_solver *solvers,
                          double tolerance)
{
    ttc_status status = split_and_climb(fit, network, solvers, tolerance);
    if (status || fit->time.spared_seconds == 0 || !ttmi_fit_has_maximum(fit))
        return status;

    /* The snapshots seemed close at the first rates. If they are not at the fitted ones, the
     * solvers are chosen again. */
    if (!ttmi_approximates_coarse_part(fit->likelihood, &fit->parts))
        return TTC_OK;
    return split_and_climb(fit, network, solvers, tolerance);
}

ttc_status ttmi_fit_finish(ttmi_fit *fit)
{
    if (!ttmi_fit_has_maximum(fit))
        return TTC_OK;
    double spacing = ttmi_is_noisy(fit->parts.list, fit->parts.count) ? NOISY_SPACING : SPACING;
    ttc_status status = ttmi_ascent_finish(&fit->ascent, TTMI_FINE_FIT, spacing);
    move_model(fit, fit->ascent.best.x, &fit->likelihood->model);
    return status;
}

typedef struct {
    const ttmi_fit *fit;
    const ttmi_likelihood *likelihood;
} exploration;

static ttc_status explored_objective(void *user, double threshold, ttmi_point *point)
{
    const exploration *explored = user;
    return evaluate(explored->fit, explored->likelihood, threshold, point);
}

ttc_status ttmi_fit_explore(const ttmi_fit *fit, const ttmi_likelihood *likelihood, size_t held,
                            double tolerance, ttmi_point *point)
{
    size_t count = fit->ascent.count;
    ttci_pool pool = {0};
    ttmi_ascent ascent = fit->ascent;
    ascent.objective = explored_objective;
    ascent.user = &(exploration){fit, likelihood};
    ascent.best = *point;
    ascent.leaves_short_step = false;
    if (held != TTMI_HOLD_NONE)
        ascent.moves[held] = false;
    ascent.curvature = ttci_zeros(&pool, count, count);
    ascent.scratch = ttci_zeros(&pool, count, count);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return ttci_no_memory();
    }
    memcpy(ascent.curvature.data, fit->ascent.measured.data, count * count * sizeof(double));
    ttc_status status = ttmi_ascent_climb(&ascent, tolerance);
    if (!status && isfinite(ascent.best.value))
        ttmi_ascent_extrapolate(&ascent);
    *point = ascent.best;
    if (fit->progress->stopped)
        point->value = NAN;
    ttci_pool_free(&pool);
    return status;
}

bool ttmi_fit_has_maximum(const ttmi_fit *fit)
{
    return ttmi_fit_dimension(fit) > 0 && isfinite(fit->ascent.best.value) &&
           !fit->progress->stopped;
}

size_t ttmi_fit_dimension(const ttmi_fit *fit)
{
    size_t dimension = 0;
    for (size_t i = 0; i < fit->ascent.count; i++)
        dimension += fit->ascent.moves[i];
    return dimension;
}

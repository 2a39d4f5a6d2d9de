/* A refit under the stationary first state or the observed prevalence. */
#include "fit/first_state.h"

#include "fit/uncertainty.h"
#include "solvers/lanes/lanes.h"

#include <math.h>

/* The gain that is left at 1/7 of a standard error from the maximum. The last step, which is not
 * evaluated, covers most of that distance. */
#define REFIT_TOLERANCE 0.01

/* One Newton step settles the matter if it moves no estimate by so many standard errors, and is
 * short enough to trust. That is well below the shift that gets a note. */
#define CLEARLY_SMALL_SHIFT 0.4
#define TRUSTED_STEP (0.4 * TTMI_LONGEST_PREDICTION)

typedef struct {
    bool in_doubt; /* some cell leaves its node's state open */
    double observed, infected;
} first_cells;

static void add_cell(first_cells *cells, const ttmi_model *model, int8_t cell)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    size_t possible = 0;
    for (size_t place = 0; place < table->count; place++)
        possible += ttmi_observation_chance(model, cell, table->states[place]) > 0;
    cells->in_doubt |= possible > 1;
    if (ttmi_is_observed(cell)) {
        cells->observed++;
        cells->infected += ttmi_is_infectious(ttmi_apparent_state(cell));
    }
}

static first_cells survey_first_cells(const ttmi_likelihood *likelihood)
{
    first_cells cells = {0};
    for (size_t g = 0; g < likelihood->data->group_count; g++) {
        const ttmi_group *group = &likelihood->data->groups[g];
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; group->series[s].length > 1 && node < group->nodes; node++)
                add_cell(&cells, &likelihood->model, group->series[s].states[node]);
    }
    return cells;
}

static bool is_clearly_near(const ttmi_fit *fit, const ttmi_point *point)
{
    for (size_t i = 0; i < fit->ascent.count; i++)
        if (fabs(point->x[i] - fit->ascent.best.x[i]) > TRUSTED_STEP)
            return false;
    size_t unused;
    return ttmi_largest_shift(fit, point->x, &unused) < CLEARLY_SMALL_SHIFT;
}

/* `tried` is false if the solver cannot take that first state, or the data rule it out. */
static ttc_status try_first(const ttmi_fit *fit, ttcme_first first, ttmi_first_state_check *check,
                            bool *tried)
{
    ttmi_likelihood other = *fit->likelihood;
    other.model.first = check->first = first;
    other.model.prevalence = check->prevalence;
    other.settings.rough = ttmi_rough_lanes_pay(&other.model, fit->parts.list, fit->parts.count);
    ttmi_point point = fit->ascent.best;
    ttc_status status = ttmi_fit_explore(fit, &other, TTMI_HOLD_NONE, INFINITY, &point);
    other.settings.rough = false;
    if (!status && isfinite(point.value) && !is_clearly_near(fit, &point))
        status = ttmi_fit_explore(fit, &other, TTMI_HOLD_NONE, REFIT_TOLERANCE, &point);
    *tried = !status && isfinite(point.value);
    if (*tried)
        check->shift = ttmi_largest_shift(fit, point.x, &check->parameter);
    return ttmi_is_optional_failure(status) ? TTC_OK : status;
}

ttc_status ttmi_compare_first_states(const ttmi_fit *fit, ttmi_first_state_check *check)
{
    const ttmi_model *model = &fit->likelihood->model;
    *check = (ttmi_first_state_check){.shift = 0};
    if (model->first_chosen || !ttmi_fit_has_maximum(fit))
        return TTC_OK;
    first_cells cells = survey_first_cells(fit->likelihood);
    if (!cells.in_doubt)
        return TTC_OK;

    /* Half a node of each kind keeps it from 0 and 1. */
    check->prevalence = (cells.infected + 0.5) / (cells.observed + 1);
    bool tried = false;
    if (ttmi_table_of(model->compartments)->cyclic && ttmi_has_outside_infection(model)) {
        ttc_status status = try_first(fit, TTCME_FIRST_STATIONARY, check, &tried);
        if (status || tried)
            return status;
    }
    return try_first(fit, TTCME_FIRST_PREVALENCE, check, &tried);
}

/* The order in which the parameters are redrawn, and those that need only a count. */
#include "sampler/parameters.h"

#include "base/error.h"
#include "base/variates.h"
#include "model/scales.h"
#include "sampler/accuracy.h"
#include "sampler/effects.h"
#include "sampler/rates.h"

#include <stdlib.h>

/* The weights of the Dirichlet prior on the chances of the first states. Few nodes are expected to
 * start in E or R, which tests cannot tell from S. */
static const double first_state_weights[TTMI_STATES] = {
    [TTCME_SUSCEPTIBLE] = 1, [TTCME_INFECTED] = 1, [TTCME_EXPOSED] = 0.1, [TTCME_RECOVERED] = 0.1};

/* Where there are effects, the rates move with them. They are redrawn alone only in this share of
 * the calls, which gets them out of long tails, but undoes the over-relaxation. */
#define SHARE_OF_RATES_ALONE 0.25

struct ttmi_parameter_step {
    ttci_pool pool;
    ttmi_draw *draw;
    bool has_rates, has_effects, has_accuracy; /* to be sampled */
    ttmi_statistics statistics;
    ttmi_rate_likelihood likelihood;
    ttmi_effect_step effects;
    ttmi_test_counts tests;
};

ttc_status ttmi_parameter_step_open(ttmi_draw *draw, ttmi_parameter_step **out)
{
    const ttmi_sampling *sampling = draw->sampling;
    ttmi_parameter_step *step = *out = calloc(1, sizeof *step);
    if (!step)
        return ttci_no_memory();
    step->draw = draw;
    for (size_t i = 0; i < ttmi_parameter_count(&draw->model); i++) {
        if (!ttmi_is_sampled(sampling, i))
            continue;
        if (ttmi_is_rate(i)) {
            step->has_rates = true;
        } else if (ttmi_is_effect(i)) {
            step->has_effects = true;
            step->statistics.by_source |=
                ttmi_is_effect_of_source(&draw->model, i - TTMI_FIRST_EFFECT);
        } else {
            step->has_accuracy = true;
        }
    }
    if (step->has_accuracy)
        step->tests = ttmi_count_tests(sampling);
    if (step->has_effects)
        ttmi_effect_step_open(&step->effects, draw, &step->statistics, &step->pool);
    return step->pool.failed ? ttci_no_memory() : TTC_OK;
}

static void redraw_first_chances(ttmi_draw *draw)
{
    double counts[TTMI_STATES] = {0}, sum = 0;
    for (size_t track = 0; track < draw->sampling->track_count; track++)
        counts[draw->paths[track].spells[0].state]++;
    const ttmi_state_table *table = ttmi_table_of(draw->model.compartments);
    for (size_t place = 0; place < table->count; place++) {
        int8_t state = table->states[place];
        draw->first_chances[state] =
            ttci_gamma(&draw->random, first_state_weights[state] + counts[state]);
        sum += draw->first_chances[state];
    }
    for (size_t place = 0; place < table->count; place++)
        draw->first_chances[table->states[place]] /= sum;
}

/* False if memory runs out. */
static bool redraw_rates_and_effects(ttmi_parameter_step *step, bool warming_up)
{
    ttmi_draw *draw = step->draw;
    if (!ttmi_gather_statistics(&step->statistics, draw))
        return false;

    /* Transmission stays on during the warm-up. Without it the links would never be found, and
     * without the links it would never come back. */
    bool switches = !warming_up && ttmi_transmission_is_open(draw->sampling);
    bool rates_alone = step->has_rates &&
                       (!step->has_effects || ttci_uniform(&draw->random) < SHARE_OF_RATES_ALONE);
    if ((switches || rates_alone) &&
        !ttmi_set_rate_likelihood(&step->likelihood, draw, &step->statistics))
        return false;
    if (switches)
        ttmi_redraw_transmits(draw, &step->likelihood);
    if (rates_alone)
        ttmi_redraw_rates(draw, &step->likelihood, warming_up);
    if (step->has_effects)
        ttmi_redraw_effects(&step->effects, warming_up);

    ttmi_draw_update_rates(draw);
    if (step->statistics.by_source)
        ttmi_draw_update_pressures(draw);
    return true;
}

ttc_status ttmi_redraw_parameters(ttmi_parameter_step *step, bool warming_up)
{
    if ((step->has_rates || step->has_effects) && !redraw_rates_and_effects(step, warming_up))
        return ttci_no_memory();
    if (step->has_accuracy)
        ttmi_redraw_accuracy(step->draw, &step->tests, warming_up);
    if (!step->draw->model.first_chosen)
        redraw_first_chances(step->draw);
    return TTC_OK;
}

typedef struct {
    size_t all, transmitted;
} infection_counts;

static void draw_sources(ttmi_draw *draw, const ttmi_path *path, double since,
                         infection_counts *counts)
{
    for (const ttmi_spell *spell = path->spells; spell < path->spells + path->count; spell++) {
        if (!ttmi_starts_with_infection(spell) || spell->start <= since ||
            draw->sampling->profiles[spell->profile].away)
            continue;
        const ttmi_node_rates *rates = &draw->rates[spell->profile];
        double linked = rates->susceptibility * spell->pressure;
        double rate = linked + rates->spontaneous[TTCME_SUSCEPTIBLE];
        counts->all++;
        counts->transmitted += ttci_uniform(&draw->random) * rate < linked;
    }
}

double ttmi_draw_transmitted(ttmi_parameter_step *step)
{
    const ttcme_data *data = step->draw->sampling->data;
    const ttmi_path *path = step->draw->paths;
    infection_counts counts = {0};
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                draw_sources(step->draw, path++, group->series[s].times[0], &counts);
    return counts.all > 0 ? (double)counts.transmitted / (double)counts.all : NAN;
}

void ttmi_parameter_step_close(ttmi_parameter_step *step)
{
    if (!step)
        return;
    ttmi_statistics_free(&step->statistics);
    free(step->likelihood.ratios);
    free(step->likelihood.factors);
    ttci_pool_free(&step->pool);
    free(step);
}

/* A Metropolis step on one link. Its odds are those of two filters on one thinned grid. */
#include "sampler/path_flip.h"

#include "base/variates.h"
#include "sampler/log_sum.h"

/* Adds the link to the pressures at the partner's infections, or takes it out. Returns the
 * logarithm of the factor that the link would give their rates if the node were always infectious,
 * which the filter's weight leaves out. */
static double shift_pressures(const ttmi_path_grid *grid, const ttmi_scene *scene, size_t partner,
                              bool linking)
{
    const ttmi_node_rates *rates = scene->draw->rates;
    const ttmi_path *path = &scene->paths[partner];
    ttmi_log_sum gain = {.product = 1};
    for (ttmi_spell *spell = path->spells + 1; spell < path->spells + path->count; spell++) {
        if (!ttmi_starts_with_infection(spell))
            continue;
        size_t point = ttmi_point_before(grid, spell->start);
        point -= point > 0 && grid->times[point] == spell->start;
        const ttmi_point *at = &grid->points[point];
        const ttmi_node_rates *theirs = &rates[spell->profile];
        double term = rates[at->profile].infectivity, now = term * ttmi_is_infectious(at->state);
        double rest = linking ? spell->pressure : ttmi_pressure_without(spell->pressure, now);
        spell->pressure = linking ? rest + now : rest;
        double without = theirs->spontaneous[TTCME_SUSCEPTIBLE] + theirs->susceptibility * rest;
        ttmi_add_log(&gain, 1 + theirs->susceptibility * term / without);
    }
    return ttmi_log_total(gain);
}

bool ttmi_flip_on_grid(ttmi_path_filter *filter, ttmi_path_grid *grid, const ttmi_scene *scene,
                       ttmi_pair_step *pairs, ttmi_flip flip)
{
    if (!filter->possible)
        return true;
    double before = ttmi_filtered_log_weight(filter);
    ttmi_fix_thinning(filter, grid);
    double log_odds =
        flip.log_prior_odds + shift_pressures(grid, scene, flip.partner, !flip.linked);
    if (!ttmi_set_flipped(pairs, flip, true) || !ttmi_filter_states(filter, grid, scene, flip.node))
        return false;
    double gain = ttmi_filtered_log_weight(filter) - before + (flip.linked ? -log_odds : log_odds);
    if (filter->possible && ttci_accepts(&scene->draw->random, gain))
        return ttmi_draw_states(filter, grid, scene, flip.node);
    shift_pressures(grid, scene, flip.partner, flip.linked);
    return ttmi_set_flipped(pairs, flip, false);
}

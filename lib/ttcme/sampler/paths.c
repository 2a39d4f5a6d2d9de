/* The path step: it visits each node of each series, lays a grid over its path, and redraws it. */
#include "sampler/paths.h"

#include "base/error.h"
#include "model/possible.h"
#include "sampler/first_paths.h"
#include "sampler/lead_in.h"
#include "sampler/path_flip.h"

#include <stdlib.h>

/* The grid's rate, over the highest at which the node could leave a state. It must be above 1. */
#define GRID_MARGIN 1.25

/* The points between two cells that differ. If cells may be wrong, it is in doubt whether the path
 * moves there at all, and a denser grid repays its cost. */
#define POINTS_PER_WINDOW 1.5
#define POINTS_PER_DOUBTFUL_WINDOW 4.0

/* The most points that the rates may ask for on one path. Each takes about 100 bytes. */
#define MAX_POINTS 4e6

struct ttmi_path_step {
    ttci_pool pool;
    ttmi_scene scene;
    ttmi_path_grid grid;
    ttmi_path_filter filter;
    ttmi_pair_step *pairs;  /* NULL unless links are flipped */
    ttmi_lead_in lead_in;   /* of length 0 unless the first state is stationary */
    ttmi_windows *windows;  /* [tracks] */
    ttmi_node_rates *peaks; /* [nodes of the largest group]: each rate's highest in the scene */
};

static double larger(double a, double b) { return a > b ? a : b; }

static void set_cell_chances(ttmi_scene *scene)
{
    for (int kind = 0; kind < TTMI_CELL_KINDS; kind++) {
        double *chances = scene->cell_chances[kind], largest = 0;
        for (size_t place = 0; place < scene->table->count; place++) {
            chances[place] = ttmi_observation_chance(
                &scene->draw->model, (int8_t)(kind + TTCME_AWAY), scene->table->states[place]);
            largest = larger(largest, chances[place]);
        }
        for (size_t place = 0; place < scene->table->count && largest > 0; place++)
            chances[place] /= largest;
    }
}

/* A first snapshot that shows every true state needs no lead-in. */
static void set_start(ttmi_path_step *step)
{
    ttmi_scene *scene = &step->scene;
    scene->start = scene->series->times[0];
    scene->first_chances = scene->draw->first_chances;
    if (step->lead_in.length == 0 || (ttmi_states_are_true(&scene->draw->sampling->model) &&
                                      ttmi_is_complete(scene->series->states, scene->group->nodes)))
        return;
    scene->start -= step->lead_in.length;
    scene->first_chances = step->lead_in.chances;
}

/* If the epidemic comes to rest, its stationary state is known. Else it is reached by a lead-in. */
static ttc_status prepare_stationary_state(ttmi_path_step *step)
{
    ttmi_draw *draw = step->scene.draw;
    if (ttmi_is_irreducible(&draw->model)) {
        step->lead_in = ttmi_choose_lead_in(draw->sampling);
        return TTC_OK;
    }
    for (int state = 0; state < TTMI_STATES; state++)
        draw->first_chances[state] = ttmi_lone_first_chance(&draw->model, (int8_t)state);
    return ttmi_check_first_state(&draw->model);
}

/* Sets the scene to each series in turn, and calls `visit` with the windows of its nodes. */
static ttc_status visit_series(ttmi_path_step *step,
                               ttc_status (*visit)(ttmi_path_step *, ttmi_windows *))
{
    ttmi_scene *scene = &step->scene;
    const ttmi_sampling *sampling = scene->draw->sampling;
    set_cell_chances(scene);
    for (size_t g = 0; g < sampling->data->group_count; g++) {
        scene->group = &sampling->data->groups[g];
        for (size_t s = 0; s < scene->group->series_count; s++) {
            size_t first = ttmi_first_track(sampling, g, s);
            scene->series = &scene->group->series[s];
            scene->tracks = sampling->tracks + first;
            scene->paths = scene->draw->paths + first;
            set_start(step);
            scene->end = scene->series->times[scene->series->length - 1];
            ttc_status status = visit(step, step->windows + first);
            if (status)
                return status;
        }
    }
    return TTC_OK;
}

/* Counts a node's windows, and lists them unless `list` is NULL. */
static size_t find_windows(const ttmi_scene *scene, size_t node, ttmi_window *list)
{
    size_t count = 0, last = 0;
    for (size_t i = 1; i < scene->series->length; i++) {
        int8_t cell = ttmi_cell_of(scene, i, node), before = ttmi_cell_of(scene, last, node);
        if (!ttmi_is_observed(cell))
            continue;
        if (cell != before && list)
            list[count] = (ttmi_window){scene->series->times[last], scene->series->times[i]};
        count += cell != before;
        last = i;
    }
    return count;
}

static ttc_status start_series(ttmi_path_step *step, ttmi_windows *windows)
{
    bool certain = ttmi_states_are_true(&step->scene.draw->sampling->model);
    double points = certain ? POINTS_PER_WINDOW : POINTS_PER_DOUBTFUL_WINDOW;
    for (size_t node = 0; node < step->scene.group->nodes; node++) {
        size_t count = find_windows(&step->scene, node, NULL);
        if (count == 0)
            continue;
        ttmi_window *list = ttci_take(&step->pool, count, sizeof *list);
        if (!list)
            return ttci_no_memory();
        windows[node] = (ttmi_windows){list, find_windows(&step->scene, node, list), points};
    }
    return ttmi_find_first_paths(&step->scene);
}

ttc_status ttmi_path_step_open(ttmi_draw *draw, ttmi_path_step **out)
{
    ttmi_path_step *step = *out = calloc(1, sizeof *step);
    if (!step)
        return ttci_no_memory();
    const ttcme_data *data = draw->sampling->data;
    size_t most_nodes = 0;
    for (size_t g = 0; g < data->group_count; g++)
        most_nodes = ttci_max(most_nodes, data->groups[g].nodes);
    step->scene = (ttmi_scene){.draw = draw, .table = ttmi_table_of(draw->model.compartments)};
    ttmi_path_grid_open(&step->grid);
    step->windows = ttci_take(&step->pool, draw->sampling->track_count, sizeof *step->windows);
    step->peaks = ttci_take(&step->pool, most_nodes, sizeof *step->peaks);
    if (step->pool.failed)
        return ttci_no_memory();
    ttc_status status =
        draw->model.first == TTCME_FIRST_STATIONARY ? prepare_stationary_state(step) : TTC_OK;
    if (status)
        return status;
    status = visit_series(step, start_series);
    if (status)
        return status;
    ttmi_draw_update_pressures(draw);
    return TTC_OK;
}

static ttmi_node_rates peak_rates(const ttmi_draw *draw, const ttmi_track *track)
{
    ttmi_node_rates peak = draw->rates[track->epochs[0].profile];
    for (size_t i = 1; i < track->epoch_count; i++) {
        const ttmi_node_rates *rates = &draw->rates[track->epochs[i].profile];
        for (int state = 0; state < TTMI_STATES; state++)
            peak.spontaneous[state] = larger(peak.spontaneous[state], rates->spontaneous[state]);
        peak.susceptibility = larger(peak.susceptibility, rates->susceptibility);
        peak.infectivity = larger(peak.infectivity, rates->infectivity);
    }
    return peak;
}

/* A bound on the rate at which a node leaves a state, counting in state I the rate at which it
 * infects others. It holds whatever the paths are, and with the link of `flip`, if there is one. */
static double highest_rate(const ttmi_path_step *step, size_t node, const ttmi_flip *flip)
{
    const ttmi_contacts *contacts = ttmi_contacts_of(&step->scene, node);
    ttmi_node_rates own = step->peaks[node];
    double pressure = 0, exposure = 0, highest = 0;
    for (size_t i = 0; i < contacts->count; i++) {
        const ttmi_contact *c = &contacts->list[i];
        pressure += c->inward * step->peaks[c->node].infectivity;
        exposure += c->outward * step->peaks[c->node].susceptibility;
    }
    if (flip && !flip->linked) {
        pressure += step->peaks[flip->partner].infectivity;
        exposure += step->peaks[flip->partner].susceptibility;
    }
    own.spontaneous[TTCME_SUSCEPTIBLE] += own.susceptibility * pressure;
    own.spontaneous[TTCME_INFECTED] += own.infectivity * exposure;
    for (int state = 0; state < TTMI_STATES; state++)
        highest = larger(highest, own.spontaneous[state]);
    return highest;
}

static ttc_status redraw_series(ttmi_path_step *step, ttmi_windows *windows)
{
    const ttmi_scene *scene = &step->scene;
    ttmi_draw *draw = scene->draw;
    double duration = scene->end - scene->start;
    /* With several series, a flip would have to sum out a path in each. */
    bool may_flip = step->pairs && draw->transmits && scene->group->series_count == 1;
    /* However low the rates are, a grid often has enough points to go once through the table. */
    double least_rate = duration > 0 ? (double)scene->table->count / duration : 1;
    bool grouped = draw->sampling->data->group_count > 1;
    for (size_t node = 0; node < scene->group->nodes; node++)
        step->peaks[node] = peak_rates(draw, &scene->tracks[node]);
    for (size_t node = 0; node < scene->group->nodes; node++) {
        ttmi_flip flip;
        bool flips = may_flip && ttmi_pick_flip(step->pairs, scene->group, node, &flip);
        double highest = highest_rate(step, node, flips ? &flip : NULL);
        double rate = larger(GRID_MARGIN * highest, least_rate);
        if (!(rate * duration <= MAX_POINTS))
            return ttci_invalid(
                "the rates are too high to sample: those of node %.200s%s%.200s add up to %.3g, "
                "over a series that lasts %.3g, and the product of the two may be at most %.3g; "
                "check the unit of time, and any rates, effects, weights and priors that were "
                "given",
                draw->sampling->data->members[scene->group->first + node].name,
                grouped ? " of group " : "", grouped ? scene->group->name : "", highest, duration,
                MAX_POINTS / GRID_MARGIN);
        if (!ttmi_lay_grid(&step->grid, &scene->paths[node], scene->end, rate, windows[node],
                           &draw->random) ||
            !ttmi_filter_states(&step->filter, &step->grid, scene, node) ||
            !ttmi_draw_states(&step->filter, &step->grid, scene, node))
            return ttci_no_memory();
        if (flips && !ttmi_flip_on_grid(&step->filter, &step->grid, scene, step->pairs, flip))
            return ttci_no_memory();
    }
    return TTC_OK;
}

void ttmi_flip_links_with_paths(ttmi_path_step *step, ttmi_pair_step *pairs)
{
    step->pairs = pairs;
}

ttc_status ttmi_redraw_paths(ttmi_path_step *step) { return visit_series(step, redraw_series); }

void ttmi_path_step_close(ttmi_path_step *step)
{
    if (!step)
        return;
    ttmi_path_grid_close(&step->grid);
    ttmi_path_filter_close(&step->filter);
    ttci_pool_free(&step->pool);
    free(step);
}

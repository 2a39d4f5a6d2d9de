/* Redrawing one node's states on a grid of times.
 *
 * Given its neighbours' paths, a node's path has the density
 *
 *     (product of the rates of its moves) * exp(-integral of (rate of moving + rate of harm))
 *         * (chances of its cells) * (rates of its neighbours' infections),
 *
 * where the rate of harm is that at which it would infect its susceptible neighbours. With the
 * grid's rate W, keep each candidate point with the chance 1 - (moving + harm) / W. The exponential
 * then becomes exp(-integral of W), whatever the path is. What is left is a hidden Markov chain on
 * the kept points, which moves with the weight moving / W and stays with the weight 1 - (moving +
 * harm) / W.
 *
 * W does not depend on what the neighbours do. So the grid is laid first, and each neighbour's
 * spells are added to the intervals that they fall in: nothing is sorted or merged.
 */
#include "sampler/path_filter.h"

#include <stdlib.h>

/* Weights are scaled up by LARGE once their sum is below SMALL. */
#define SMALL 0x1p-100
#define LARGE 0x1p100

enum { CROWDED = 4 }; /* snapshots for each point of the grid */

/* What the neighbours do to a node. */
typedef struct {
    double pressure; /* the sum of inward weight * infectivity, over the infectious */
    double exposure; /* the sum of outward weight * susceptibility, over the susceptible */
} surroundings;

/* The time from one point of the grid to the next. */
typedef struct ttmi_interval {
    surroundings change;          /* from this point to the next */
    double evidence[TTMI_STATES]; /* by place: the weight of the cells and infections in it */
    double pressure;              /* at its point */
    int32_t source_change;        /* in the number of neighbours that add to the pressure */
    uint8_t arrivals; /* a bit for each place: if the new path is there, it has just moved there */
    int8_t new_state;
    bool kept; /* its point survived the thinning */
} interval;

/* The infection of a neighbour. */
typedef struct ttmi_nearby_infection {
    ttmi_spell *spell;
    size_t point;
    double pressures[2]; /* if the node is not infectious then, and if it is */
} nearby_infection;

/* One redraw. */
typedef struct {
    ttmi_path_filter *filter;
    const ttmi_path_grid *grid;
    const ttmi_scene *scene;
    size_t node;
    surroundings first; /* at the start */
    int32_t first_sources;
} redraw;

/* The functions that take `places`, the number of states, are compiled once for each number. */
#define SPECIALISED static inline __attribute__((always_inline))

/* In every table, I follows S or E, and E only appears with all four states. */
SPECIALISED size_t infectious_place(size_t places) { return places == TTMI_STATES ? 2 : 1; }

SPECIALISED int8_t state_at(size_t place, size_t places)
{
    static const int8_t without_e[] = {TTCME_SUSCEPTIBLE, TTCME_INFECTED, TTCME_RECOVERED};
    static const int8_t with_e[] = {TTCME_SUSCEPTIBLE, TTCME_EXPOSED, TTCME_INFECTED,
                                    TTCME_RECOVERED};
    return (places == TTMI_STATES ? with_e : without_e)[place];
}

/* Keeps weights from underflowing together. False if they are all 0. */
SPECIALISED bool rescale(ttmi_path_filter *filter, double *weights, size_t places)
{
    double sum = weights[0];
    for (size_t place = 1; place < places; place++)
        sum += weights[place];
    if (__builtin_expect(sum >= SMALL, true))
        return true;
    while (sum > 0 && sum < SMALL) {
        filter->scalings++;
        sum *= LARGE;
        for (size_t place = 0; place < places; place++)
            weights[place] *= LARGE;
    }
    return sum > 0;
}

SPECIALISED void multiply(ttmi_path_filter *filter, double *restrict evidence,
                          const double *restrict factors, size_t places)
{
    for (size_t place = 0; place < places; place++)
        evidence[place] *= factors[place];
    rescale(filter, evidence, places);
}

SPECIALISED void weigh_cells(const redraw *job, size_t places)
{
    const ttmi_scene *scene = job->scene;
    const ttmi_path_grid grid = *job->grid;
    const ttmi_series series = *scene->series;
    interval *intervals = job->filter->intervals;
    for (size_t point = 0; point < grid.count; point++)
        intervals[point] = (interval){.evidence = {1, 1, 1, 1}};
    /* Where most snapshots share their interval with the one before, testing for that pays. */
    bool crowded = series.length > CROWDED * grid.count;
    for (size_t snapshot = 0, point = 0; snapshot < series.length; snapshot++) {
        if (!crowded || series.times[snapshot] >= grid.times[point + 1])
            point = ttmi_point_before(&grid, series.times[snapshot]);
        const double *chances =
            scene->cell_chances[ttmi_cell_of(scene, snapshot, job->node) - TTCME_AWAY];
        multiply(job->filter, intervals[point].evidence, chances, places);
    }
}

/* A neighbour's infection favours the node's being infectious, by the ratio of its two rates. */
SPECIALISED nearby_infection weigh_infection(const redraw *job, ttmi_spell *spell, size_t point,
                                             double weight, size_t places)
{
    const ttmi_node_rates *rates = job->scene->draw->rates, *theirs = &rates[spell->profile];
    point -= point > 0 && job->grid->times[point] == spell->start;
    const ttmi_point *at = &job->grid->points[point];
    double term = weight * rates[at->profile].infectivity;
    double rest = ttmi_pressure_without(spell->pressure, term * ttmi_is_infectious(at->state));
    double without = theirs->spontaneous[TTCME_SUSCEPTIBLE] + theirs->susceptibility * rest;
    double with = without + theirs->susceptibility * term;
    double ratio = with > 0 ? without / with : 1;
    double *evidence = job->filter->intervals[point].evidence;
    for (size_t place = 0; place < places; place++)
        if (place != infectious_place(places))
            evidence[place] *= ratio;
    rescale(job->filter, evidence, places);
    return (nearby_infection){.spell = spell, .point = point, .pressures = {rest, rest + term}};
}

static inline surroundings part_of(const ttmi_node_rates *rates, const ttmi_spell *spell,
                                   ttmi_contact contact)
{
    const ttmi_node_rates *theirs = &rates[spell->profile];
    return (surroundings){
        .pressure = ttmi_is_infectious(spell->state) ? contact.inward * theirs->infectivity : 0,
        .exposure =
            spell->state == TTCME_SUSCEPTIBLE ? contact.outward * theirs->susceptibility : 0};
}

SPECIALISED bool add_neighbour(redraw *job, ttmi_contact contact, size_t places)
{
    ttmi_path_filter *filter = job->filter;
    const ttmi_path path = job->scene->paths[contact.node];
    const ttmi_node_rates *rates = job->scene->draw->rates;
    if (!ttci_reserve(&filter->infections, &filter->infection_capacity,
                      filter->infection_count + path.count, sizeof *filter->infections))
        return false;
    nearby_infection *infection = filter->infections + filter->infection_count;
    surroundings before = part_of(rates, path.spells, contact);
    job->first.pressure += before.pressure;
    job->first.exposure += before.exposure;
    job->first_sources += before.pressure > 0;
    for (ttmi_spell *spell = path.spells + 1; spell < path.spells + path.count; spell++) {
        size_t point = ttmi_point_before(job->grid, spell->start);
        surroundings after = part_of(rates, spell, contact);
        interval *in = &filter->intervals[point];
        in->change.pressure += after.pressure - before.pressure;
        in->change.exposure += after.exposure - before.exposure;
        in->source_change += (after.pressure > 0) - (before.pressure > 0);
        before = after;
        if (ttmi_starts_with_infection(spell))
            *infection++ = weigh_infection(job, spell, point, contact.outward, places);
    }
    filter->infection_count = (size_t)(infection - filter->infections);
    return true;
}

/* Uniform on (0, 1). */
static inline double uniform_from(uint32_t bits) { return ((double)bits + 0.5) * 0x1p-32; }

/* Decides, with the uniform variate `chance`, whether a path that is in `state` after a point has
 * just arrived. In the present path's state, Metropolis' rule offers the opposite of what that path
 * did. That is as exact as a fresh draw (Gibbs' rule), and changes the path more. */
static inline bool has_arrived(const ttmi_point *at, int8_t state, double arrived, double stayed,
                               double chance)
{
    /* By the kind of point, and by whether it is the present state: 0 spares a weight the cut. */
    static const double cuts[][2][2] = {[TTMI_POINT_CANDIDATE] = {{1, 1}, {1, 0}},
                                        [TTMI_POINT_MOVE] = {{1, 1}, {0, 1}},
                                        [TTMI_POINT_THINNED] = {{1, 1}, {1, 1}},
                                        [TTMI_POINT_EPOCH] = {{1, 1}, {1, 1}}};
    const double *cut = cuts[at->kind][at->state == state];
    return stayed * (1 - cut[0] * chance) < arrived * (1 - cut[1] * (1 - chance));
}

/* Thins the candidates, and carries the weights of the states through the grid. At each point it
 * also draws, for each state, whether a path that is in it has just arrived, which is all that the
 * way back needs. False if the weights underflow. */
SPECIALISED bool filter_forward(const redraw *job, double *weights, size_t places)
{
    ttmi_draw *draw = job->scene->draw;
    const ttmi_node_rates *all_rates = draw->rates;
    const ttmi_point *at = job->grid->points;
    interval *in = job->filter->intervals, *end = in + job->grid->count;
    ttci_random random = draw->random;
    surroundings around = job->first;
    int32_t sources = job->first_sources;
    int8_t state = at->state; /* of the present path, before the point */
    for (; in < end; in++, at++) {
        const ttmi_node_rates *rates = &all_rates[at->profile];
        double pressure = around.pressure * (sources > 0 && around.pressure > 0);
        double moving[TTMI_STATES], leaving[TTMI_STATES], leaving_state[TTMI_STATES];
        for (size_t place = 0; place < places; place++)
            moving[place] = rates->spontaneous[state_at(place, places)];
        moving[0] += rates->susceptibility * pressure;
        for (size_t place = 0; place < places; place++) {
            leaving[place] = moving[place];
            if (place == infectious_place(places))
                leaving[place] += rates->infectivity * around.exposure;
            leaving_state[state_at(place, places)] = leaving[place];
        }

        /* A point that is not kept gets the scale 0, and so changes nothing. */
        uint64_t bits = ttci_bits(&random);
        int survives = uniform_from((uint32_t)bits) > leaving_state[state] * at->spacing;
        int kept = (at->kind == TTMI_POINT_MOVE) | (at->kind == TTMI_POINT_THINNED) |
                   ((at->kind == TTMI_POINT_CANDIDATE) & survives);
        double scale = at->spacing * kept, chance = uniform_from((uint32_t)(bits >> 32));
        double next[TTMI_STATES];
        unsigned arrivals = 0;
        for (size_t place = 0; place < places; place++) {
            size_t from = (place + places - 1) % places;
            double arrived = weights[from] * (moving[from] * scale);
            double stayed = weights[place] * (1 - leaving[place] * scale);
            next[place] = arrived + stayed;
            arrivals |= (unsigned)has_arrived(at, state_at(place, places), arrived, stayed, chance)
                        << place;
        }
        for (size_t place = 0; place < places; place++)
            weights[place] = next[place] * in->evidence[place];
        if (!rescale(job->filter, weights, places))
            break;

        in->arrivals = (uint8_t)arrivals;
        in->kept = kept;
        in->pressure = pressure;
        around.pressure += in->change.pressure;
        around.exposure += in->change.exposure;
        sources += in->source_change;
        state = at->state;
    }
    draw->random = random;
    return in == end;
}

SPECIALISED size_t draw_place(const double *weights, size_t places, ttci_random *random)
{
    double sum = 0;
    size_t chosen = 0;
    for (size_t place = 0; place < places; place++) {
        sum += weights[place];
        if (weights[place] > 0 && ttci_uniform(random) * sum <= weights[place])
            chosen = place;
    }
    return chosen;
}

/* Follows the arrivals back from the last place. Lists the starts of the new spells, last first,
 * and returns their number. */
SPECIALISED size_t trace_back(const redraw *job, size_t place, size_t places)
{
    const ttmi_point *points = job->grid->points;
    interval *intervals = job->filter->intervals;
    uint32_t *starts = job->filter->starts;
    size_t count = 0;
    for (size_t point = job->grid->count; point-- > 0;) {
        size_t arrived = intervals[point].arrivals >> place & 1;
        intervals[point].new_state = state_at(place, places);
        starts[count] = (uint32_t)point;
        count += arrived | (points[point].kind == TTMI_POINT_EPOCH);
        place = (place + places - arrived) % places;
    }
    return count;
}

static bool replace_path(const redraw *job, size_t count)
{
    const ttmi_path_filter *filter = job->filter;
    ttmi_path *path = &job->scene->paths[job->node];
    if (!ttci_reserve(&path->spells, &path->capacity, count, sizeof *path->spells))
        return false;
    path->count = count;
    for (size_t i = 0; i < count; i++) {
        size_t point = filter->starts[count - 1 - i];
        const ttmi_point *at = &job->grid->points[point];
        path->spells[i] = (ttmi_spell){.start = job->grid->times[point],
                                       .pressure = filter->intervals[point].pressure,
                                       .profile = at->profile,
                                       .state = filter->intervals[point].new_state,
                                       .starts_with_move = at->kind != TTMI_POINT_EPOCH};
    }
    for (size_t i = 0; i < filter->infection_count; i++) {
        const nearby_infection *infection = &filter->infections[i];
        bool infectious = filter->intervals[infection->point].new_state == TTCME_INFECTED;
        infection->spell->pressure = infection->pressures[infectious];
    }
    return true;
}

SPECIALISED bool filter_states(redraw *job, size_t places)
{
    const ttmi_contacts *contacts = ttmi_contacts_of(job->scene, job->node);
    weigh_cells(job, places);
    job->filter->infection_count = 0;
    for (size_t i = 0; i < contacts->count; i++)
        if (!add_neighbour(job, contacts->list[i], places))
            return false;
    double weights[TTMI_STATES];
    for (size_t place = 0; place < places; place++)
        weights[place] = ttmi_first_weight(job->scene, job->node, place);
    job->filter->possible = filter_forward(job, weights, places);
    for (size_t place = 0; place < TTMI_STATES; place++)
        job->filter->weights[place] = place < places ? weights[place] : 0;
    return true;
}

bool ttmi_filter_states(ttmi_path_filter *filter, const ttmi_path_grid *grid,
                        const ttmi_scene *scene, size_t node)
{
    if (!ttci_reserve(&filter->intervals, &filter->interval_capacity, grid->count,
                      sizeof *filter->intervals) ||
        !ttci_reserve(&filter->starts, &filter->start_capacity, grid->count,
                      sizeof *filter->starts))
        return false;
    filter->scalings = 0;
    redraw job = {.filter = filter, .grid = grid, .scene = scene, .node = node};
    switch (scene->table->count) {
    case 2:
        return filter_states(&job, 2);
    case 3:
        return filter_states(&job, 3);
    default:
        return filter_states(&job, TTMI_STATES);
    }
}

double ttmi_filtered_log_weight(const ttmi_path_filter *filter)
{
    double sum = 0;
    for (size_t place = 0; place < TTMI_STATES; place++)
        sum += filter->weights[place];
    return log(sum) + (double)filter->scalings * log(SMALL);
}

bool ttmi_draw_states(ttmi_path_filter *filter, const ttmi_path_grid *grid, const ttmi_scene *scene,
                      size_t node)
{
    /* If the rates make the data unlikely beyond the range of a double, the path stays as it is. */
    if (!filter->possible)
        return true;
    const redraw job = {.filter = filter, .grid = grid, .scene = scene, .node = node};
    size_t last = draw_place(filter->weights, scene->table->count, &scene->draw->random);
    switch (scene->table->count) {
    case 2:
        return replace_path(&job, trace_back(&job, last, 2));
    case 3:
        return replace_path(&job, trace_back(&job, last, 3));
    default:
        return replace_path(&job, trace_back(&job, last, TTMI_STATES));
    }
}

void ttmi_fix_thinning(const ttmi_path_filter *filter, ttmi_path_grid *grid)
{
    const interval *in = filter->intervals;
    for (ttmi_point *at = grid->points; at < grid->points + grid->count; at++, in++) {
        at->spacing *= in->kept;
        at->state = in->new_state;
        if (at->kind != TTMI_POINT_EPOCH)
            at->kind = TTMI_POINT_THINNED;
    }
}

void ttmi_path_filter_close(ttmi_path_filter *filter)
{
    free(filter->intervals);
    free(filter->infections);
    free(filter->starts);
}

/* The first paths: the nodes' itineraries, with a time for each move. */
#include "sampler/first_paths.h"

#include "base/error.h"
#include "model/guess.h"
#include "sampler/sources.h"

/* A path that is being written. */
typedef struct {
    ttmi_path *path;
    const ttmi_epoch *epoch, *end; /* those that are yet to come */
} writer;

static bool append(ttmi_path *path, ttmi_spell spell)
{
    if (!ttci_reserve(&path->spells, &path->capacity, path->count + 1, sizeof spell))
        return false;
    path->spells[path->count++] = spell;
    return true;
}

/* In a lead-in, a first path keeps the state that it has at the first snapshot. */
static bool begin_path(writer *out, const ttmi_scene *scene, size_t node, size_t place)
{
    const ttmi_track *track = &scene->tracks[node];
    *out = (writer){.path = &scene->paths[node],
                    .epoch = track->epochs + 1,
                    .end = track->epochs + track->epoch_count};
    return append(out->path, (ttmi_spell){.start = scene->start,
                                          .profile = track->epochs[0].profile,
                                          .state = scene->table->states[place]});
}

static bool pass_epochs(writer *out, double time)
{
    for (; out->epoch < out->end && out->epoch->start <= time; out->epoch++)
        if (!append(out->path,
                    (ttmi_spell){.start = out->epoch->start,
                                 .profile = out->epoch->profile,
                                 .state = out->path->spells[out->path->count - 1].state}))
            return false;
    return true;
}

/* Adds the move that is number `rank` of the `count` in a gap, at a random time in its own share.
 */
static bool add_move(writer *out, const ttmi_scene *scene, size_t gap, size_t rank, size_t count)
{
    const double *times = scene->series->times + gap - 1, margin = 0.1;
    if (!pass_epochs(out, times[0]))
        return false;
    double within = margin + (1 - 2 * margin) * ttci_uniform(&scene->draw->random);
    ttmi_spell spell = out->path->spells[out->path->count - 1];
    spell.start = times[0] + (times[1] - times[0]) * ((double)rank + within) / (double)count;
    spell.state = ttmi_next_state(scene->table, spell.state);
    spell.starts_with_move = true;
    return append(out->path, spell);
}

static bool write_lone_path(const ttmi_scene *scene, size_t node, const ttmi_leg *legs)
{
    writer out;
    if (!begin_path(&out, scene, node, legs[0].place))
        return false;
    for (size_t gap = 1; gap < scene->series->length; gap++)
        for (size_t rank = 0; rank < legs[gap].moves; rank++)
            if (!add_move(&out, scene, gap, rank, legs[gap].moves))
                return false;
    return pass_epochs(&out, scene->end);
}

/* With infection from outside, no node depends on another. */
static ttc_status find_lone_paths(const ttmi_planner *planner, ttci_pool *pool)
{
    const ttmi_scene *scene = planner->scene;
    ttmi_leg *legs = ttci_take(pool, scene->series->length, sizeof *legs);
    if (!legs)
        return ttci_no_memory();
    for (size_t node = 0; node < scene->group->nodes; node++) {
        size_t blocked;
        if (!ttmi_plan_itinerary(planner, node, legs, &blocked))
            return ttmi_fail_impossible(scene, node, blocked);
        if (!write_lone_path(scene, node, legs))
            return ttci_no_memory();
    }
    return TTC_OK;
}

static bool write_ordered_paths(ttmi_timetable *timetable, writer *writers)
{
    const ttmi_scene *scene = timetable->scene;
    for (size_t node = 0; node < scene->group->nodes; node++)
        if (!begin_path(&writers[node], scene, node, ttmi_legs_of(timetable, node)[0].place))
            return false;
    for (size_t gap = 1; gap < scene->series->length; gap++) {
        size_t no_orphan;
        ttmi_order_moves(timetable, gap, &no_orphan);
        for (size_t rank = 0; rank < timetable->move_count; rank++)
            if (!add_move(&writers[timetable->movers[rank]], scene, gap, rank,
                          timetable->move_count))
                return false;
    }
    for (size_t node = 0; node < scene->group->nodes; node++)
        if (!pass_epochs(&writers[node], scene->end))
            return false;
    return true;
}

static ttc_status find_sourced_paths(const ttmi_planner *planner, ttci_pool *pool)
{
    ttmi_timetable timetable;
    writer *writers = ttci_take(pool, planner->scene->group->nodes, sizeof *writers);
    if (!ttmi_timetable_open(&timetable, planner->scene, pool))
        return ttci_no_memory();
    ttc_status status = ttmi_find_sources(&timetable, planner, pool);
    if (status)
        return status;
    return write_ordered_paths(&timetable, writers) ? TTC_OK : ttci_no_memory();
}

ttc_status ttmi_find_first_paths(const ttmi_scene *scene)
{
    ttci_pool pool = {0};
    ttmi_planner planner;
    ttc_status status;
    if (!ttmi_planner_open(&planner, scene, &pool))
        status = ttci_no_memory();
    else if (ttmi_has_outside_infection(&scene->draw->model))
        status = find_lone_paths(&planner, &pool);
    else
        status = find_sourced_paths(&planner, &pool);
    ttci_pool_free(&pool);
    return status;
}

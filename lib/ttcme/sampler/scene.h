/* One series of one group, as the path step sees it. */
#ifndef TTMI_SCENE_H
#define TTMI_SCENE_H

#include "sampler/draw.h"

typedef struct {
    ttmi_draw *draw;
    const ttmi_state_table *table;

    /* [kind of cell - TTCME_AWAY][place in the table]: the chance of the cell, over the largest. */
    double cell_chances[TTMI_CELL_KINDS][TTMI_STATES];

    const ttmi_group *group;
    const ttmi_series *series;
    const ttmi_track *tracks; /* [nodes of the group] */
    ttmi_path *paths;         /* [nodes of the group] */
    double start, end;        /* of the paths */

    /* By state: the chances at `start`, for a node whose state no cell shows then. */
    const double *first_chances;
} ttmi_scene;

static inline int8_t ttmi_cell_of(const ttmi_scene *scene, size_t snapshot, size_t node)
{
    return scene->series->states[snapshot * scene->group->nodes + node];
}

static inline const ttmi_contacts *ttmi_contacts_of(const ttmi_scene *scene, size_t node)
{
    return &scene->draw->contacts[scene->group->first + node];
}

/* The weight of a node's starting in the state at `place`. A cell that shows the true state holds
 * whatever the chances say, since the likelihood is conditional on the first snapshot. */
static inline double ttmi_first_weight(const ttmi_scene *scene, size_t node, size_t place)
{
    bool shown = scene->start == scene->series->times[0] &&
                 ttmi_is_state(ttmi_cell_of(scene, 0, node)) &&
                 ttmi_states_are_true(&scene->draw->model);
    return shown ? 1 : scene->first_chances[scene->table->states[place]];
}

#endif

/* The paths with which a chain starts. */
#ifndef TTMI_FIRST_PATHS_H
#define TTMI_FIRST_PATHS_H

#include "sampler/scene.h"

/* Gives each node of the scene a path that is possible, and close to its cells. It leaves the
 * pressures alone. */
ttc_status ttmi_find_first_paths(const ttmi_scene *scene);

#endif

/* Flipping a link with the path of one of its ends summed out.
 *
 * Paths adapt to the present links, so a flip given both paths is seldom accepted where the data
 * leave the paths open.
 */
#ifndef TTMI_PATH_FLIP_H
#define TTMI_PATH_FLIP_H

#include "sampler/pairs.h"
#include "sampler/path_filter.h"

/* Tries to flip the link, and if it does, redraws the node's path. That path must just have been
 * drawn on the grid, whose rate must be the one for the link's being present. False if memory runs
 * out. */
bool ttmi_flip_on_grid(ttmi_path_filter *filter, ttmi_path_grid *grid, const ttmi_scene *scene,
                       ttmi_pair_step *pairs, ttmi_flip flip);

#endif

/* The step that redraws the hidden paths, given the links and the parameters. */
#ifndef TTMI_PATHS_H
#define TTMI_PATHS_H

#include "sampler/pairs.h"

typedef struct ttmi_path_step ttmi_path_step;

/* Gives the draw its first paths, which are possible under the data and the model. Where the links
 * are sampled and an infection needs a source, it adds links too. If there are no such paths, the
 * error says where and why. The step must be closed even if this fails. */
ttc_status ttmi_path_step_open(ttmi_draw *draw, ttmi_path_step **out);

/* From now on, the step also tries to flip the links that `pairs` is in doubt about. */
void ttmi_flip_links_with_paths(ttmi_path_step *step, ttmi_pair_step *pairs);

/* Redraws every path once. */
ttc_status ttmi_redraw_paths(ttmi_path_step *step);

/* Accepts NULL. */
void ttmi_path_step_close(ttmi_path_step *step);

#endif

/* The step that redraws the parameters, given the paths and the links: the rates, the effects, the
 * test's accuracy, the chances of the first states, and whether the links transmit at all. */
#ifndef TTMI_PARAMETERS_H
#define TTMI_PARAMETERS_H

#include "sampler/draw.h"

typedef struct ttmi_parameter_step ttmi_parameter_step;

/* The step must be closed even if this fails. */
ttc_status ttmi_parameter_step_open(ttmi_draw *draw, ttmi_parameter_step **out);

/* While `warming_up`, it may tune itself. */
ttc_status ttmi_redraw_parameters(ttmi_parameter_step *step, bool warming_up);

/* After a redraw: the share of the infections since the first snapshots that came over links. Each
 * infection's source is drawn by its rate. Nodes that are away do not count, though the model goes
 * on infecting them from outside. NaN if there was no infection. */
double ttmi_draw_transmitted(ttmi_parameter_step *step);

/* Accepts NULL. */
void ttmi_parameter_step_close(ttmi_parameter_step *step);

#endif

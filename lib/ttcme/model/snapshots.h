/* What makes the times and the states of snapshots valid. */
#ifndef TTMI_MODEL_SNAPSHOTS_H
#define TTMI_MODEL_SNAPSHOTS_H

#include "model/model.h"

enum { TTMI_MAX_SNAPSHOTS = 100000000 };

/* An error unless the times increase, and are of a size that the solvers can work with. */
ttc_status ttmi_check_times(const double *times, size_t snapshots);

/* An error unless each entry is one of the model's states. The message calls the array `name`. */
ttc_status ttmi_check_states(const ttmi_model *model, const char *name, const int8_t *states,
                             size_t count);

/* An error unless each entry is a ttcme_state of any kind. */
ttc_status ttmi_check_cells(const int8_t *cells, size_t count);

#endif

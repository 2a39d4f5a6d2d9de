/* What makes the times and the states of snapshots valid. */
#ifndef TTMI_MODEL_SNAPSHOTS_H
#define TTMI_MODEL_SNAPSHOTS_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

enum { TTMI_MAX_SNAPSHOTS = 100000000 };

/* An error unless the times increase, and are of a size that the solvers can work with. */
ttc_status ttmi_check_times(const double *times, size_t snapshots);

/* An error unless each entry is a state, or is TTCME_MISSING where `may_miss` allows that. The
 * message calls the array `name`. */
ttc_status ttmi_check_states(const char *name, const int8_t *states, size_t count, bool may_miss);

#endif

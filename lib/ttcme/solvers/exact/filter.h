/* The likelihood of incomplete data: missing cells, or an imperfect test. */
#ifndef TTMI_FILTER_H
#define TTMI_FILTER_H

#include "solvers/solver.h"

/* The exact solver's `incomplete`: see solver.h. */
ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle);

#endif

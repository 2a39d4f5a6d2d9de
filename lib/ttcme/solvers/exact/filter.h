/* The likelihood of incomplete data: missing cells, tests, or rates that change. */
#ifndef TTMI_FILTER_H
#define TTMI_FILTER_H

#include "solvers/solver.h"

/* The number of states in the box of each gap: the largest, and their sum. */
ttc_status ttmi_measure_filter_boxes(const ttmi_model *model, const ttmi_group *group,
                                     double *largest, double *total);

/* The exact solver's `incomplete`: see solver.h. */
ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle);

/* The same sum, whose derivatives it adds unless it is -inf. It may give TTMI_DECLINED. */
ttc_status ttmi_differentiate_incomplete(const ttmi_system *system, const ttmi_group *group,
                                         double *sum, ttmi_derivatives *derivatives);

#endif

/* Checks of a problem and its options together, before a run. */
#ifndef TTCI_TASK_H
#define TTCI_TASK_H

#include "problem/options.h"
#include "problem/problem.h"

/* An error unless the starts and the known results lie in the problem's box. */
ttc_status ttci_check_given_points(const ttc_problem *p, const ttc_options *o);

/* An error if the task needs what only the default search has. `method` is what will run instead.
 */
ttc_status ttci_check_suits_cross(const ttc_problem *p, const ttc_options *o, const char *method);

#endif

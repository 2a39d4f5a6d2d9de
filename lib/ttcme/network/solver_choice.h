/* Which solver each stage of the search can afford for a group. `links` are that group's. */
#ifndef TTMI_SOLVER_CHOICE_H
#define TTMI_SOLVER_CHOICE_H

#include "posterior/links.h"
#include "solvers/likelihood.h"

/* Whether the approximate solver takes the model, and the group's data. */
bool ttmi_may_approximate(const ttmi_likelihood *likelihood, size_t group);

/* Returns `status`. If it is a solver's refusal, the message is made to name the group. */
ttc_status ttmi_refuse_group(const ttmi_likelihood *likelihood, size_t group, ttc_status status);

/* For fitting rough rates: the approximate solver, wherever it can take the data. */
ttcme_solver ttmi_cheapest_solver(const ttmi_likelihood *likelihood, size_t group);

/* For a search: the most accurate solver that is affordable with all the links in doubt present. It
 * fails, and leaves `solver` as it was, if no solver that may be used can take the group. */
ttc_status ttmi_affordable_solver(const ttmi_likelihood *likelihood, size_t group,
                                  const ttmi_links *links, ttcme_solver *solver);

/* For screening: whether the data are too coarse for the approximate solver to be trusted. */
ttc_status ttmi_check_coarse(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, bool *coarse);

#endif

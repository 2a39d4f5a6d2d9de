/* The log-likelihood of data, from whichever solver suits each part. */
#ifndef TTMI_LIKELIHOOD_H
#define TTMI_LIKELIHOOD_H

#include "solvers/choice.h"
#include "solvers/evaluation.h"

/* A log-likelihood, and the solver that gave it: the least exact one, if several did. */
typedef struct {
    double value;
    ttcme_solver solver;
} ttmi_estimate;

/* One group. In these functions the network has the nodes of that group only. */

ttmi_system ttmi_group_system(const ttmi_likelihood *likelihood, size_t group,
                              const ttcme_network *network);

/* The solver that would take the group if it were not split, and its estimated time. That suits a
 * search, whose other networks may join the parts of this one. */
ttc_status ttmi_group_solver(const ttmi_likelihood *likelihood, size_t group,
                             const ttcme_network *network, const ttmi_solver **solver,
                             double *seconds);

/* The log-likelihood, from the journal if it is there. */
ttc_status ttmi_group_likelihood(const ttmi_likelihood *likelihood, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out);

/* The log-likelihood, and `by_weight` as in ttmi_derivatives, which is cleared first. The group is
 * solved whole. If no solver can give them, the value is NaN. */
ttc_status ttmi_group_link_derivatives(const ttmi_likelihood *likelihood, size_t group,
                                       const ttcme_network *network, double *value,
                                       double *by_weight);

/* Says in `text` where and why the data are impossible. Their log-likelihood must be -inf. */
ttc_status ttmi_explain_impossible(const ttmi_likelihood *likelihood, size_t group,
                                   const ttcme_network *network, char *text, size_t size);

/* All groups. In these functions the network has all the nodes of the data. */

/* For a single evaluation, a group stays whole if solving it takes less time than splitting it. */
typedef enum { TTMI_USED_ONCE, TTMI_USED_OFTEN } ttmi_use;

/* Makes the parts, which must be freed even if this fails, chooses their solvers, and merges those
 * that are identical. `solvers`, unless NULL, has the one that is wanted for each group. A fit does
 * this once, so that the likelihood does not jump from one solver's value to another's as the rates
 * move. */
ttc_status ttmi_split_data(const ttmi_likelihood *likelihood, const ttcme_network *network,
                           const ttcme_solver *solvers, ttmi_use use, ttmi_parts *parts);

/* The sum over the parts. `groups`, unless NULL, receives each group's term. */
ttc_status ttmi_sum_parts(const ttmi_likelihood *likelihood, const ttmi_parts *parts,
                          ttmi_estimate *total, ttmi_estimate *groups);

/* Both of those in turn, for the sum alone. */
ttc_status ttmi_total_likelihood(const ttmi_likelihood *likelihood, const ttcme_network *network,
                                 ttmi_estimate *total);

#endif

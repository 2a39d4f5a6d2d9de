/* The log-likelihood of data, from whichever solver suits each group. */
#ifndef TTMI_LIKELIHOOD_H
#define TTMI_LIKELIHOOD_H

#include "base/journal.h"
#include "solvers/choice.h"
#include "solvers/solver.h"

/* All that the log-likelihood depends on, apart from the network. */
typedef struct {
    const ttcme_data *data; /* a study's */
    ttmi_model model;
    ttmi_settings settings;
    ttci_journal *journal; /* where values are looked up and recorded; or NULL */
} ttmi_likelihood;

/* A log-likelihood, and the solver that gave it: the least exact one, if several did. */
typedef struct {
    double value;
    ttcme_solver solver;
} ttmi_estimate;

/* The log-probability of all the steps of a tally, which is -inf if one is impossible. `solver` may
 * be replaced, as by ttmi_falls_back(). */
ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum);

/* One group. In these functions the network has the nodes of that group only. */

ttmi_system ttmi_group_system(const ttmi_likelihood *likelihood, size_t group,
                              const ttcme_network *network);

/* Whether the approximate solver takes the group, and its snapshots are near enough together. */
bool ttmi_is_well_sampled(const ttmi_likelihood *likelihood, size_t group,
                          const ttcme_network *network);

/* The solver that ttmi_group_likelihood() would start with, and its estimated time. */
ttc_status ttmi_group_solver(const ttmi_likelihood *likelihood, size_t group,
                             const ttcme_network *network, const ttmi_solver **solver,
                             double *seconds);

/* The log-likelihood, from the journal if it is there. */
ttc_status ttmi_group_likelihood(const ttmi_likelihood *likelihood, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out);

/* Says in `text` where and why the data are impossible. Their log-likelihood must be -inf. */
ttc_status ttmi_explain_impossible(const ttmi_likelihood *likelihood, size_t group,
                                   const ttcme_network *network, char *text, size_t size);

/* All groups. In these functions the network has all the nodes of the data. */

/* Chooses a solver for each group once, so that the likelihood does not jump from one solver's
 * value to another's as the rates move. */
ttc_status ttmi_fix_solvers(const ttmi_likelihood *likelihood, const ttcme_network *network,
                            ttcme_solver *solvers);

/* The sum over the groups. `solvers`, unless NULL, names the solver for each. `parts`, unless NULL,
 * receives each group's term. */
ttc_status ttmi_total_likelihood(const ttmi_likelihood *likelihood, const ttcme_network *network,
                                 const ttcme_solver *solvers, ttmi_estimate *out,
                                 ttmi_estimate *parts);

#endif

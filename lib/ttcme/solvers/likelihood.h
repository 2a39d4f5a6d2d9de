/* The log-likelihood of data, from whichever solver suits. */
#ifndef TTMI_LIKELIHOOD_H
#define TTMI_LIKELIHOOD_H

#include "base/journal.h"
#include "solvers/solver.h"

typedef struct {
    const ttcme_data *data;
    ttcme_model model;
    ttmi_settings settings;
    ttci_journal *journal; /* or NULL */
} ttmi_likelihood;

typedef struct {
    double value;
    ttcme_solver solver; /* the least exact that ran */
} ttmi_estimate;

static inline bool ttmi_is_incomplete(const ttcme_model *model, const ttmi_group *g)
{
    return g->has_missing || !ttmi_is_perfect(model);
}

/* Whether a group's snapshots are complete, and near enough together for the approximate solver. */
bool ttmi_is_well_sampled(const ttmi_likelihood *l, size_t group, const ttcme_network *network);

/* The solver that the settings name, or else the cheaper accurate one, and its estimated time. */
ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds);

/* After a solver has returned `status`: if it was not named and gave up, the exact one takes its
 * place where it can. True if it has, and the call is to be made again. */
bool ttmi_falls_back(const ttmi_solver **solver, const ttmi_system *system, ttc_status status);

/* The log-probability of all the steps of a tally, from a solver that may fall back. */
ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum);

/* ttmi_choose_solver() for a group, whose data may be incomplete. Left to choose, it falls back on
 * the approximate solver if the others refuse, or would take many minutes. */
ttc_status ttmi_group_solver(const ttmi_likelihood *l, size_t group, const ttcme_network *network,
                             const ttmi_solver **solver, double *seconds);

/* One group's log-likelihood. The network has that group's nodes only. */
ttc_status ttmi_group_likelihood(const ttmi_likelihood *l, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out);

/* Chooses a solver for each group, so that it stays the same as the rates move. */
ttc_status ttmi_fix_solvers(const ttmi_likelihood *l, const ttcme_network *network,
                            ttcme_solver *solvers);

/* The sum over the groups. `solvers`, unless NULL, names one for each. `parts`, unless NULL,
 * receives the terms. */
ttc_status ttmi_total_likelihood(const ttmi_likelihood *l, const ttcme_network *network,
                                 const ttcme_solver *solvers, ttmi_estimate *out,
                                 ttmi_estimate *parts);

/* Says in `text` where and why one group's data are impossible. */
ttc_status ttmi_explain_impossible(const ttmi_likelihood *l, size_t group,
                                   const ttcme_network *network, char *text, size_t size);

#endif

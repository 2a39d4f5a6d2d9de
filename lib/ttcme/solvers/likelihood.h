/* The log-likelihood of data, from whichever solver suits. Inference sees only this. */
#ifndef TTMI_LIKELIHOOD_H
#define TTMI_LIKELIHOOD_H

#include "solvers/solver.h"

typedef struct {
    const ttcme_data *data;
    ttcme_model model;
    ttmi_settings settings;
} ttmi_likelihood;

typedef struct {
    double value;
    ttcme_solver solver; /* the least exact that ran */
} ttmi_estimate;

/* The solver that the settings name, or else the cheapest, and its estimated time. */
ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds);

/* The log-probability of all the steps of a tally. */
ttc_status ttmi_sum_steps(const ttmi_solver *solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum);

/* One group's log-likelihood. The network has that group's nodes only. */
ttc_status ttmi_group_likelihood(const ttmi_likelihood *l, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out);

/* The sum over the groups. `parts`, unless NULL, receives the terms. */
ttc_status ttmi_total_likelihood(const ttmi_likelihood *l, const ttcme_network *network,
                                 ttmi_estimate *out, double *parts);

/* Says in `text` where and why one group's data are impossible. */
ttc_status ttmi_explain_impossible(const ttmi_likelihood *l, size_t group,
                                   const ttcme_network *network, char *text, size_t size);

#endif

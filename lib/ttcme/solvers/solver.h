/* The interface behind which each solver of the master equation sits. A solver keeps no state. */
#ifndef TTMI_SOLVER_H
#define TTMI_SOLVER_H

#include "data/data.h"
#include "model/model.h"
#include "model/network.h"

typedef struct {
    ttcme_solver solver;
    size_t threads;
    double tolerance; /* these three are the tensor-train solver's */
    size_t degree, max_rank;
} ttmi_settings;

/* The epidemic in one group. */
typedef struct {
    const ttcme_model *model;
    const ttcme_network *network;
    const ttmi_settings *settings;
} ttmi_system;

typedef struct {
    ttcme_solver id;

    /* A rough estimate of the time that `steps` takes; or an error that says what to try, if the
     * system is past the solver's limits. It comes before any other call. */
    ttc_status (*cost)(const ttmi_system *system, const ttmi_tally *tally, double *seconds);

    /* The log-probability of each step of the tally. None of them is impossible. */
    ttc_status (*steps)(const ttmi_system *system, const ttmi_tally *tally, double *logs);

    /* Each node's probability of being infected after a gap. */
    ttc_status (*forecast)(const ttmi_system *system, const int8_t *from, double gap,
                           double *infected);
} ttmi_solver;

extern const ttmi_solver ttmi_exact_solver, ttmi_tt_solver;

#endif

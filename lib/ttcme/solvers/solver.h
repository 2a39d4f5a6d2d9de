/* The interface behind which each solver of the master equation sits. A solver keeps no state. */
#ifndef TTMI_SOLVER_H
#define TTMI_SOLVER_H

#include "data/data.h"
#include "model/model.h"
#include "model/network.h"

/* The epidemic in one group. */
typedef struct {
    const ttcme_model *model;
    const ttcme_network *network;
    size_t threads;
} ttmi_system;

typedef struct {
    ttcme_solver id;

    /* An error that says what to try, if the system is past the solver's limits. */
    ttc_status (*admit)(const ttmi_system *system);

    /* The log-probability of each step of the tally. None of them is impossible. */
    ttc_status (*steps)(const ttmi_system *system, const ttmi_tally *tally, double *logs);
} ttmi_solver;

extern const ttmi_solver ttmi_exact_solver;

#endif

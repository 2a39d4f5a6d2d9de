/* The interface behind which each solver of the master equation sits. A solver keeps no state. */
#ifndef TTMI_SOLVER_H
#define TTMI_SOLVER_H

#include "data/data.h"
#include "model/model.h"
#include "model/network.h"

typedef struct {
    ttcme_solver solver;
    bool named; /* by the user, and not just fixed for a while */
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

typedef struct ttmi_session ttmi_session;

/* Where data turned out to be impossible. */
typedef struct {
    const ttmi_series *series;
    size_t snapshot, node;
} ttmi_obstacle;

typedef struct {
    ttcme_solver id;
    size_t max_nodes; /* 0 if the limit depends on the network */

    /* A rough estimate of the time that `steps` takes; or an error that says what to try, if the
     * system is past the solver's limits. It comes before any other call. */
    ttc_status (*cost)(const ttmi_system *system, const ttmi_tally *tally, double *seconds);

    /* The log-probability of each step of the tally. None of them is impossible. */
    ttc_status (*steps)(const ttmi_system *system, const ttmi_tally *tally, double *logs);

    /* The log-likelihood of what the group's tally leaves out: the intervals beside a snapshot with
     * missing cells, or all of them if the test is imperfect. NULL if the solver cannot do that. */
    ttc_status (*incomplete)(const ttmi_system *system, const ttmi_group *group, double *sum,
                             ttmi_obstacle *obstacle);

    /* Each node's probability of being infected after a gap; NULL if the solver cannot say. */
    ttc_status (*forecast)(const ttmi_system *system, const int8_t *from, double gap,
                           double *infected);

    /* For a solver that follows a change of one link cheaply; NULL in the others. A session is
     * closed even if opening it failed. `value` is the log-probability of the whole tally. */
    ttc_status (*open)(const ttmi_system *system, const ttmi_tally *tally, ttmi_session **out);
    ttc_status (*toggle)(ttmi_session *session, size_t a, size_t b);
    double (*value)(ttmi_session *session);
    double (*node_value)(ttmi_session *session, size_t node); /* its part, as a cheap guide */
    void (*close)(ttmi_session *session);
} ttmi_solver;

extern const ttmi_solver ttmi_exact_solver, ttmi_tt_solver, ttmi_approx_solver;

#endif

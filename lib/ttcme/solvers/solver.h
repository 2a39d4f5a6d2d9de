/* The interface behind which each solver of the master equation sits.
 *
 * A solver is a table of functions, and keeps no state between calls. The time between two
 * snapshots is a gap. A step is a distinct transition of a tally: two states and a gap.
 */
#ifndef TTMI_SOLVER_H
#define TTMI_SOLVER_H

#include "data/study.h"
#include "model/model.h"
#include "model/network.h"

typedef struct {
    ttcme_solver solver;
    bool named; /* the user asked for this solver, so no other may take its place */
    size_t threads;
    bool rough; /* derivatives, and the value that comes with them, need only a few digits */

    /* For the tensor-train solver only. */
    double tolerance;
    size_t degree, max_rank;
} ttmi_settings;

/* The epidemic in one group, and how to solve for it. */
typedef struct {
    const ttmi_model *model;
    const ttcme_network *network;
    const ttmi_settings *settings;

    /* [nodes][effects]: the covariates that hold for the steps of a tally, and for a forecast. NULL
     * without effects. Incomplete data take theirs from each series. */
    const double *covariates;

    /* The cost is asked for networks like this one, so it may not rely on exchangeable nodes. */
    bool stands_for_others;
} ttmi_system;

/* Whether ttmi_compile_sis() and the lists of neighbours say all about a system. */
static inline bool ttmi_is_plain(const ttmi_system *system)
{
    return ttmi_is_plain_model(system->model) && !system->network->weights;
}

/* Whether the steps of a group's tally stand for the intervals that they count. They do not if its
 * states are in doubt, or if its rates are not always the same. */
static inline bool ttmi_uses_tally(const ttmi_model *model, const ttmi_group *group)
{
    return ttmi_states_are_true(model) && !group->rates_vary;
}

/* A network whose links can be toggled one at a time, with the likelihood kept up to date. */
typedef struct ttmi_session ttmi_session;

/* Where data turned out to be impossible: `node` cannot be as it is seen in `snapshot`, given the
 * rest of the series. At snapshot 0, it is the model's first state that rules that out. */
typedef struct {
    const ttmi_series *series;
    size_t snapshot, node;
} ttmi_obstacle;

/* Derivatives of a log-likelihood. */
typedef struct {
    double by_parameter[TTMI_MAX_PARAMETERS]; /* on their scales; see model/scales.h */

    /* [nodes][nodes], by source and then target: by the weight of that link, whether the network
     * has it or not. NULL if they are not wanted. */
    double *by_weight;
} ttmi_derivatives;

typedef struct {
    ttcme_solver id;

    /* A rough estimate of the time that `steps` takes; or an error that says what to try, if the
     * system is past the solver's limits. It must succeed before any other call is made. */
    ttc_status (*cost)(const ttmi_system *system, const ttmi_tally *tally, double *seconds);

    /* Writes the log-probability of each step of the tally. The caller has checked that every step
     * is possible. */
    ttc_status (*steps)(const ttmi_system *system, const ttmi_tally *tally, double *logs);

    /* The log-likelihood of what the group's tally leaves out: the intervals beside a snapshot with
     * missing cells or tests, or all unless ttmi_uses_tally(). If it is -inf, `obstacle` says
     * where. NULL if the solver cannot do that. */
    ttc_status (*incomplete)(const ttmi_system *system, const ttmi_group *group, double *sum,
                             ttmi_obstacle *obstacle);

    /* As `cost`, for `steps` and `incomplete` together. NULL if `incomplete` is. */
    ttc_status (*incomplete_cost)(const ttmi_system *system, const ttmi_group *group,
                                  double *seconds);

    /* The log-likelihood of all of a group's data, whose derivatives it adds to `derivatives`. If
     * the solver has no quick and safe way to them, the value is NaN and nothing is added: the
     * caller then takes finite differences. NULL if that is always so. */
    ttc_status (*differentiate)(const ttmi_system *system, const ttmi_group *group, double *value,
                                ttmi_derivatives *derivatives);

    /* Each node's probability of being in `state` after a gap; NULL if the solver cannot say. */
    ttc_status (*forecast)(const ttmi_system *system, const int8_t *from, double gap, int8_t state,
                           double *probabilities);

    /* The rest are for a solver that follows a change of one link cheaply, and NULL in the others.
     */

    /* Starts from the system's network. The session must be closed even if this fails. */
    ttc_status (*open)(const ttmi_system *system, const ttmi_tally *tally, ttmi_session **out);

    /* Adds the link between two nodes, or removes it if it is there. */
    ttc_status (*toggle)(ttmi_session *session, size_t a, size_t b);

    /* The log-probability of the whole tally. */
    double (*value)(ttmi_session *session);

    /* One node's term in that value, without the terms of its links. It is much cheaper. */
    double (*node_value)(ttmi_session *session, size_t node);

    /* Accepts NULL. */
    void (*close)(ttmi_session *session);
} ttmi_solver;

/* Whether a status only says that a solver cannot take this system, at these rates. */
static inline bool ttmi_is_refusal(ttc_status status)
{
    return status == TTC_ERROR_LIMIT || status == TTC_ERROR_NUMERIC;
}

extern const ttmi_solver ttmi_exact_solver, ttmi_tt_solver, ttmi_approx_solver;

#endif

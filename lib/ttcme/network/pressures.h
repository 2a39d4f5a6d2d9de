/* The log-likelihood that the relaxation climbs. Under any model, node n is taken over an interval
 * for a chain of two states, S and not S, that is infected at the constant rate
 *
 *     a = susceptibility * pressure,  pressure = outside + (the sum over m of w_mn z_m).
 *
 * Here w_mn is a weight, and the exposure z_m is node m's infectivity times the share of the
 * interval for which it was infectious. That share, and who was infected, come from history.h.
 *
 * The log-likelihood is the sum of log a over the infections, and a remainder that is nearly linear
 * in a. */
#ifndef TTMI_PRESSURES_H
#define TTMI_PRESSURES_H

#include "network/history.h"
#include "solvers/approx/signals.h"

/* An infection list is padded to a multiple of this, with entries whose chance is 0. */
enum { TTMI_INFECTION_LANES = 4 };

/* The intervals in which one node may have been infected over a link. */
typedef struct {
    size_t count;
    uint32_t *intervals;   /* [count] */
    double *chances;       /* [count]: that it was infected */
    double *pressures;     /* [count] */
    double *inverses;      /* [count]: 1 / pressure */
    double least_pressure; /* with no links; rounding could take a pressure below it */
} ttmi_infections;

typedef struct {
    const ttmi_group *group;
    const ttmi_model *model;
    size_t threads;
    ttmi_history history;
    double *units;               /* [nodes]: a node's greatest infectivity, over TTMI_PARTS */
    uint8_t *exposures;          /* [nodes][intervals]: z, in those units */
    ttmi_signal *signals;        /* [nodes]: the same */
    ttmi_infections *infections; /* [nodes] */
    double *slopes;              /* [n][m]: of node n's log-likelihood, in w_mn */
    ttmi_panel_row *panels;      /* [threads][intervals]: scratch space */
} ttmi_pressures;

/* The arrays are taken from the pool. */
ttc_status ttmi_pressures_init(ttmi_pressures *pressures, const ttmi_group *group,
                               const ttmi_model *model, size_t threads, ttci_pool *pool);

/* Sets the slopes, and the pressures of the infections, for the weights of all the pairs. */
ttc_status ttmi_linearise(ttmi_pressures *pressures, const double *weights);

#endif

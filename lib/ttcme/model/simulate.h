/* Gillespie's exact simulation of an epidemic, from the rates of its nodes. */
#ifndef TTMI_SIMULATE_H
#define TTMI_SIMULATE_H

#include "base/random.h"
#include "model/model.h"
#include "model/network.h"
#include "model/rate_tree.h"

/* What reaches a node from its neighbours. */
typedef struct {
    double pressure; /* the sum over the infectious ones of link weight * infectivity */
    double peak;     /* the most that the pressure has been since it was summed afresh */
    int32_t sources; /* the number of terms in it that are not 0 */
} ttmi_exposure;

/* It covers the nodes first .. first + nodes - 1 of a network, which have no links to the others.
 * Its arrays number them from 0. */
typedef struct {
    const ttmi_model *model;
    const ttcme_network *network;
    size_t first, nodes;
    ttci_random random;
    ttmi_node_rates *rates;   /* [nodes]: the caller writes them, and then restarts */
    int8_t *states;           /* [nodes]: likewise */
    ttmi_exposure *exposures; /* [nodes] */
    double *outgoing;         /* each node's weights towards its neighbours; NULL if all are 1 */
    ttmi_rate_tree tree;      /* the rate at which each node leaves its state */
} ttmi_simulation;

/* Takes the arrays of a simulation whose fields up to `random` are set. Every node starts in S.
 * False if memory runs out. */
bool ttmi_simulation_allocate(ttmi_simulation *sim, ttci_pool *pool);

/* Takes in rates or states that the caller has written. */
void ttmi_simulation_restart(ttmi_simulation *sim);

/* Runs for this long. An event takes time of order (the node's degree + 1) * log(nodes). */
void ttmi_simulation_advance(ttmi_simulation *sim, double duration);

/* Whether the rates are small enough that no sum of them overflows, in any state. */
bool ttmi_simulation_is_in_range(const ttmi_simulation *sim);

/* A bound on the mean number of events in a unit of time, in the long run. */
double ttmi_simulation_event_rate(const ttmi_simulation *sim);

/* How long ttmi_simulation_draw_first() runs the epidemic; 0 unless that state is stationary. */
double ttmi_simulation_burn_in(const ttmi_simulation *sim);

/* Draws the first states as the model says. The rates must be written, and every node be in S. */
void ttmi_simulation_draw_first(ttmi_simulation *sim);

/* Draws what is seen of a node in `state`, as a cell of the same kind as `planned`. */
int8_t ttmi_simulation_observe(ttmi_simulation *sim, int8_t planned, int8_t state);

#endif

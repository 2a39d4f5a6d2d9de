/* The rates at which the axes of a box move, and at which the box is left.
 *
 * The force of infection on a node is a sum over its sources, so it splits into a part by lane and
 * a part by tile.
 */
#ifndef TTMI_BOX_RATES_H
#define TTMI_BOX_RATES_H

#include "model/network.h"
#include "solvers/exact/tiles.h"

enum { TTMI_NO_DIGIT = TTMI_STATES };

/* How one axis moves. */
typedef struct {
    double onward[TTMI_STATES];    /* by digit: the rate to the next digit, apart from `contact` */
    double lost[TTMI_STATES];      /* by digit: what it adds to the rate of leaving the box */
    bool susceptible;              /* whether digit 0 is the state S */
    size_t infectious_digit;       /* or TTMI_NO_DIGIT */
    double contact[TTMI_MAX_AXES]; /* what each other axis adds to onward[0] while infectious */
} ttmi_axis_rates;

typedef struct {
    const ttmi_box *box;
    ttmi_tiling tiling;
    ttmi_axis_rates axes[TTMI_MAX_AXES];
    double steady_loss; /* the rate of leaving the box that all its states share */
} ttmi_box_rates;

/* `rates` has an entry for each node. The box is borrowed. */
void ttmi_fold_rates(ttmi_box_rates *folded, const ttmi_box *box, const ttcme_network *network,
                     const ttmi_node_rates *rates);

/* It is NaN if any rate is. */
double ttmi_sum_of_rates(const ttmi_box_rates *folded);

/* Writes the force of infection on an axis from the low axes, in each lane of a row of zeros. */
void ttmi_lane_force(const ttmi_box_rates *folded, size_t axis, double *row);

/* The force of infection on an axis from the high axes, which have these digits. */
double ttmi_tile_force(const ttmi_box_rates *folded, size_t axis, const size_t *digits);

/* Writes each state's rate of leaving the box, apart from the steady loss. */
void ttmi_fill_losses(const ttmi_box_rates *folded, double *lost);

#endif

/* A stationary first state. The paths start well before the first snapshot, and run under the first
 * profiles until they have forgotten how they started. */
#ifndef TTMI_LEAD_IN_H
#define TTMI_LEAD_IN_H

#include "sampler/sampling.h"

typedef struct {
    double length;
    double chances[TTMI_STATES]; /* of each node's state at its start; none of them is 0 */
} ttmi_lead_in;

/* It depends on the data and on the rates that are given, and so it is the same for every draw. */
ttmi_lead_in ttmi_choose_lead_in(const ttmi_sampling *sampling);

#endif

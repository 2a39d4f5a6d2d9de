/* The end of a 95% interval by the profile likelihood, for where the curvature cannot give it. */
#ifndef TTMI_PROFILE_H
#define TTMI_PROFILE_H

#include "fit/maximum.h"

#define TTMI_Z_95 1.959963984540054 /* the 97.5% point of the normal distribution */

/* Finds how far a rate's or an accuracy's coordinate can move in a direction, 1 or -1, before the
 * log-likelihood falls by TTMI_Z_95^2 / 2, with the other parameters refitted. `reach` holds a
 * guess on entry. It becomes infinite if no such fall is found. It costs a few short climbs. */
ttc_status ttmi_profile_reach(const ttmi_fit *fit, size_t i, double direction, double *reach);

#endif

/* The stationary distribution of a chain. */
#ifndef TTMI_STATIONARY_H
#define TTMI_STATIONARY_H

#include "solvers/exact/workspace.h"

/* Writes it to space->distribution. Every state of the chain's box must lead to every other. */
ttc_status ttmi_find_stationary(const ttmi_chain *chain, ttmi_workspace *space);

#endif

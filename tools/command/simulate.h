/* The command simulate. */
#ifndef TTCME_COMMAND_SIMULATE_H
#define TTCME_COMMAND_SIMULATE_H

#include "front/request.h"

/* Simulates an epidemic from its first node, and prints the snapshots as a wide CSV file. */
ttc_status run_simulate(const request *req);

#endif

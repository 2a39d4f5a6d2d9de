/* Simulating the study that a request describes. */
#ifndef TTCME_COMMAND_SIMULATION_H
#define TTCME_COMMAND_SIMULATION_H

#include "front/request.h"

/* The caller destroys what this puts in `*study`, even after an error. */
ttc_status simulate_study(const request *req, ttcme_data **study);

#endif

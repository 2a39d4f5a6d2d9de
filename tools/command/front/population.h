/* The nodes, groups, covariates and network of a study that is to be simulated. */
#ifndef TTCME_COMMAND_POPULATION_H
#define TTCME_COMMAND_POPULATION_H

#include "front/request.h"

/* Makes data with no series. The nodes are those of --nodes, or else of --network, and --groups
 * repeats them. The caller destroys the design and its network, even after an error. */
ttc_status load_population(const request *req, ttcme_format *format, ttcme_data **design,
                           ttcme_network **network);

#endif

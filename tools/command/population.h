/* The nodes, groups and covariates of a study that is to be simulated. */
#ifndef TTCME_COMMAND_POPULATION_H
#define TTCME_COMMAND_POPULATION_H

#include "request.h"

/* Makes data with no series. The nodes are those of --nodes, or else of --network, and --groups
 * repeats them. The caller destroys `*out`, even after an error. */
ttc_status load_population(const request *req, const ttcme_format *format, ttcme_data **out);

#endif

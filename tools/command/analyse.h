/* The commands that read snapshots: loglik, fit, infer and sample. */
#ifndef TTCME_COMMAND_ANALYSE_H
#define TTCME_COMMAND_ANALYSE_H

#include "front/request.h"

/* Reads the inputs, computes, and shows the result. If the computation fails after it has found
 * something, its best result is still shown. */
ttc_status run_analysis(const request *req);

#endif

/* The last stage of ttcme_infer(): each link's probability, given the rates that it has found. */
#ifndef TTMI_INFER_PROBABILITIES_H
#define TTMI_INFER_PROBABILITIES_H

#include "inference.h"

/* Gives the result its probabilities, unless the data are impossible or the work is stopped. */
ttc_status ttmi_find_probabilities(ttmi_inference *run);

#endif

/* The last stage of ttcme_infer(): each link's probability. */
#ifndef TTMI_INFER_PROBABILITIES_H
#define TTMI_INFER_PROBABILITIES_H

#include "inference.h"

/* Gives the result its probabilities, unless the data are impossible or the work is stopped. They
 * take the rates as known, unless transmission is ruled against or beta has no upper limit. */
ttc_status ttmi_find_probabilities(ttmi_inference *run);

#endif

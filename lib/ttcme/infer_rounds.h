/* The rounds of an inference, which alternate between the links and the rates. */
#ifndef TTMI_INFER_ROUNDS_H
#define TTMI_INFER_ROUNDS_H

#include "inference.h"

/* Screens and searches every group, and fits the rates, until the network stands still. */
ttc_status ttmi_run_rounds(ttmi_inference *run);

/* The limit that ended the last search to meet one, or TTC_STOP_NONE. */
ttc_stop ttmi_last_limit(const ttmi_inference *run);

#endif

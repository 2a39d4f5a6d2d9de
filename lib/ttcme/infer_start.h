/* The first network of an inference. */
#ifndef TTMI_INFER_START_H
#define TTMI_INFER_START_H

#include "inference.h"

/* Sets the links to a network under which the data are possible, and fits rough rates to it. */
ttc_status ttmi_find_start(ttmi_inference *run);

#endif

/* Hill climbing that evaluates only the moves which are predicted to have a chance. */
#ifndef TTMI_LOCAL_SEARCH_H
#define TTMI_LOCAL_SEARCH_H

#include "network/prediction.h"
#include "network/trials.h"

/* Climbs from the best network, whose value must be finite, and leaves the predictor centred on a
 * good one. Every free pair must be in doubt. Once the best value is above `good_enough`, it tries
 * only the most promising moves. */
ttc_status ttmi_search_locally(ttmi_trials *trials, ttmi_predictor *predictor, double good_enough);

#endif

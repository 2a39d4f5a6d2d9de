/* Whether the default first state, which is uniform, matters to the estimates. */
#ifndef TTMI_FIRST_STATE_H
#define TTMI_FIRST_STATE_H

#include "fit/maximum.h"

/* What a more plausible first state would do to the estimate that it moves most. */
typedef struct {
    ttcme_first first;
    double prevalence; /* for TTCME_FIRST_PREVALENCE */
    size_t parameter;
    double shift; /* in standard errors; 0 if the first state was chosen, or cannot matter */
} ttmi_first_state_check;

/* For a fit that is finished. It costs a short climb. */
ttc_status ttmi_compare_first_states(const ttmi_fit *fit, ttmi_first_state_check *check);

#endif

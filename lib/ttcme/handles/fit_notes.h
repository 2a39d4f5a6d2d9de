/* The notes on a result's estimates. */
#ifndef TTMI_FIT_NOTES_H
#define TTMI_FIT_NOTES_H

#include "fit/first_state.h"
#include "handles/result.h"

/* On what was left out, what cannot be told apart, and what the data say little about. */
ttc_status ttmi_note_estimates(ttcme_result *r, const ttmi_fit *fit);

/* On why a fit chose the approximate solver, if that was to save time. */
ttc_status ttmi_note_spared_time(ttcme_result *r, const ttmi_fit_time *time);

/* On a default first state that matters. */
ttc_status ttmi_note_first_state(ttcme_result *r, const ttmi_first_state_check *check);

/* On the parameters that are left out. The notes on the estimates include it. */
ttc_status ttmi_note_untouched(ttcme_result *r);

#endif

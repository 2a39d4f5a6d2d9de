/* What ttcme_fit() and ttcme_infer() share: the parameters that are being estimated, the journal,
 * the user's progress callback, and the result as it grows. */
#ifndef TTMI_ESTIMATION_H
#define TTMI_ESTIMATION_H

#include "fit/first_state.h"
#include "handles/notes.h"
#include "handles/options.h"
#include "handles/result.h"
#include "posterior/progress.h"

/* It must stay where it is once opened, since its progress points to it. */
typedef struct {
    ttci_pool pool;               /* freed on closing */
    const ttcme_options *options; /* never NULL */
    ttmi_study study;             /* with the model as it was given */
    ttmi_likelihood likelihood;   /* with the current parameters, and centred covariates */
    ttmi_fit fit;
    ttmi_first_state_check first_state;
    const bool *unknown; /* [parameters]: which are estimated */
    bool any_unknown;
    ttcme_solver *solvers; /* [groups]: for the caller to choose */
    ttmi_progress progress;
    ttcme_result *result; /* the caller sets its network */
} ttmi_estimation;

/* Checks the arguments, guesses the unknown parameters, and opens the journal. `network` is NULL
 * if it is to be inferred. The estimation must be closed even if this fails. */
ttc_status ttmi_estimation_open(ttmi_estimation *estimation, const ttcme_data *data,
                                const ttcme_model *model, const ttcme_network *network,
                                const ttcme_options *o);

/* Fits the unknown parameters to the result's network, with the estimation's solvers. */
ttc_status ttmi_estimation_fit_rates(ttmi_estimation *estimation, double tolerance);

/* After a fine fit to the final network, finds the errors and checks the first state. */
ttc_status ttmi_estimation_finish_fit(ttmi_estimation *estimation);

/* Evaluates the result's network, and writes the notes and the reason for stopping. `search` is
 * NULL if the network was given. */
ttc_status ttmi_estimation_conclude(ttmi_estimation *estimation, const ttmi_search_summary *search);

/* Frees the estimation, and returns `status` or else an error of the journal. The result goes to
 * `out`; after an error too, if a search has evaluated a network. */
ttc_status ttmi_estimation_close(ttmi_estimation *estimation, ttc_status status,
                                 ttcme_result **out);

#endif

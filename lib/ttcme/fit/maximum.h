/* Finding the maximum-likelihood values of a model's unknown parameters, for a given network. */
#ifndef TTMI_MAXIMUM_H
#define TTMI_MAXIMUM_H

#include "fit/ascent.h"
#include "fit/design.h"
#include "fit/slow_parts.h"
#include "posterior/progress.h"

/* The gains in log-likelihood that are too small to climb for. The fine one is that of a point
 * 1/200 of a standard error from the maximum. */
#define TTMI_ROUGH_FIT 0.02
#define TTMI_FINE_FIT 1e-5

/* It must stay where it is once opened. It keeps what it has learnt from one climb to the next. */
typedef struct {
    ttmi_likelihood *likelihood; /* its model has the best parameters so far */
    ttmi_progress *progress;
    const ttcme_network *network; /* that of the last climb */
    ttmi_parts parts;             /* of the data under that network */
    ttmi_fit_time time;
    ttmi_design design;
    ttmi_ascent ascent; /* over the scaled parameters, each counted in its unit */
} ttmi_fit;

/* Centres the covariates of the likelihood's model, and guesses its unknown parameters. `network`
 * is NULL if it is not known yet. Its matrices come from the pool. It must be closed even if this
 * fails. */
ttc_status ttmi_fit_open(ttmi_fit *fit, ttci_pool *pool, ttmi_likelihood *likelihood,
                         const ttcme_network *network, ttmi_progress *progress);
void ttmi_fit_close(ttmi_fit *fit);

/* Moves the parameters towards their maximum; after an error or a stop too, they are the best so
 * far. One that the data cannot touch keeps its value. `solvers` is as for ttmi_split_data(). */
ttc_status ttmi_fit_climb(ttmi_fit *fit, const ttcme_network *network, const ttcme_solver *solvers,
                          double tolerance);

/* After a fine climb, measures the curvature and settles the last digits. */
ttc_status ttmi_fit_finish(ttmi_fit *fit);

/* Whether the last climb moved any parameter, over possible data, and was not stopped. */
bool ttmi_fit_has_maximum(const ttmi_fit *fit);

/* The number of parameters that the last climb fitted. */
size_t ttmi_fit_dimension(const ttmi_fit *fit);

/* Climbs from `point`, and leaves the finished fit as it is. The likelihood may differ from the
 * fit's in what is not fitted. The coordinate `held` stays, unless that is TTMI_HOLD_NONE. The last
 * step is predicted, not evaluated. The point's value is NaN if the work was stopped. */
#define TTMI_HOLD_NONE SIZE_MAX
ttc_status ttmi_fit_explore(const ttmi_fit *fit, const ttmi_likelihood *likelihood, size_t held,
                            double tolerance, ttmi_point *point);

/* Whether a check on the fit may pass over this failure: the solvers cannot do what it asks. A lack
 * of memory or of threads, or a journal that cannot be written, is always reported. */
static inline bool ttmi_is_optional_failure(ttc_status status)
{
    return status != TTC_ERROR_MEMORY && status != TTC_ERROR_SYSTEM && status != TTC_ERROR_IO;
}

#endif

/* The adjoint of uniformisation: derivatives by all of a chain's rates, for about three series.
 *
 * With the jump matrix P and Poisson weights w, a probability is the sum over k of w_k b . P^k a,
 * for a distribution a at the start and a function b of the state at the end. The terms p_j = P^j a
 * run forward, and their duals c_j = w_(j+1) b + P' c_(j+1) run backward. The derivative by the
 * entry of P that leads from x to y is then the sum over j of p_j(x) c_j(y).
 */
#ifndef TTMI_ADJOINT_H
#define TTMI_ADJOINT_H

#include "solvers/exact/flows.h"
#include "solvers/exact/workspace.h"

/* The status, without a message, of work that is too long, too large or out of range. */
#define TTMI_DECLINED TTC_ERROR_LIMIT

/* Only one segment of a series is held. The others are computed again from their first terms. */
enum { TTMI_SEGMENT_TERMS = 64, TTMI_MAX_SEGMENTS = 48 };

/* One end of a series, whose log-probability counts `count` times. Its function b is `scale` times
 * `values`, or if they are NULL, `scale` at `state` and 0 elsewhere. The scale is known from the
 * likelihood, and makes the series sum to 1. */
typedef struct {
    double gap, count, scale;
    const double *values;
    uint32_t state;

    double log_mean, sum; /* for the adjoint's own use */
} ttmi_series_end;

/* What one thread owns. Its vectors have margins, and some are made only when they are needed. */
typedef struct {
    ttci_pool pool;
    const ttmi_kernel *kernel;
    const ttmi_loops *loops;
    size_t length;         /* of each vector */
    size_t vector_count;   /* made so far */
    ttmi_derivatives *out; /* where they are added; it may be changed after a flush */

    ttmi_chain_origin origin;
    ttmi_transpose transpose;
    ttmi_flows flows;
    bool has_flows; /* they have yet to be added to `out` */

    double *terms[TTMI_SEGMENT_TERMS + 1], *checkpoints[TTMI_MAX_SEGMENTS];
    double *duals[TTMI_PAIRS + 1];
    double *log_factorials; /* for each term so far */

    /* A stationary distribution and the derivatives by its masses, if `has_stationary`. */
    double *stationary, *by_stationary;
    bool has_stationary;
} ttmi_adjoint;

/* The most memory that an adjoint takes, as the states of a workspace that would take as much. */
size_t ttmi_adjoint_size(size_t most_states);

/* Makes room for boxes of up to `most_states`. The adjoint must be freed even if this fails. */
ttc_status ttmi_adjoint_init(ttmi_adjoint *adjoint, const ttmi_system *system, size_t most_states);
void ttmi_adjoint_free(ttmi_adjoint *adjoint);

/* Names the chain of the calls that follow, with its nodes' rates and their covariates. The
 * covariates and the corners of the box are borrowed until the next flush. */
ttc_status ttmi_adjoint_enter(ttmi_adjoint *adjoint, const ttmi_chain *chain,
                              const ttmi_node_rates *rates, const double *covariates);

/* Differentiates the log-probabilities of some ends of the series from the distribution `start`.
 * `by_start` receives the derivatives by its masses, unless it is NULL. It may be an end's values.
 */
ttc_status ttmi_pull_back(ttmi_adjoint *adjoint, const ttmi_chain *chain, ttmi_workspace *space,
                          const double *start, ttmi_series_end *ends, size_t count,
                          double *by_start);

/* Passes on derivatives by the masses of the chain's stationary distribution. Their mean under it
 * must be 0. */
ttc_status ttmi_pull_back_stationary(ttmi_adjoint *adjoint, const double *stationary,
                                     const double *by_stationary);

/* Completes `out`. */
ttc_status ttmi_adjoint_flush(ttmi_adjoint *adjoint);

#endif

/* The backward pass over a stretch that the filter has run forward, which gives its derivatives. */
#ifndef TTMI_SMOOTHER_H
#define TTMI_SMOOTHER_H

#include "solvers/exact/adjoint.h"
#include "solvers/exact/belief.h"
#include "solvers/exact/bounds.h"

/* Snapshots `first` to `last` of a series. None between them has all its states known. */
typedef struct {
    const ttmi_series *series;
    size_t first, last;
    bool starts_known;
} ttmi_stretch;

/* What one thread owns. */
typedef struct {
    ttmi_adjoint adjoint;

    /* For each gap so far: the belief's weighed mass, and then its distribution at the start. */
    double *history;
    size_t used, capacity;

    /* [states], in the adjoint's pool. The dual is the derivative of the log-likelihood by each
     * mass of the belief, so its product with the belief is the smoothed distribution. */
    double *dual, *scratch;
    double *stationary; /* the belief's at the start of the stretch, if it has one */
} ttmi_smoother;

/* As ttmi_adjoint_size(), for gaps whose boxes have `total_states` together. */
size_t ttmi_smoother_size(size_t most_states, double total_states);

/* The smoother must be freed even if this fails. One that is all zeros may be freed too. */
ttc_status ttmi_smoother_init(ttmi_smoother *smoother, const ttmi_belief *belief,
                              size_t most_states);
void ttmi_smoother_free(ttmi_smoother *smoother);

/* To be called at the start of a stretch, and then at the start of each of its gaps. */
static inline void ttmi_smoother_clear(ttmi_smoother *smoother) { smoother->used = 0; }
ttc_status ttmi_smoother_record(ttmi_smoother *smoother, const ttmi_belief *belief);

/* Adds the derivatives of a stretch through the adjoint. The belief is at its end, and is spent. */
ttc_status ttmi_smooth(ttmi_smoother *smoother, ttmi_belief *belief, const ttmi_bounds *bounds,
                       ttmi_stretch stretch);

#endif

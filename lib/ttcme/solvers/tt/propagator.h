/* The whole propagator exp(gap A) as a tensor-train matrix, from which any transition is read. */
#ifndef TTMI_PROPAGATOR_H
#define TTMI_PROPAGATOR_H

#include "solvers/tt/generator.h"

typedef struct {
    const ttmi_layout *layout;
    double tolerance, gap;
    size_t max_rank;
    double weights[4]; /* each node's entries are held multiplied by these */
    ttc_tt *fine;
    ttc_tt *coarse; /* the same, rounded further: their difference shows the error */
} ttmi_propagator;

/* TTC_ERROR_LIMIT once its ranks are too high, or promise to take more than about `seconds`. It
 * must be freed either way. */
ttc_status ttmi_propagator_build(ttmi_propagator *p, const ttmi_layout *layout,
                                 const ttmi_settings *settings, double gap, double seconds);
void ttmi_propagator_free(ttmi_propagator *p);

/* A log-probability, or NaN if it is too small for the tolerance. `index` has room for the nodes.
 */
double ttmi_propagator_read(const ttmi_propagator *p, const int8_t *from, const int8_t *to,
                            int32_t *index);

#endif

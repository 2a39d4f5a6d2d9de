/* Redrawing the effects together with the rates, by Hamiltonian Monte Carlo. */
#ifndef TTMI_EFFECTS_H
#define TTMI_EFFECTS_H

#include "sampler/regression.h"

/* The mass matrix is an estimate of the posterior's precision. That makes every direction alike,
 * however the covariates are scaled or correlated. */
typedef struct {
    ttci_matrix precision, factor; /* lower triangles: it is factor * transpose(factor) */
} ttmi_mass;

typedef struct {
    ttmi_draw *draw;
    ttmi_regression regression;
    ttmi_mass masses[2]; /* by whether the links transmit */
    double step_size;
    size_t tunings;
} ttmi_effect_step;

/* Takes its arrays from `pool`, which the caller checks. */
void ttmi_effect_step_open(ttmi_effect_step *step, ttmi_draw *draw, ttmi_statistics *statistics,
                           ttci_pool *pool);

/* Changes the draw's model, and leaves its `rates` and pressures to be updated. It spoils the
 * statistics, which must be those of the draw. */
void ttmi_redraw_effects(ttmi_effect_step *step, bool warming_up);

#endif

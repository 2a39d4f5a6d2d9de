/* Redrawing one number from a density that is known up to a factor. */
#ifndef TTMI_SCALAR_H
#define TTMI_SCALAR_H

#include "base/random.h"

/* It is on a scale, such as a logarithm's, on which 1 is a wide step. */
typedef struct {
    double (*log_density)(const void *context, double x);
    const void *context;
    double guess; /* at the mode. It must not depend on the number's current value. */
} ttmi_scalar;

/* A slice sampler's step from `x`. If the density is narrow, most draws are instead the mirror
 * image of `x` in its mode. Such over-relaxation halves the time that a number takes to drag the
 * paths along.
 *
 * Far from the mode of a skewed density, the image is always rejected. So while `warming_up`, a
 * slice step follows each rejection. That is not exact. */
double ttmi_overrelax_scalar(const ttmi_scalar *scalar, double x, bool warming_up,
                             ttci_random *random);

#endif

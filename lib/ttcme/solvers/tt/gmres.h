/* GMRES, for the local systems of AMEn. */
#ifndef TTMI_GMRES_H
#define TTMI_GMRES_H

#include <ttcross/ttcross.h>

/* out = M in. */
typedef void (*ttmi_operator)(void *context, double *in, double *out);

/* Improves x, which has `size` entries, by one cycle without a restart. It stops early once
 * |b - M x| <= tolerance * |the x given|. `initial_residual` receives |b - M x| / |x| for the x
 * given. */
ttc_status ttmi_gmres(ttmi_operator apply, void *context, size_t size, const double *b, double *x,
                      double tolerance, double *initial_residual);

#endif

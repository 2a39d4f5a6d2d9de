/* GMRES, for the local systems of AMEn. */
#ifndef TTMI_GMRES_H
#define TTMI_GMRES_H

#include <ttcross/ttcross.h>

/* out = M in. */
typedef void (*ttmi_operator)(void *context, double *in, double *out);

/* Improves x, by one cycle, until |b - M x| <= tolerance |x| or the cycle is full. `first` receives
 * that ratio for the x given. */
ttc_status ttmi_gmres(ttmi_operator apply, void *context, size_t size, const double *b, double *x,
                      double tolerance, double *first);

#endif

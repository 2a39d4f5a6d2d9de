/* Sparing a fit the parts that an accurate solver would take too long over. The automatic choice of
 * solver prices one likelihood, and a fit takes dozens. */
#ifndef TTMI_SLOW_PARTS_H
#define TTMI_SLOW_PARTS_H

#include "solvers/likelihood.h"

/* The estimated time of a fit past which it looks for parts to approximate. */
#define TTMI_AFFORDABLE_FIT_SECONDS 600.0

typedef struct {
    double affordable_seconds; /* set by the caller */
    double spared_seconds;     /* the estimated time of the parts that were approximated; or 0 */
} ttmi_fit_time;

/* If a fit of `dimension` parameters is not affordable, gives the approximate solver each part that
 * takes more than its share of the time, and whose snapshots are close at the likelihood's rates.
 * A group keeps a solver that was asked for. `solvers` is as for ttmi_split_data(). */
ttc_status ttmi_approximate_slow_parts(const ttmi_likelihood *likelihood,
                                       const ttcme_solver *solvers, size_t dimension,
                                       ttmi_parts *parts, ttmi_fit_time *time);

/* Whether some part has the approximate solver, and is too coarse for it at the present rates. */
bool ttmi_approximates_coarse_part(const ttmi_likelihood *likelihood, const ttmi_parts *parts);

#endif

/* Maximising a smooth function within bounds, from its gradients. A change of 1 in a coordinate is
 * taken to be large, and so is a gain of 1. */
#ifndef TTMI_ASCENT_H
#define TTMI_ASCENT_H

#include "fit/cholesky.h"

typedef struct {
    double x[TTMI_MAX_PARAMETERS];
    double value;
    double gradient[TTMI_MAX_PARAMETERS];
    bool has_gradient;

    /* Where the objective may write a rough estimate of minus the Hessian, unless it is NULL. */
    double *rough_curvature;
    bool has_rough_curvature;
} ttmi_point;

/* Sets the point's value and, if that is above `threshold`, its gradient; it may set that in any
 * case. A value of NaN stops the ascent. After TTC_ERROR_LIMIT or TTC_ERROR_NUMERIC, it tries
 * another point if it can. */
typedef ttc_status (*ttmi_objective)(void *user, double threshold, ttmi_point *point);

typedef struct {
    ttmi_objective objective;
    void *user;
    size_t count;
    bool moves[TTMI_MAX_PARAMETERS]; /* the other coordinates stay as they are */
    double lower[TTMI_MAX_PARAMETERS], upper[TTMI_MAX_PARAMETERS];

    /* A plausible point. Where the function levels off on the way out from it, so that the maximum
     * is at infinity, a coordinate is held while its curvature can still be measured. */
    double anchor[TTMI_MAX_PARAMETERS];

    ttmi_point best;
    ttci_matrix curvature; /* an estimate of minus the Hessian; the caller gives the first */
    ttci_matrix measured;  /* minus the Hessian, from ttmi_ascent_finish() */
    ttci_matrix scratch;
    bool leaves_short_step;     /* to ttmi_ascent_finish(), which is to follow */
    bool takes_rough_curvature; /* far from the maximum, in place of the estimate */
    bool unfinished;            /* it ran out of steps */
} ttmi_ascent;

/* Evaluates the best point afresh, and climbs until a step promises less than `tolerance`. */
ttc_status ttmi_ascent_climb(ttmi_ascent *ascent, double tolerance);

/* After a climb, takes a last Newton step on trust, without evaluating its end. A step that is cut
 * to this length keeps at least half of it. */
#define TTMI_LONGEST_PREDICTION 0.2
void ttmi_ascent_extrapolate(ttmi_ascent *ascent);

/* After a climb, measures the curvature from gradients that are `spacing` apart, and takes a last
 * Newton step. If that promises much more than `tolerance`, it climbs on and measures again. */
ttc_status ttmi_ascent_finish(ttmi_ascent *ascent, double tolerance, double spacing);

#endif

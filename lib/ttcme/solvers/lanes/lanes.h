/* The exact likelihood of small parts, solved side by side in the lanes of the processor's vectors.
 *
 * It declines a part with a very long gap, with masses near underflow, or with impossible data, and
 * leaves those to the exact solver. Its files, each of which uses only those below it:
 *
 *     lanes                 which parts to take, and the sums over their segments
 *     segments, costs       their data as independent segments, and whether the lanes pay
 *     filter                the forward algorithm and its adjoint, on threads
 *     bundle                the segments that share the lanes
 *     series, stationary    one gap, and the stationary first state
 *     products, chain       the inner loops, and their tables
 *
 * All from `filter` down are compiled for each level of processor.
 */
#ifndef TTMI_LANES_H
#define TTMI_LANES_H

#include "solvers/parts.h"

/* Stands for the highest level that the processor can run. */
#define TTMI_BEST_LEVEL SIZE_MAX

typedef struct {
    const ttmi_model *model;
    const ttmi_part *parts; /* [count] */
    size_t count;
    size_t threads;
    size_t level;   /* of the processor, as for ttmi_kernel_at() */
    bool takes_all; /* even the parts for which the exact solver would be faster */
    bool rough;     /* see series.h */

    /* Told of the seconds of work that have been done since it was last called, on the calling
     * thread. It returns false to abandon the rest. May be NULL. */
    bool (*continues)(void *user, double seconds);
    void *user;

    /* The results. A part that was not solved has the value NaN, and derivatives of 0. */
    double *values;       /* [count] */
    double *by_parameter; /* [count][parameters], on their scales; or NULL */
    double *by_weight;    /* as in ttmi_derivatives, for one part with `by_parameter`; or NULL */
} ttmi_lane_job;

/* Solves those of the parts that have the exact solver, and that suit the lanes. The results do not
 * depend on the number of threads. */
ttc_status ttmi_solve_in_lanes(const ttmi_lane_job *job);

/* Whether a rough job would save much on some of these parts. */
bool ttmi_rough_lanes_pay(const ttmi_model *model, const ttmi_part *parts, size_t count);

#endif

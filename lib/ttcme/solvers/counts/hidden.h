/* The gaps beside snapshots in which a few states are hidden, under a perfect test.
 *
 * A completion of a snapshot is a state of the nodes that agrees with it. Each pair of completions
 * at the two ends of a gap is a step between known states, which goes into a plan. The forward
 * algorithm then runs over the completions.
 */
#ifndef TTMI_COUNTS_HIDDEN_H
#define TTMI_COUNTS_HIDDEN_H

#include "solvers/counts/plan.h"

/* The most pairs of completions for one gap. */
enum { TTMI_MAX_COMPLETION_PAIRS = 1 << 12 };

/* Start from {0}. */
typedef struct {
    ttci_pool pool;
    const ttmi_system *system;
    struct ttmi_hidden_gap *gaps; /* [gap_count]: in order, series after series */
    size_t gap_count, pair_count; /* the second is summed over the gaps */
    int8_t *from, *to;            /* [nodes]: room for a pair of completions */
    double *after;                /* room for a value for each completion of one snapshot */
} ttmi_hidden_gaps;

/* Lists the gaps of a group that its tally leaves out, and adds their steps to the plan. Clears
 * `taken` instead if the data are not of this kind, or hide too much. */
ttc_status ttmi_plan_hidden_gaps(ttmi_hidden_gaps *hidden, ttmi_count_plan *plan,
                                 const ttmi_group *group, bool *taken);

/* Their log-likelihood, from the log-probability of each lumped step. It is -inf if the data are
 * impossible, or if steps that are out of range could matter. */
double ttmi_sum_hidden_gaps(ttmi_hidden_gaps *hidden, const double *logs);

/* After a finite sum: adds how often each lumped step is expected to have been made. */
void ttmi_weigh_hidden_steps(ttmi_hidden_gaps *hidden, const double *logs, double *weights);

/* After a sum of -inf: finds where the data are impossible, or else fails with an error of range.
 */
ttc_status ttmi_find_hidden_obstacle(ttmi_hidden_gaps *hidden, ttmi_obstacle *obstacle);

#endif

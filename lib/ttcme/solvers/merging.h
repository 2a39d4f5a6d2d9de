/* Solving identical parts together. Parts with the same links, weights and constant covariates have
 * the same transition probabilities, so with complete data one tally can stand for them all. */
#ifndef TTMI_MERGING_H
#define TTMI_MERGING_H

#include "solvers/parts.h"

/* Replaces each set of identical parts, whose solvers must be chosen, by one that has them as its
 * `originals`. */
ttc_status ttmi_merge_identical_parts(ttmi_parts *parts, const ttmi_model *model,
                                      const ttmi_settings *settings);

/* Writes the log-likelihood of each original of a merged part, from one solve. They are NaN if that
 * fails or some step is impossible: the caller then solves them apart, to learn which is at fault.
 */
ttc_status ttmi_values_of_originals(const ttmi_part *merged, const ttmi_system *system,
                                    double *values);

#endif

/* The continuous relaxation of the search: each pair has a weight in place of its link bit. */
#ifndef TTMI_RELAX_H
#define TTMI_RELAX_H

#include "posterior/progress.h"

/* Writes the weights of one group's pairs that maximise an approximate log-posterior. They are from
 * 0 to 1 if `bounded`. Otherwise they have no upper limit, which is for when the rate of infection
 * over a link is only a guess. `log_odds` and `weights` have an entry for each pair of the group.
 * The ascent starts from `weights`, unless they are all 0. */
ttc_status ttmi_relax(const ttmi_likelihood *likelihood, size_t group, const double *log_odds,
                      bool bounded, ttmi_progress *progress, double *weights);

#endif

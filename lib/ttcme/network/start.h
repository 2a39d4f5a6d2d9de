/* Making the network from which the search starts. */
#ifndef TTMI_START_H
#define TTMI_START_H

#include "posterior/links.h"
#include "solvers/likelihood.h"

/* Sets the link bits by rounding the weights of the relaxation. If those were not `bounded`, the
 * weight of a typical link shows how far off the rate over a link was, and the model and the
 * weights are corrected.
 */
void ttmi_round_weights(double *weights, bool bounded, const ttmi_links *links, ttmi_model *model);

/* Makes the link bits agree with the pairs that are known. */
void ttmi_impose_known_pairs(const ttmi_links *links);

/* Adds links, the heaviest first, until a group's data are possible: a likelihood of 0 leaves the
 * search nothing to climb. `weights` and `links` are that group's. */
ttc_status ttmi_make_feasible(const ttmi_likelihood *likelihood, size_t group,
                              const double *weights, const ttmi_links *links);

#endif

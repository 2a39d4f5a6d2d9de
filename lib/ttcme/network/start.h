/* Making the network from which the search starts. Here `links` and `weights` cover all the groups.
 */
#ifndef TTMI_START_H
#define TTMI_START_H

#include "model/model.h"
#include "posterior/links.h"

/* Sets the link bits by rounding the weights of the relaxation. If those were not `bounded`, the
 * weight of a typical link shows how far off the rate over a link was, and the model is corrected.
 */
void ttmi_round_weights(const double *weights, bool bounded, const ttmi_links *links,
                        ttmi_model *model);

/* Makes the link bits agree with the pairs that are known, and adds the links without which an
 * infection would have no source. */
void ttmi_make_feasible(const ttcme_data *data, const ttmi_model *model, const ttmi_links *links);

#endif

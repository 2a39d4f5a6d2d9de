/* The parameters with which a chain starts. */
#ifndef TTMI_STARTING_MODEL_H
#define TTMI_STARTING_MODEL_H

#include "sampler/sampling.h"

/* The sampling's model with a rough value for each unknown parameter. They are scattered by the
 * seed, so that chains start apart. Its covariates are centred, so report ttmi_uncentred() of a
 * draw's model; and report beta as 0 while the draw does not transmit. */
ttmi_model ttmi_starting_model(const ttmi_sampling *sampling, uint64_t seed);

#endif

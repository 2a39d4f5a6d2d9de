/* The unknown parameters that the likelihood does not depend on, and which are so not sampled. */
#ifndef TTMI_UNTOUCHED_H
#define TTMI_UNTOUCHED_H

#include "sampler/sampling.h"

/* Marks them in `untouched`, [parameters], and gives each a harmless value in the model of a
 * sampling that is open. */
void ttmi_fix_untouched(ttmi_sampling *sampling, bool *untouched);

#endif

/* The alternating minimal energy method (Dolgov and Savostyanov, arXiv:1304.1222). */
#ifndef TTMI_AMEN_H
#define TTMI_AMEN_H

#include "base/train.h"
#include "solvers/solver.h"

/* Solves (I - matrix) x = b, from the guess b. `*out` is NULL, with no error, if the sweeps do not
 * converge. `matrix` and `b` are reversed in place while it works, and are not restored after an
 * error. */
ttc_status ttmi_amen(ttc_tt *matrix, ttc_tt *b, const ttmi_settings *settings, ttc_tt **out);

#endif

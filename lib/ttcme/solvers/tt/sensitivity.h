/* How far truncating a train can move one of its entries. */
#ifndef TTMI_SENSITIVITY_H
#define TTMI_SENSITIVITY_H

#include "base/train.h"

/* Two orthogonal forms of one train. In each, every core but the last has orthonormal columns. */
typedef struct {
    ttc_tt *from_left;
    ttc_tt *from_right; /* with the variables in reverse order */
    double log_norm;    /* of the train, in the Frobenius norm */
} ttmi_sensitivity;

/* The result must be freed whether or not this succeeds. */
ttc_status ttmi_sensitivity_init(ttmi_sensitivity *sensitivity, const ttc_tt *tt);
void ttmi_sensitivity_free(ttmi_sensitivity *sensitivity);

/* The logarithm of the absolute error that an entry can have from a rounding of the train, over the
 * relative tolerance of that rounding. `scratch` has room for the number of variables plus twice
 * the largest rank. */
double ttmi_log_sensitivity(const ttmi_sensitivity *sensitivity, const int32_t *index,
                            double *scratch);

#endif

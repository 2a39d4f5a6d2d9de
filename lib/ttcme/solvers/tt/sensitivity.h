/* How far truncating the train of a propagator can move one of its entries. */
#ifndef TTMI_SENSITIVITY_H
#define TTMI_SENSITIVITY_H

#include "base/train.h"
#include "solvers/tt/layout.h"

/* Two orthogonal forms of one train. In each, every core but the last has orthonormal columns. */
typedef struct {
    ttc_tt *from_left;
    ttc_tt *from_right; /* with the variables in reverse order */
    double log_norm;    /* of the train, in the Frobenius norm */
} ttmi_sensitivity;

/* The result must be freed whether or not this succeeds. */
ttc_status ttmi_sensitivity_init(ttmi_sensitivity *sensitivity, const ttc_tt *tt);
void ttmi_sensitivity_free(ttmi_sensitivity *sensitivity);

/* The relative error that an entry can have from a rounding of the train, over the tolerance of
 * that rounding. `scratch` has room for twice the number of nodes plus twice the largest rank. */
double ttmi_relative_sensitivity(const ttmi_sensitivity *sensitivity, const ttmi_layout *layout,
                                 const int32_t *index, double log_entry, double *scratch);

#endif

/* What changes of several variables gained when they were last tried. The same change at a nearby
 * point gains much the same, which a sum of separate effects cannot show. */
#ifndef TTCI_PAST_GAINS_H
#define TTCI_PAST_GAINS_H

#include "search/changes.h"

typedef struct {
    uint32_t check; /* of the change's hash; 0 in an empty slot */
    uint32_t moves; /* of the point, when it was tried */
    double gain;
} ttci_past_gain;

typedef struct {
    ttci_past_gain *slots; /* A change that hashes to a used slot takes it over. */
    double ageing;         /* the variance that each move adds, in units of the scale squared */
} ttci_past_gains;

/* The array is from the context's pool, which may fail. */
void ttci_past_gains_init(ttci_past_gains *past, ttci_context *context);

/* The record of this change from these same values, or NULL. */
const ttci_past_gain *ttci_past_gains_find(const ttci_past_gains *past, const int32_t *point,
                                           const ttci_change *change);

/* `scale`, above 0, is the typical modulus of a gain. */
void ttci_past_gains_add(ttci_past_gains *past, const int32_t *point, const ttci_change *change,
                         double gain, uint32_t moves, double scale);

#endif

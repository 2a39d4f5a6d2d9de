/* A change of gauge, by powers of two, after which one scale serves a whole core. */
#ifndef TTCI_BALANCE_H
#define TTCI_BALANCE_H

#include "base/train.h"

typedef enum { TTCI_BY_SUM = 1, TTCI_BY_NORM = 2 } ttci_measure; /* the power of the entries */

/* Makes a copy in which the part to the left of each rank index measures about 1, so that parts of
 * a sum that were scaled differently do not underflow. The copy is the train times `weights`, as in
 * ttc_tt_sum(), and divided by 2 to a power, which is added to *exponent. */
ttc_status ttci_tt_balance(const ttc_tt *tt, const double *const *weights, ttci_measure measure,
                           ttc_tt **out, int64_t *exponent);

#endif

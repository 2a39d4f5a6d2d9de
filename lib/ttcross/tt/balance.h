/* Balancing a train. Scaling a column of one core, and the matching row of the next by the inverse,
 * leaves the entries as they are. This is used to bring all the columns of a core to one scale, so
 * that in a sum of trains that were scaled differently, no term underflows beside another. */
#ifndef TTCI_BALANCE_H
#define TTCI_BALANCE_H

#include "base/train.h"

/* The norm in which to balance: the 1-norm or the 2-norm. The value is that number. */
typedef enum { TTCI_BY_SUM = 1, TTCI_BY_NORM = 2 } ttci_measure;

/* Makes a copy in which the part of the train to the left of each rank index has a norm of about 1.
 * The copy is the train times `weights`, as in ttc_tt_sum(), and divided by 2 to a power, which is
 * added to *exponent. It checks `tt` and `weights` as a user's arguments. */
ttc_status ttci_tt_balance(const ttc_tt *tt, const double *const *weights, ttci_measure measure,
                           ttc_tt **out, int64_t *exponent);

#endif

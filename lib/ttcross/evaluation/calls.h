/* Getting values for the evaluator's queue: from the journal, or from the objective. */
#ifndef TTCI_CALLS_H
#define TTCI_CALLS_H

#include "evaluation/evaluator.h"

/* Seeks the values of the points at places `first` to `end` - 1, and sets `obtained` for those that
 * it gets. It leaves some out only after an error, or once the target or the deadline is reached.
 */
ttc_status ttci_obtain(ttci_evaluator *ev, size_t first, size_t end);

#endif

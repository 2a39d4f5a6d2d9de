/* What a result says of one quantity, such as a rate. */
#ifndef TTCME_COMMAND_QUANTITY_H
#define TTCME_COMMAND_QUANTITY_H

#include "outcome.h"

typedef struct {
    const char *name;
    ttcme_quantity_kind kind;
    bool given;              /* on the command line, or following from what was */
    double value;            /* NaN if the fit left it out */
    double error, low, high; /* NaN unless it was estimated; the last two are its 95% interval */
    double rhat, effective_draws; /* NaN unless it was sampled */
} quantity;

/* The i-th of the result's quantities. */
quantity quantity_at(const outcome *run, size_t i);

#endif

/* What a result says of one quantity, such as a rate. */
#ifndef TTCME_COMMAND_QUANTITY_H
#define TTCME_COMMAND_QUANTITY_H

#include "front/outcome.h"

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

/* The quantity with this name. Its name is NULL and its numbers are NaN if there is none. */
quantity quantity_named(const outcome *run, const char *name);

/* The mean time in the state that is left at this rate. */
quantity mean_time_of(const quantity *rate);

/* The hazard ratio that an effect is the log of. */
quantity hazard_ratio_of(const quantity *effect);

/* Whether it is a chance or a proportion, from 0 to 1. */
bool is_share(const quantity *q);

/* Whether it is a sensitivity or specificity of 1, which goes without saying. */
bool is_perfect_test(const quantity *q);

#endif

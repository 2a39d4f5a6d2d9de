/* A look round one network, by the moves that keep most degrees, with no help from the approximate
 * solver. */
#ifndef TTMI_POLISH_H
#define TTMI_POLISH_H

#include "inference/study.h"

/* A smaller gain may be a solver's error. */
#define TTMI_GAIN 1e-6

typedef struct {
    double (*judge)(void *user); /* the value of the scorer's network */
    bool (*is_running)(void *user);
    void *user;
} ttmi_referee;

/* Shows the referee networks near the scorer's, to which it then returns. It ends early after a
 * kind of move that has gained. An error is left in the scorer. */
void ttmi_polish(ttmi_scorer *c, const ttmi_referee *referee);

#endif

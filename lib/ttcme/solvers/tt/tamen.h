/* tAMEn (Dolgov, arXiv:1403.8085): the master equation from one state, in tensor-train form. */
#ifndef TTMI_TAMEN_H
#define TTMI_TAMEN_H

#include "solvers/tt/generator.h"

/* A distribution, with the infected state at place k multiplied by scales[k]. It is
 * exp(log_norm) * train, and the train has norm 1. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_settings *settings;
    const double *scales; /* NULL for ones */
    ttc_tt *train;
    double log_norm;
    double shift, step; /* its rate of decay, and the next interval */
} ttmi_evolution;

/* Starts at a state. The first three fields must be set; the train must be destroyed either way. */
ttc_status ttmi_evolution_start(ttmi_evolution *e, const int8_t *state);
ttc_status ttmi_evolve(ttmi_evolution *e, double gap);

#endif

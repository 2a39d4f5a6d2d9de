/* Cheap redraws of beta and epsilon between the passes over the links.
 *
 * Many weak links explain the paths about as well as a few strong ones, or as infection from
 * outside. The posterior is a ridge, and a chain moves along it only as often as it alternates
 * between the links and these two rates.
 */
#ifndef TTMI_RIDGE_H
#define TTMI_RIDGE_H

#include "sampler/evidence.h"

typedef struct {
    double log_stride; /* of the random walk on log(epsilon / beta); start from 0 */
} ttmi_ridge;

/* Changes the evidence's factors for whichever of the two rates are unknown. `link_exposure` is the
 * sum of the exposures of the linked pairs. */
void ttmi_move_along_ridge(ttmi_ridge *ridge, ttmi_evidence *evidence, double link_exposure,
                           ttci_random *random, bool warming_up);

/* Gives the draw the rates that the evidence has come to. */
void ttmi_adopt_rates(ttmi_draw *draw, const ttmi_evidence *evidence);

#endif

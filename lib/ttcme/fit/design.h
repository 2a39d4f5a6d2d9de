/* What the design of a study lets the data say, whatever was seen: which unknown parameters the
 * likelihood depends on, and which of them it depends on only in combination. */
#ifndef TTMI_DESIGN_H
#define TTMI_DESIGN_H

#include "data/study.h"
#include "fit/cholesky.h"
#include "model/guess.h"

typedef struct {
    /* Set by the caller, who also gives `information` and `sums` their room. */
    const ttcme_data *data;
    const ttmi_model *model;
    ttmi_move_counts moves;
    bool unknown[TTMI_MAX_PARAMETERS];
    double units[TTMI_MAX_PARAMETERS]; /* see solvers/gradient.h */
    ttci_matrix sums;

    /* The unknown parameters that the likelihood depends on. */
    bool touched[TTMI_MAX_PARAMETERS];

    /* A guess at the Fisher information, in those units, with the true one's null vectors. The
     * parameters that its factor keeps are the ones to fit. */
    ttmi_cholesky information;
} ttmi_design;

void ttmi_examine_design(ttmi_design *design, const ttcme_network *network);

#endif

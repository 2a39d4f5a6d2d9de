/* The step that redraws which pairs are linked, given the paths and the parameters. */
#ifndef TTMI_PAIRS_H
#define TTMI_PAIRS_H

#include "sampler/draw.h"

typedef struct ttmi_pair_step ttmi_pair_step;

/* For a draw that has its paths, and whose links are sampled. Adds the links that are known to be
 * present. The step must be closed even if this fails. */
ttc_status ttmi_pair_step_open(ttmi_draw *draw, ttmi_pair_step **out);

/* Redraws the links and their prior's unknowns, and moves beta and epsilon with them. While
 * `warming_up`, it may tune itself. Afterwards each call adds to the links' probabilities. */
ttc_status ttmi_redraw_pairs(ttmi_pair_step *step, bool warming_up);

/* A pair whose link the path step is to try to flip, while it redraws the path of `node`. */
typedef struct {
    const ttmi_group *group;
    uint32_t node, partner; /* numbered within the group */
    bool linked;            /* before the flip */
    double log_prior_odds;  /* of a link */
} ttmi_flip;

/* Picks a partner for a node, or else returns false. The chances follow the doubt that the warm-up
 * had about each link, and not the present links. */
bool ttmi_pick_flip(ttmi_pair_step *step, const ttmi_group *group, size_t node, ttmi_flip *flip);

/* Makes the flip, or undoes it, and leaves the pressures alone. False if memory runs out. */
bool ttmi_set_flipped(ttmi_pair_step *step, ttmi_flip flip, bool flipped);

/* Adds to sums[pair] the mean, over the calls since the warm-up, of the chance that the pair is
 * linked and that the links transmit. */
void ttmi_add_link_probabilities(const ttmi_pair_step *step, double *sums);

/* How unequal the prior now takes the degrees to be: the coefficient of variation of the nodes'
 * expected degrees. NaN if no pair follows the learnt density. */
double ttmi_degree_spread(const ttmi_pair_step *step);

/* Accepts NULL. */
void ttmi_pair_step_close(ttmi_pair_step *step);

#endif

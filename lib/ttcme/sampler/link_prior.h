/* The prior on the pairs that have no prior of their own, and the draws of its unknowns.
 *
 * It is the random graph of Norros and Reittu. Two nodes a and b of a group have a Poisson number
 * of edges, with mean density * activity[a] * activity[b], and are linked if they have any.
 *
 *   density    is exponential with mean 4 / n, where n is the mean over the nodes of the size of
 *              their group. So a node of a large group expects 4 links.
 *   spread     is exponential with mean 1/2.
 *   activity   is, in each group, gamma with shape 1 / spread^2, and then scaled to a mean of 1.
 *
 * The groups share the density and the spread. A group in which no pair follows this prior does not
 * count towards n.
 */
#ifndef TTMI_LINK_PRIOR_H
#define TTMI_LINK_PRIOR_H

#include "sampler/draw.h"

typedef struct {
    ttmi_draw *draw;
    double density, spread;
    double *activities; /* [nodes] */

    double mean_density;  /* a priori; NaN if no pair follows this prior */
    size_t *learnt_pairs; /* [groups]: how many do */
    size_t *degrees;      /* [nodes]: room to count the edges of each */
} ttmi_link_prior;

/* Takes its arrays from `pool`, which the caller must check. */
void ttmi_link_prior_open(ttmi_link_prior *prior, ttmi_draw *draw, ttci_pool *pool);

/* Redraws the density, the spread and the activities, given the draw's links. */
void ttmi_redraw_link_prior(ttmi_link_prior *prior);

/* Draws them with no regard to the links, which must all be drawn from the prior next. */
void ttmi_forget_link_prior(ttmi_link_prior *prior);

/* The prior odds of a link between two nodes of a group, which are numbered through all groups. */
static inline double ttmi_learnt_odds(const ttmi_link_prior *prior, size_t a, size_t b)
{
    return expm1(prior->density * prior->activities[a] * prior->activities[b]);
}

#endif

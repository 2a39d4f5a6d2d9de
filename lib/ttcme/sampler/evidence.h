/* What the hidden paths say about links.
 *
 * A link adds to the rate of each infection of one end during which the other was infectious. It
 * also costs exp(-exposure), for all the time in which it could have transmitted and did not.
 */
#ifndef TTMI_EVIDENCE_H
#define TTMI_EVIDENCE_H

#include "sampler/draw.h"

/* An infection that a link could have caused. Its rate is proportional to
 * outside_weight * outside + pressure. */
typedef struct {
    double outside;   /* the rate from outside, over the node's susceptibility */
    double pressure;  /* as in a spell, from the links that have been added */
    double inverse;   /* 1 / (outside_weight * outside + pressure) */
    uint32_t sources; /* how many links add to the pressure, which is exactly 0 without any */
} ttmi_infection;

/* An infection of one node of a pair while the other was infectious. */
typedef struct {
    double infectivity;
    size_t infection;
} ttmi_encounter;

typedef struct {
    double exposure;    /* the integral of the rate at which a link would transmit, either way */
    size_t first, last; /* its encounters are first .. last - 1 */
} ttmi_pair_evidence;

typedef struct ttmi_stretch ttmi_stretch;

typedef struct {
    const ttmi_draw *draw;

    /* The rates may be varied without gathering again. These are the factors by which beta, and
     * epsilon over beta, differ from the draw's. */
    double beta_factor, outside_weight;

    double outside_exposure;   /* the integral of all nodes' rates of infection from outside */
    size_t outside_infections; /* those of nodes that no link can reach, which are not listed */

    ttmi_infection *infections;
    size_t infection_count, infection_capacity;
    ttmi_encounter *encounters;
    size_t encounter_count, encounter_capacity;
    ttmi_stretch *stretches; /* the paths, in the form in which two are quickest to compare */
    size_t stretch_capacity;
    size_t *first_stretch; /* [tracks + 1] */
    size_t track_capacity;
} ttmi_evidence;

/* Reads the paths and the rates of its draw, and starts again with no pairs and no links. False if
 * memory runs out. */
bool ttmi_gather_evidence(ttmi_evidence *evidence);
void ttmi_evidence_free(ttmi_evidence *evidence);

/* Compares the paths of two nodes of a group, and appends their encounters. False if memory runs
 * out. */
bool ttmi_weigh_pair(ttmi_evidence *evidence, size_t group, size_t a, size_t b,
                     ttmi_pair_evidence *pair);

/* The likelihood with the pair's link over that without it. `linked` says whether it has been
 * added. The ratio is infinite if an infection has no other source. */
double ttmi_likelihood_ratio(const ttmi_evidence *evidence, const ttmi_pair_evidence *pair,
                             bool linked);

/* Adds the pair's link to the pressures, or takes it out. */
void ttmi_set_evidence_link(ttmi_evidence *evidence, const ttmi_pair_evidence *pair, bool linked);

void ttmi_set_outside_weight(ttmi_evidence *evidence, double weight);

/* Brings the pressures of the draw up to date. All its links must have been added, and its paths
 * and infectivities must be those that were gathered. */
void ttmi_adopt_pressures(ttmi_draw *draw, const ttmi_evidence *evidence);

#endif

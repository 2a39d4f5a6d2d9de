/* The current draw of one chain: the parameters, the links, and each node's hidden path.
 *
 * Given the paths, the likelihood is that of a fully observed Markov chain: the product of the
 * rates of the moves that happened, times exp(-the integral of the rates of all possible moves).
 * Each step of the sampler redraws one part from its distribution given the others.
 */
#ifndef TTMI_DRAW_H
#define TTMI_DRAW_H

#include "base/random.h"
#include "sampler/sampling.h"

/* A stretch of time in which a node keeps its state and its profile. It lasts until the next spell
 * starts, or until the series ends. */
typedef struct {
    double start;

    /* Only if it starts with an infection: the sum, over the neighbours that were then infectious,
     * of link weight * infectivity. Every step leaves this up to date. */
    double pressure;

    uint32_t profile;
    int8_t state;
    bool starts_with_move; /* and not with the series, or with a change of profile */
} ttmi_spell;

/* The hidden path of one track. */
typedef struct {
    ttmi_spell *spells; /* grown by ttci_reserve() */
    size_t count, capacity;
} ttmi_path;

typedef struct {
    uint32_t node;  /* numbered within the group */
    double inward;  /* the weight with which it infects the node that lists it */
    double outward; /* and that of the other direction */
} ttmi_contact;

/* A node's neighbours, in no order. */
typedef struct {
    ttmi_contact *list; /* grown by ttci_reserve() */
    size_t count, capacity;
} ttmi_contacts;

typedef struct {
    ttci_pool pool;
    const ttmi_sampling *sampling;
    ttci_random random;

    ttmi_model model; /* with every parameter known */
    bool transmits;   /* if not, beta acts as 0, and so it and the links follow their priors */
    ttmi_node_rates *rates;        /* [profiles] */
    ttmi_prior priors[TTMI_RATES]; /* of the logarithms of the model's rates, given its effects */

    /* Each node's chance of starting in each state. They are learnt unless the user has chosen the
     * model's first state. */
    double first_chances[TTMI_STATES];

    ttmi_contacts *contacts; /* [nodes] */
    ttmi_path *paths;        /* [tracks] */
} ttmi_draw;

/* Starts from `model`, whose parameters are all known, with the given links or else none, and with
 * empty paths. The draw must be closed even if this fails. */
ttc_status ttmi_draw_open(ttmi_draw *draw, const ttmi_sampling *sampling, const ttmi_model *model,
                          uint64_t seed);
void ttmi_draw_close(ttmi_draw *draw);

/* Call this after a change of `model` or of `transmits`. */
void ttmi_draw_update_rates(ttmi_draw *draw);

/* Sums every pressure afresh. That is needed after a change of the infectivities, and it also
 * clears the rounding errors of small updates. */
void ttmi_draw_update_pressures(ttmi_draw *draw);

/* These link two nodes of a group with weight 1, or part them. They leave the pressures alone. The
 * first returns false, and changes nothing, if memory runs out. */
bool ttmi_draw_link(ttmi_draw *draw, const ttmi_group *group, size_t a, size_t b);
void ttmi_draw_unlink(ttmi_draw *draw, const ttmi_group *group, size_t a, size_t b);

/* Whether a spell of a path starts with the node's leaving S. */
static inline bool ttmi_starts_with_infection(const ttmi_spell *spell)
{
    return spell->starts_with_move && spell[-1].state == TTCME_SUSCEPTIBLE;
}

/* What is left of a pressure without one of its terms. A remainder that may be only a rounding
 * error is 0, since with epsilon 0 it would pass for a source. */
static inline double ttmi_pressure_without(double pressure, double term)
{
    const double rounding = 1e-11;
    double rest = pressure - term;
    return rest > rounding * term ? rest : 0;
}

/* What a node adds to its neighbours' pressures during a spell, for each unit of weight. */
static inline double ttmi_infectivity_in(const ttmi_draw *draw, const ttmi_spell *spell)
{
    return ttmi_is_infectious(spell->state) ? draw->rates[spell->profile].infectivity : 0;
}

#endif

/* A shortlist of pairs whose paths have been compared, and the moves that change their links.
 *
 * Every link is on the list, and any other pair with some chance. The list is an auxiliary
 * variable: given it, the other pairs are not linked, and the odds of a listed pair are divided by
 * its chance of being listed. That keeps the posterior exact.
 *
 * The functions that return a bool return false if memory runs out.
 */
#ifndef TTMI_SHORTLIST_H
#define TTMI_SHORTLIST_H

#include "sampler/evidence.h"
#include "sampler/link_prior.h"

typedef struct {
    const ttmi_group *group;
    uint32_t a, b; /* numbered within the group */
    size_t number; /* among the pairs of all groups */
} ttmi_pair;

typedef struct {
    ttmi_pair pair;
    ttmi_pair_evidence evidence;
    double listing; /* its chance of being listed while it is not linked */
    bool linked;
} ttmi_listed_pair;

typedef struct {
    ttmi_draw *draw;
    ttmi_evidence evidence; /* with the links of the listed pairs */
    ttmi_link_prior prior;
    ttmi_listed_pair *entries;
    size_t count, capacity;
    bool *linked;     /* [pairs]: the draw's links */
    uint32_t *places; /* [pairs]: where each listed pair is among the entries */
} ttmi_shortlist;

/* Takes its fixed arrays from `pool`, which the caller must check. */
void ttmi_shortlist_open(ttmi_shortlist *list, ttmi_draw *draw, ttci_pool *pool);
void ttmi_shortlist_close(ttmi_shortlist *list);

/* Links or parts any pair in the draw. The list must be started again before its next use. */
bool ttmi_set_link(ttmi_shortlist *list, ttmi_pair pair, bool linked);

/* Empties the list, and reads the draw's paths and rates. All links must be added before a move. */
bool ttmi_shortlist_start(ttmi_shortlist *list);
bool ttmi_shortlist_add(ttmi_shortlist *list, ttmi_pair pair, double listing);

/* Takes off the pair that was added last, which must not be linked. */
void ttmi_shortlist_drop_last(ttmi_shortlist *list);

/* From the pair's own prior, or else from the learnt one. */
double ttmi_pair_prior_odds(const ttmi_shortlist *list, ttmi_pair pair);

/* The odds of a link given the paths and the other links, but not given the list. They are infinite
 * for a link that is known, or that an infection needs. */
double ttmi_link_odds(const ttmi_shortlist *list, const ttmi_listed_pair *entry);

/* Redraws a link that has these odds. */
bool ttmi_redraw_link(ttmi_shortlist *list, ttmi_listed_pair *entry, double odds);

/* Offers a pair that is not linked the place of any link at `end`, which is one of its nodes.
 * Single flips seldom get there, since a node with a link too many or too few fits badly. Adds the
 * odds of a change to `odds`. */
bool ttmi_exchange_link(ttmi_shortlist *list, ttmi_listed_pair *entry, size_t end, double *odds);

/* The sum of the exposures of all links. */
double ttmi_link_exposure(const ttmi_shortlist *list);

#endif

/* What is known about the links: the prior, the best network so far, and how sure each pair is. */
#ifndef TTMI_POSTERIOR_LINKS_H
#define TTMI_POSTERIOR_LINKS_H

#include "data/data.h"

#include <math.h>

/* A pair whose margin is below this is in doubt. */
#define TTMI_DOUBT_MARGIN 10.0

/* With a margin below this, its odds are within about 20 to 1, and it is unsettled. */
#define TTMI_UNSETTLED_MARGIN 3.0

/* A view of arrays with an entry for each pair of nodes, in the order of ttmi_pair_number(). It
 * covers either one group, or all the groups one after another. */
typedef struct {
    size_t pairs;
    int32_t *bits; /* the best network so far: 1 for a link, and 0 for none */

    /* The prior's log-odds of a link; infinite for a pair that is known to be linked, or not. */
    const double *log_odds;
    bool has_prior; /* if not, all the log-odds are 0 */

    /* The least loss of log-posterior that was seen when the pair was the other way; 0 for a pair
     * that has yet to be examined. */
    double *margins;
} ttmi_links;

/* One group's part of the links of all the groups. */
ttmi_links ttmi_links_of_group(const ttmi_links *all, const ttmi_group *group);

/* Whether the prior allows a pair to be either way. */
static inline bool ttmi_is_free(const double *log_odds, size_t pair)
{
    return isfinite(log_odds[pair]);
}

/* Counts the free pairs that are in doubt, and lists them in order unless `pairs` is NULL. */
size_t ttmi_doubtful_pairs(const ttmi_links *links, size_t *pairs);

/* Puts every free pair in doubt. */
void ttmi_clear_margins(const ttmi_links *links);

#endif

/* Views of the links, and the pairs in doubt. */
#include "posterior/links.h"

#include <string.h>

ttmi_links ttmi_links_of_group(const ttmi_links *all, const ttmi_group *group)
{
    return (ttmi_links){.pairs = ttmi_pairs_among(group->nodes),
                        .bits = all->bits + group->first_pair,
                        .log_odds = all->log_odds + group->first_pair,
                        .has_prior = all->has_prior,
                        .margins = all->margins + group->first_pair};
}

size_t ttmi_doubtful_pairs(const ttmi_links *links, size_t *pairs)
{
    size_t count = 0;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (ttmi_is_free(links->log_odds, pair) && links->margins[pair] < TTMI_DOUBT_MARGIN) {
            if (pairs)
                pairs[count] = pair;
            count++;
        }
    }
    return count;
}

void ttmi_clear_margins(const ttmi_links *links)
{
    memset(links->margins, 0, links->pairs * sizeof *links->margins);
}

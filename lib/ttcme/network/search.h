/* The search for a group's most probable network, over the pairs that are in doubt. */
#ifndef TTMI_SEARCH_H
#define TTMI_SEARCH_H

#include "posterior/links.h"
#include "posterior/progress.h"

#define TTMI_NO_BUDGET UINT64_MAX

/* What the user chooses. */
typedef struct {
    ttc_method method;
    double temperature;
    size_t max_sweeps; /* 0 for no limit */
    uint64_t seed;

    /* For all the searches of all the groups together. With TTMI_NO_BUDGET, each chooses its own.
     */
    uint64_t max_evaluations;
} ttmi_search_options;

/* Whether the rates will be fitted, and the search repeated. If so, it need not be thorough. */
typedef enum { TTMI_REPEATED_NEVER, TTMI_REPEATED_IF_CHANGED, TTMI_REPEATED_ALWAYS } ttmi_repeat;

typedef struct {
    ttmi_search_options options;
    ttmi_repeat repeat;
    ttcme_solver solver;
    bool screened; /* the margins come from screening, and are not just 0 */
} ttmi_search_settings;

/* With a method or a count of sweeps named, the search is ttc_maximize() on every pair and no more,
 * as in the paper. */
static inline bool ttmi_is_plain_search(const ttmi_search_options *options)
{
    return options->method != TTC_METHOD_AUTO || options->max_sweeps > 0;
}

/* Improves the bits of `links`, which are that group's, and revises their margins. If a limit on
 * evaluations or sweeps ends the search, `limit` is set to say which; otherwise it is left alone.
 */
ttc_status ttmi_search_links(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, const ttmi_search_settings *settings,
                             ttmi_progress *progress, ttc_stop *limit);

#endif

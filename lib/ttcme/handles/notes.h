/* The notes of a result: what a user should know before trusting it. */
#ifndef TTMI_NOTES_H
#define TTMI_NOTES_H

#include "handles/result.h"
#include "posterior/links.h"

/* How the search for a network went. */
typedef struct {
    const ttmi_links *links; /* of all the groups */
    bool rates_fitted;
    ttc_stop limit;    /* the last that ended a search, or TTC_STOP_NONE */
    double link_error; /* of a link probability near 1/2, if it is too large; else 0 */
    uint64_t refusals;
} ttmi_search_summary;

/* On the log-likelihood of a result that has been evaluated: the solver, the test and the data. */
ttc_status ttmi_note_likelihood(ttcme_result *r, const ttmi_likelihood *likelihood);

/* On how sure an inferred network is. */
ttc_status ttmi_note_network(ttcme_result *r, const ttmi_search_summary *search);

#endif

/* The notes of a result: what a user should know before trusting it. */
#ifndef TTMI_NOTES_H
#define TTMI_NOTES_H

#include "handles/result.h"
#include "posterior/links.h"

/* The probability that links transmit at all, before and after the data. Both are 0 if that was not
 * weighed. */
typedef struct {
    double prior, posterior;
} ttmi_transmission_evidence;

/* Whether the data speak against transmission, and leave it less likely than not. */
static inline bool ttmi_is_ruled_against(const ttmi_transmission_evidence *evidence)
{
    return evidence->posterior < evidence->prior && evidence->posterior < 0.5;
}

/* How the search for a network went. */
typedef struct {
    const ttmi_links *links; /* of all the groups */
    bool rates_fitted, beta_fitted;
    ttc_stop limit;    /* the last that ended a search, or TTC_STOP_NONE */
    double link_error; /* of a link probability near 1/2, if it is too large; else 0 */
    uint64_t refusals;
    ttmi_transmission_evidence evidence;
} ttmi_search_summary;

/* On the log-likelihood of a result that has been evaluated: the solver, the test and the data. */
ttc_status ttmi_note_likelihood(ttcme_result *r, const ttmi_likelihood *likelihood);

/* Whether the evidence was weighed, and is too weak to say that links transmit. */
bool ttmi_lacks_evidence(const ttmi_transmission_evidence *evidence);

/* Says that it is. */
ttc_status ttmi_note_lack_of_evidence(ttcme_result *r, const ttmi_transmission_evidence *evidence);

/* On how sure an inferred network is. */
ttc_status ttmi_note_network(ttcme_result *r, const ttmi_search_summary *search);

#endif

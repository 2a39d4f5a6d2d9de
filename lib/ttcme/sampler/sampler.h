/* The posterior probabilities of one group's links, at fixed rates. */
#ifndef TTMI_SAMPLER_H
#define TTMI_SAMPLER_H

#include "posterior/links.h"
#include "posterior/progress.h"

typedef struct {
    ttcme_solver solver;
    bool screened; /* the approximate solver has set the margins, and can be trusted */
    uint64_t seed;
} ttmi_sampler_settings;

/* Writes a probability for each pair of `links`, which are that group's. If the solver is too slow
 * and the approximate one stands in, `approximated` is set; otherwise it is left alone. */
ttc_status ttmi_sample_links(const ttmi_likelihood *likelihood, size_t group,
                             const ttmi_links *links, const ttmi_sampler_settings *settings,
                             ttmi_progress *progress, double *probabilities, bool *approximated);

#endif

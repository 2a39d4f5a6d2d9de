/* Screening: hill climbing improves a group's network, and finds which pairs are in doubt, so that
 * the search need look at those alone. */
#ifndef TTMI_SCREEN_H
#define TTMI_SCREEN_H

#include "posterior/links.h"
#include "posterior/progress.h"

typedef struct {
    ttcme_solver solver;   /* with any but the approximate one, few moves can be afforded */
    const double *weights; /* [pairs of the group]: from the relaxation */
    bool coarse;           /* the snapshots are far apart for the approximate solver */
} ttmi_screen_settings;

/* Sets the bits and the margins of `links`, which are that group's. */
ttc_status ttmi_screen(const ttmi_likelihood *likelihood, size_t group, const ttmi_links *links,
                       const ttmi_screen_settings *settings, ttmi_progress *progress);

#endif

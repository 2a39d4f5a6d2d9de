/* Running a stage on every group, with the small groups side by side on threads. */
#ifndef TTMI_EACH_GROUP_H
#define TTMI_EACH_GROUP_H

#include "posterior/progress.h"

/* The stage must use the likelihood and the progress that it is given, and change nothing that
 * belongs to another group. */
typedef ttc_status (*ttmi_group_stage)(void *user, const ttmi_likelihood *likelihood, size_t group,
                                       ttmi_progress *progress);

/* Ends at an error or a stop. With `in_order`, which is for a stage that depends on what the
 * earlier groups have spent, it takes one group at a time. */
ttc_status ttmi_for_each_group(const ttmi_likelihood *likelihood, ttmi_progress *progress,
                               bool in_order, ttmi_group_stage stage, void *user);

#endif

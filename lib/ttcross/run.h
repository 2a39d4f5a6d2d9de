/* A way into the default search for its benchmarks. */
#ifndef TTCI_RUN_H
#define TTCI_RUN_H

#include <ttcross/ttcross.h>

/* ttc_maximize() without the moves named in `left_out`, a list with commas or NULL. */
ttc_status ttci_maximize_without(const ttc_problem *p, const ttc_options *o, const char *left_out,
                                 ttc_result **out);

#endif

/* Histograms that sum up a network which is too large to take in link by link. */
#ifndef TTCME_COMMAND_DRAW_LINK_COUNTS_H
#define TTCME_COMMAND_DRAW_LINK_COUNTS_H

#include "report/link_view.h"

/* Writes a whole figure: the links of each node, or of each group if `by_group`, and the pairs by
 * their probability. `all` views every node. It returns false if memory ran out. */
bool draw_link_counts(FILE *file, const link_view *all, bool by_group);

#endif

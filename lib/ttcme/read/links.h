/* Reading the links of a network file, as pairs of the data's nodes. */
#ifndef TTMI_LINKS_H
#define TTMI_LINKS_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* Called for a link between two of the data's nodes. An error stops the reading. */
typedef ttc_status (*ttmi_link_callback)(void *context, size_t a, size_t b, double probability);

/* Reads a network file, and calls `take` for each of its links, in each group that the link applies
 * to. With `priors`, the file must give each link a probability; without, that is NaN. `format` may
 * be NULL. */
ttc_status ttmi_read_links(const char *path, const ttcme_format *format, bool priors,
                           const ttcme_data *data, ttmi_link_callback take, void *context);

#endif

/* Reading the links of a network file, as pairs of the data's nodes. */
#ifndef TTMI_LINKS_H
#define TTMI_LINKS_H

#include "read/named_links.h"

/* Called for a link of a file, whose ends are these nodes of the data. An error stops the reading.
 */
typedef ttc_status (*ttmi_link_callback)(void *context, const ttmi_named_links *file,
                                         const ttmi_named_link *link, size_t source, size_t target);

/* Reads a network file, and calls `take` for each of its links, in each group that the link applies
 * to. `format` may be NULL. `file` gets the notes, and must be freed even after an error. */
ttc_status ttmi_read_links(const char *path, const ttcme_format *format, ttmi_link_purpose purpose,
                           const ttcme_data *data, ttmi_link_callback take, void *context,
                           ttmi_named_links *file);

#endif

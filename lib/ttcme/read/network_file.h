/* Reading a network file of any known kind into named links. */
#ifndef TTMI_NETWORK_FILE_H
#define TTMI_NETWORK_FILE_H

#include "read/named_links.h"

#include <ttcross/ttcme.h>

/* `format` may be NULL, and so is `data` when the file is read for its nodes. The links must be
 * freed even after an error. */
ttc_status ttmi_read_network_file(const char *path, const ttcme_format *format,
                                  ttmi_link_purpose purpose, const ttcme_data *data,
                                  ttmi_named_links *file);

#endif

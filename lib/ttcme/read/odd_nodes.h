/* Looking among the nodes of a wide file for columns that may be something else, as a covariate of
 * 0 and 1 is. */
#ifndef TTMI_ODD_NODES_H
#define TTMI_ODD_NODES_H

#include "read/layout.h"

/* Adds one note that names the first few, if there are any. */
ttc_status ttmi_note_odd_nodes(const ttmi_file_layout *layout, ttcme_data *data);

#endif

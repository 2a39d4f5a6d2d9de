/* Finding the layout of a file of snapshots. */
#ifndef TTMI_SNAPSHOT_LAYOUT_H
#define TTMI_SNAPSHOT_LAYOUT_H

#include "read/layout.h"

/* On success there is a time column and at least one row of data, and every such row is as wide as
 * the header. The layout borrows the table and the format. */
ttc_status ttmi_find_snapshot_layout(const ttmi_table *table, const ttcme_format *format,
                                     ttmi_file_layout *layout);

#endif

/* Warnings about what a file may validly say, but is more often a typing mistake. */
#ifndef TTMI_WARNINGS_H
#define TTMI_WARNINGS_H

#include "data/data.h"
#include "read/layout.h"

/* Adds to the data the notes on its columns, and then one on the first slip of each kind. */
ttc_status ttmi_find_warnings(const ttmi_file_layout *layout, ttcme_data *data);

#endif

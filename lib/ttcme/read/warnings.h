/* Warnings about what a file may validly say, but is more often a typing mistake. */
#ifndef TTMI_WARNINGS_H
#define TTMI_WARNINGS_H

#include "data/data.h"
#include "read/layout.h"

/* Stores in the data a warning about the first case of each kind. */
ttc_status ttmi_find_warnings(const ttmi_file_layout *layout, ttcme_data *data);

#endif

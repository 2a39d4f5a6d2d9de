/* Reading the time column of a file of snapshots. */
#ifndef TTMI_TIMES_H
#define TTMI_TIMES_H

#include "read/layout.h"

/* Writes a time for each row below the header. The times are all numbers or all dates, and `*dated`
 * says which. Dates become days since 1970. */
ttc_status ttmi_read_times(const ttmi_file_layout *layout, double *times, bool *dated);

#endif

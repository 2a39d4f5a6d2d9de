/* The record of how data were read from a file: its layout, what each column was taken for, and
 * notes on what may be a mistake. Results repeat the notes. */
#ifndef TTMI_DATA_READING_H
#define TTMI_DATA_READING_H

#include "base/platform/printf.h"
#include "data/data.h"

/* Records that a column had a role. The name is copied. */
ttc_status ttmi_add_column_use(ttcme_data *data, const char *name, ttcme_role role);

/* Adds a note, which is a whole sentence. */
ttc_status ttmi_add_file_note(ttcme_data *data, const char *format, ...) TTCI_PRINTF(2, 3);

#endif

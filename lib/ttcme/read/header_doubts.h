/* Telling the user when the wrong row may have been taken for the header. */
#ifndef TTMI_READ_HEADER_DOUBTS_H
#define TTMI_READ_HEADER_DOUBTS_H

#include "read/layout.h"

/* Adds any such doubt to the message of a TTC_ERROR_FORMAT, since it may be the true cause. */
void ttmi_add_header_doubt(const ttmi_file_layout *layout);

/* Adds a note if the header of a file that was read looks like a row of data. */
ttc_status ttmi_note_header_doubt(const ttmi_file_layout *layout, ttcme_data *data);

#endif

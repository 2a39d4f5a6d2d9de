/* Telling the data how a file with a row for each individual was read. */
#ifndef TTMI_INDIVIDUAL_NOTES_H
#define TTMI_INDIVIDUAL_NOTES_H

#include "read/individuals.h"

/* Records the layout and the roles of the file's own columns, and notes those that are in doubt. */
ttc_status ttmi_record_individuals(const ttmi_individuals *file, ttcme_data *data);

#endif

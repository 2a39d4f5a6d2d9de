/* Recognising a log of changes that has been read as the snapshots of a long file. */
#ifndef TTMI_CHANGE_SIGNS_H
#define TTMI_CHANGE_SIGNS_H

#include <ttcross/ttcme.h>

/* An error if the data, from the file with this name, are plainly such a log; a note if they may
 * be.
 */
ttc_status ttmi_check_for_changes(const char *name, ttcme_data *data);

#endif

/* Telling the user about columns that were guessed: by a refusal if a header matches only in part
 * and is in doubt, and otherwise by a note. */
#ifndef TTMI_GUESSES_H
#define TTMI_GUESSES_H

#include "read/layout.h"

/* Fills in the layout's `guesses`, and refuses one that is unsafe.  */
ttc_status ttmi_check_guesses(ttmi_file_layout *layout);

/* Adds a note for each guess that has a rival, is in doubt, or rests on a part of a header. */
ttc_status ttmi_note_guesses(const ttmi_file_layout *layout, ttcme_data *data);

/* Refuses a file in which no header is recognised for a role, and names any columns whose cells
 * suit it. */
ttc_status ttmi_refuse_unrecognised(const ttmi_file_layout *layout, ttcme_column role);

#endif

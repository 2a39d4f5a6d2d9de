/* Checking a guessed column against the data, and finding others that could fill its role. */
#ifndef TTMI_RIVALS_H
#define TTMI_RIVALS_H

#include "read/layout.h"

/* Weighs the column that has a role in a long file. If none has the role, the rivals are the
 * columns that could. It fails only if memory runs out. */
ttc_status ttmi_weigh_guess(const ttmi_file_layout *layout, ttcme_column role, ttmi_guess *guess);

#endif

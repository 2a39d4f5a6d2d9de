/* Giving a role to a column, by the user's word or by its header. */
#ifndef TTMI_READ_ROLES_H
#define TTMI_READ_ROLES_H

#include "read/headers.h"
#include "read/layout.h"

/* Gives a role to the column that best matches the user's name for it, `given`, or for NULL the
 * usual names. Returns a second column that matches as well, or TTMI_NO_COLUMN. For the state,
 * `given` may list several columns. */
size_t ttmi_assign_role(ttmi_file_layout *layout, ttcme_column role, const char *given);

/* An error if a role that is needed or named has no column, or if two columns match it equally. */
ttc_status ttmi_check_role(const ttmi_file_layout *layout, ttcme_column role, size_t second_match);

#endif

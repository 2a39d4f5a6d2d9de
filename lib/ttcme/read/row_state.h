/* The state in a row of a long file, which may have several columns of tests. */
#ifndef TTMI_ROW_STATE_H
#define TTMI_ROW_STATE_H

#include "read/layout.h"

/* The column whose cell stands for the whole row: a positive test if there is one, or else a
 * negative one, or else a code for being away. A cell that is no known code comes before them all,
 * so that it is refused. */
size_t ttmi_state_column(const ttmi_file_layout *layout, size_t row);

#endif

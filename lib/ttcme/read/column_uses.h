/* Recording what each column of a wide or a long file was taken for. */
#ifndef TTMI_COLUMN_USES_H
#define TTMI_COLUMN_USES_H

#include "read/layout.h"

/* Sets the data's layout, and lists the columns in the order of the file. */
ttc_status ttmi_record_columns(const ttmi_file_layout *layout, ttcme_data *data);

/* Records each role that the layout gives a column, or else the role `otherwise`. */
ttc_status ttmi_record_column(const ttmi_file_layout *layout, size_t column, ttcme_role otherwise,
                              ttcme_data *data);

#endif

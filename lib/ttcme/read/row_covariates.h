/* The covariates in a file of snapshots. A row's values hold from its time until the node's next
 * row, and the first row's hold before that. */
#ifndef TTMI_ROW_COVARIATES_H
#define TTMI_ROW_COVARIATES_H

#include "read/sorted_rows.h"

/* Gives the data, which were made from all these rows, each covariate that has a column. */
ttc_status ttmi_add_row_covariates(const ttmi_file_layout *layout, ttmi_row_range rows,
                                   ttcme_data *data);

#endif

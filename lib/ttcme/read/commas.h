/* Refusing numbers such as "1,000", whose comma could mark decimals or thousands. */
#ifndef TTMI_COMMAS_H
#define TTMI_COMMAS_H

#include "read/table.h"

/* Checks the numbers in `columns` adjacent columns, from `first_row` down. A comma is a decimal
 * mark if it must be one in any of those cells, or if the file's separator is a semicolon.
 * `contents` is what the numbers are called, in the plural. */
ttc_status ttmi_check_commas(const ttmi_table *table, size_t first_row, size_t first_column,
                             size_t columns, const char *contents);

#endif

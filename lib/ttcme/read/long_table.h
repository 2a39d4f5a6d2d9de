/* Turning a file with a row for each individual into a long table, with a row for each cell. */
#ifndef TTMI_LONG_TABLE_H
#define TTMI_LONG_TABLE_H

#include "read/individuals.h"

/* Start from {0}. It must stay where it is once made, and its table must be freed. */
typedef struct {
    ttmi_table table;    /* each row has the line of the file that it came from */
    ttcme_format format; /* names the table's columns, and borrows the rest from the user's */
} ttmi_long_table;

/* A missing cell gets no row, since its time may be another group's. `layout` borrows `out`. */
ttc_status ttmi_make_long_table(const ttmi_individuals *file, ttmi_long_table *out,
                                ttmi_file_layout *layout);

#endif

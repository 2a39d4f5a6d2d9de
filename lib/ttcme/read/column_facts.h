/* What the cells of a column show: the kind of text they hold, and how they go with other columns.
 * Everywhere here, TTMI_NO_COLUMN is a column whose cells are all alike. */
#ifndef TTMI_COLUMN_FACTS_H
#define TTMI_COLUMN_FACTS_H

#include "read/layout.h"

typedef enum {
    TTMI_NUMBERS,
    TTMI_DATES,
    TTMI_STATE_CODES, /* any that the format reads, and TTMI_TEST_WORDS */
    TTMI_TEST_WORDS   /* such as "Positive", which unlike 1 or "yes" say what they are about */
} ttmi_cell_kind;

/* Whether a column has values, and most are of this kind. Long files are judged by a sample. */
bool ttmi_mostly_holds(const ttmi_file_layout *layout, size_t column, ttmi_cell_kind kind);

bool ttmi_is_blank_column(const ttmi_file_layout *layout, size_t column);

/* Whether two columns give the same state in every row. */
bool ttmi_have_same_states(const ttmi_file_layout *layout, size_t a, size_t b);

/* Whether two columns give the same times, apart from where they start, as dates and days can. */
bool ttmi_have_same_times(const ttmi_file_layout *layout, size_t a, size_t b);

/* Start from the layout alone, count what is needed, and then test `failed` once. */
typedef struct {
    const ttmi_file_layout *layout;
    bool failed; /* memory ran out */
} ttmi_row_counter;

typedef struct {
    size_t rows;     /* that were counted */
    size_t distinct; /* combinations of their cells */
} ttmi_row_counts;

/* Counts the combinations of a row's group and its cells in three columns. It leaves out rows that
 * have no value in the column `needed`. */
ttmi_row_counts ttmi_count_rows(ttmi_row_counter *counter, size_t needed, size_t a, size_t b,
                                size_t c);

/* The number of such combinations in all rows, over the number of rows. It is an estimate if the
 * file is long. */
double ttmi_distinct_share(ttmi_row_counter *counter, size_t a, size_t b, size_t c);

/* Whether two rows of one group agree in the column `fixed`, and have different values in `column`.
 */
bool ttmi_varies_within(ttmi_row_counter *counter, size_t column, size_t fixed);

#endif

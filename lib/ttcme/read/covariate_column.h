/* Reading a covariate's column. A column of numbers gives one covariate. A column of words is a
 * category, and gives a covariate of 0 or 1 for each word but the first in sorted order. */
#ifndef TTMI_COVARIATE_COLUMN_H
#define TTMI_COVARIATE_COLUMN_H

#include "read/layout.h"

typedef struct {
    const ttmi_file_layout *layout;
    const char *name; /* as the model has it */
    size_t column;
    const char *reference; /* a category's first word, or NULL for a column of numbers */

    /* [rows of the table]: a number, or a word's place in sorted order; NaN for an away row that
     * has no value. */
    double *entries;

    const char *names[TTMI_MAX_EFFECTS]; /* [count]: of the covariates that it gives */
    size_t count;
} ttmi_covariate_column;

/* Reads the column of the layout's i-th covariate, which must have one. Memory comes from the pool.
 */
ttc_status ttmi_read_covariate_column(const ttmi_file_layout *layout, size_t i, ttci_pool *pool,
                                      ttmi_covariate_column *column);

/* Turns `count` entries into the values of the k-th covariate that the column gives. NaN becomes 0.
 */
void ttmi_covariate_values(const ttmi_covariate_column *column, size_t k, const double *entries,
                           size_t count, double *values);

/* Sets the column's covariates as constant ones, from an entry for each node of the data. */
ttc_status ttmi_set_constant_covariates(const ttmi_covariate_column *column, const double *entries,
                                        ttcme_data *data);

/* Tells the data, once they have the column's covariates, the reference of a category. */
ttc_status ttmi_record_reference(const ttmi_covariate_column *column, ttcme_data *data);

#endif

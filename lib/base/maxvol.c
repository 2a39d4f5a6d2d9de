/* Maxvol (Goreinov and others, 2010), and its rectangular form (Mikhalev and Oseledets, 2018). */
#include "base/maxvol.h"

#include "base/error.h"

#include <math.h>

/* A swap multiplies the volume by its coefficient. This margin above 1 keeps rounding errors from
 * making the swaps go on for ever. */
#define MIN_BOUND (1 + 1e-10)

typedef struct {
    size_t row, column;
    double value;
} matrix_entry;

static matrix_entry largest_in_modulus(ttci_matrix a)
{
    matrix_entry largest = {0};
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            if (fabs(*ttci_entry(a, i, j)) > fabs(largest.value))
                largest = (matrix_entry){.row = i, .column = j, .value = *ttci_entry(a, i, j)};
    return largest;
}

ttc_status ttci_maxvol(ttci_pool *pool, ttci_matrix a, double bound, size_t *rows,
                       ttci_matrix *coefficients)
{
    ttci_matrix column = ttci_zeros(pool, a.rows, 1), row = ttci_zeros(pool, 1, a.columns);
    ttc_status status = ttci_pivot_rows(pool, a, rows, coefficients);
    if (status)
        return status;
    bound = fmax(bound, MIN_BOUND);
    for (;;) {
        matrix_entry pivot = largest_in_modulus(*coefficients);
        if (!(fabs(pivot.value) > bound))
            return TTC_OK;
        /* The pivot's row replaces the one that was picked for the pivot's column. This changes the
         * coefficients by a matrix of rank one. */
        for (size_t i = 0; i < a.rows; i++)
            column.data[i] = -*ttci_entry(*coefficients, i, pivot.column) / pivot.value;
        for (size_t j = 0; j < a.columns; j++)
            row.data[j] = *ttci_entry(*coefficients, pivot.row, j) - (j == pivot.column);
        ttci_multiply_add(*coefficients, column, row);
        rows[pivot.column] = pivot.row;
    }
}

/* Updates the coefficients C, and the squared norms of their rows, for one more picked row. With c
 * that row of C, the new column is v = C c' / (1 + c c'), and the old ones become C - v c.
 * C is stored by columns, with room for v after them. `scratch` has room for c. */
static void add_row(ttci_matrix coefficients, size_t row, double *squared_norms, double *scratch)
{
    size_t rows = coefficients.rows, columns = coefficients.columns;
    double *added = coefficients.data + columns * rows;
    for (size_t j = 0; j < columns; j++)
        scratch[j] = *ttci_entry(coefficients, row, j);
    ttci_multiply_add(ttci_view(added, rows, 1), coefficients, ttci_view(scratch, columns, 1));
    double growth = 1 + added[row];
    for (size_t i = 0; i < rows; i++) {
        squared_norms[i] -= added[i] * added[i] / growth;
        added[i] /= growth;
    }
    for (size_t j = 0; j < columns; j++)
        scratch[j] = -scratch[j];
    ttci_multiply_add(coefficients, ttci_view(added, rows, 1), ttci_view(scratch, 1, columns));
}

static size_t index_of_largest(const double *values, size_t count)
{
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] > values[largest])
            largest = i;
    return largest;
}

ttc_status ttci_maxvol_extend(ttci_pool *pool, double bound, size_t limit, size_t *rows,
                              ttci_matrix *coefficients)
{
    size_t row_count = coefficients->rows, picked = coefficients->columns;
    limit = ttci_max(ttci_min(limit, row_count), picked);
    ttci_matrix extended = ttci_transpose(ttci_zeros(pool, limit, row_count));
    double *squared_norms = ttci_take(pool, row_count, sizeof *squared_norms);
    double *scratch = ttci_take(pool, limit, sizeof *scratch);
    if (pool->failed)
        return ttci_no_memory();

    extended.columns = picked;
    for (size_t i = 0; i < row_count; i++)
        for (size_t j = 0; j < picked; j++) {
            double value = *ttci_entry(*coefficients, i, j);
            *ttci_entry(extended, i, j) = value;
            squared_norms[i] += value * value;
        }
    /* A norm of minus infinity keeps a row from being picked twice. */
    for (size_t j = 0; j < picked; j++)
        squared_norms[rows[j]] = -INFINITY;

    while (extended.columns < limit) {
        size_t row = index_of_largest(squared_norms, row_count);
        if (bound > 0 && squared_norms[row] <= bound * bound)
            break;
        add_row(extended, row, squared_norms, scratch);
        squared_norms[row] = -INFINITY;
        rows[extended.columns++] = row;
    }
    *coefficients = extended;
    return TTC_OK;
}

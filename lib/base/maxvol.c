/* Maxvol (Goreinov and others, 2010), and its rectangular form (Mikhalev and Oseledets, 2018). */
#include "base/maxvol.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

ttc_status ttci_maxvol(ttci_pool *pool, ttci_matrix a, double bound, size_t *rows,
                       ttci_matrix *coefficients)
{
    ttci_matrix column = ttci_zeros(pool, a.rows, 1), row = ttci_zeros(pool, 1, a.columns);
    ttc_status status = ttci_pivot_rows(pool, a, rows, coefficients);
    if (status)
        return status;
    ttci_matrix b = *coefficients;
    /* Each swap multiplies the volume by its coefficient, so with this margin the loop ends. */
    for (bound = fmax(bound, 1 + 1e-10);;) {
        size_t entering = 0, leaving = 0;
        double pivot = 0;
        for (size_t i = 0; i < a.rows; i++)
            for (size_t j = 0; j < a.columns; j++)
                if (fabs(*ttci_entry(b, i, j)) > fabs(pivot)) {
                    pivot = *ttci_entry(b, i, j);
                    entering = i;
                    leaving = j;
                }
        if (!(fabs(pivot) > bound))
            return TTC_OK;
        for (size_t i = 0; i < a.rows; i++)
            column.data[i] = -*ttci_entry(b, i, leaving) / pivot;
        for (size_t j = 0; j < a.columns; j++)
            row.data[j] = *ttci_entry(b, entering, j) - (j == leaving);
        ttci_multiply_add(b, column, row);
        rows[leaving] = entering;
    }
}

/* `b` holds the coefficients by columns, with room for one more, and `norms` their rows' squares.
 */
static void add_row(ttci_matrix b, size_t entering, double *norms, double *scratch)
{
    double *added = b.data + b.columns * b.rows;
    for (size_t j = 0; j < b.columns; j++)
        scratch[j] = *ttci_entry(b, entering, j);
    ttci_multiply_add(ttci_view(added, b.rows, 1), b, ttci_view(scratch, b.columns, 1));
    double growth = 1 + added[entering];
    for (size_t i = 0; i < b.rows; i++) {
        norms[i] -= added[i] * added[i] / growth;
        added[i] /= growth;
    }
    for (size_t j = 0; j < b.columns; j++)
        scratch[j] = -scratch[j];
    ttci_multiply_add(b, ttci_view(added, b.rows, 1), ttci_view(scratch, 1, b.columns));
}

ttc_status ttci_maxvol_extend(ttci_pool *pool, double bound, size_t limit, size_t *rows,
                              ttci_matrix *coefficients)
{
    size_t m = coefficients->rows, count = coefficients->columns;
    limit = ttci_max(ttci_min(limit, m), count);
    ttci_matrix b = ttci_transpose(ttci_zeros(pool, limit, m));
    double *norms = ttci_take(pool, m + limit, sizeof *norms);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t i = 0; i < m; i++)
        for (size_t j = 0; j < count; j++) {
            double value = *ttci_entry(b, i, j) = *ttci_entry(*coefficients, i, j);
            norms[i] += value * value;
        }
    for (size_t j = 0; j < count; j++)
        norms[rows[j]] = -INFINITY;
    for (b.columns = count; b.columns < limit; b.columns++) {
        size_t entering = 0;
        for (size_t i = 1; i < m; i++)
            entering = norms[i] > norms[entering] ? i : entering;
        if (bound > 0 && norms[entering] <= bound * bound)
            break;
        add_row(b, entering, norms, norms + m);
        norms[entering] = -INFINITY;
        rows[b.columns] = entering;
    }
    *coefficients = b;
    return TTC_OK;
}

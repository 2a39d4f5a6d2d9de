/* The public entry points of maxvol, for users who want it without a cross. */
#include "base/maxvol.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <string.h>

/* The bound for the square submatrix from which the rectangular form starts. */
#define STARTING_BOUND 1.05

/* Picks a square submatrix if `max_count` is 0, and otherwise a rectangular one. */
static ttc_status pick_rows(ttci_pool *pool, ttci_matrix matrix, double bound, size_t max_count,
                            size_t *picked, ttci_matrix *coefficients)
{
    if (max_count == 0)
        return ttci_maxvol(pool, matrix, bound, picked, coefficients);
    ttc_status status = ttci_maxvol(pool, matrix, STARTING_BOUND, picked, coefficients);
    if (status)
        return status;
    return ttci_maxvol_extend(pool, bound, max_count, picked, coefficients);
}

/* What the two entry points share. The outputs are written only on success. */
static ttc_status run_maxvol(const double *matrix, size_t rows, size_t columns, double bound,
                             size_t max_count, size_t *chosen, size_t *count, double *coefficients)
{
    if (!matrix)
        return ttci_null("matrix");
    if (!chosen)
        return ttci_null("chosen");
    if (!count)
        return ttci_null("count");
    if (columns == 0 || rows < columns)
        return ttci_invalid("the matrix has %zu rows and %zu columns; it needs a column, and at "
                            "least as many rows",
                            rows, columns);
    ttci_pool pool = {0};
    double *copy = ttci_take_copy(&pool, matrix, ttci_product(rows, columns), sizeof *matrix);
    size_t *picked = ttci_take(&pool, rows, sizeof *picked);
    ttci_matrix found;
    ttc_status status =
        pick_rows(&pool, ttci_view(copy, rows, columns), bound, max_count, picked, &found);
    if (status)
        goto out;
    *count = found.columns;
    memcpy(chosen, picked, found.columns * sizeof *chosen);
    if (coefficients)
        for (size_t i = 0; i < rows; i++)
            for (size_t j = 0; j < found.columns; j++)
                coefficients[i * found.columns + j] = *ttci_entry(found, i, j);
out:
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttc_maxvol(const double *matrix, size_t rows, size_t columns, double bound,
                      size_t *chosen, double *coefficients)
{
    TTCI_GUARD_FLOATING();
    size_t count;
    if (!(bound >= 1))
        return ttci_invalid("argument 'bound' is %g; it must be at least 1", bound);
    return run_maxvol(matrix, rows, columns, bound, 0, chosen, &count, coefficients);
}

ttc_status ttc_maxvol_rectangular(const double *matrix, size_t rows, size_t columns, double bound,
                                  size_t max_count, size_t *chosen, size_t *count,
                                  double *coefficients)
{
    TTCI_GUARD_FLOATING();
    if (!(bound >= 0))
        return ttci_invalid("argument 'bound' is %g; it must be at least 0", bound);
    if (max_count < columns)
        return ttci_invalid("argument 'max_count' is %zu; it must be at least the %zu columns",
                            max_count, columns);
    return run_maxvol(matrix, rows, columns, bound, max_count, chosen, count, coefficients);
}

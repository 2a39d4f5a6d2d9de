/* Maxvol, for users who want it alone. */
#include "base/maxvol.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* With limit = 0 the rows are square. */
static ttc_status pick(const double *matrix, size_t rows, size_t columns, double bound,
                       size_t limit, size_t *chosen, size_t *count, double *coefficients)
{
    if (!matrix || !chosen || !count)
        return ttci_null(!matrix ? "matrix" : !chosen ? "chosen" : "count");
    if (columns == 0 || rows < columns)
        return ttci_invalid("the matrix has %zu rows and %zu columns; it needs a column, and at "
                            "least as many rows",
                            rows, columns);
    ttci_pool pool = {0};
    double *copy = ttci_take_copy(&pool, matrix, ttci_product(rows, columns), sizeof *matrix);
    size_t *picked = ttci_take(&pool, rows, sizeof *picked);
    ttci_matrix b;
    ttc_status status =
        ttci_maxvol(&pool, ttci_view(copy, rows, columns), limit ? 1.05 : bound, picked, &b);
    if (!status && limit)
        status = ttci_maxvol_extend(&pool, bound, limit, picked, &b);
    if (!status) {
        *count = b.columns;
        memcpy(chosen, picked, b.columns * sizeof *chosen);
        for (size_t i = 0; coefficients && i < rows * b.columns; i++)
            coefficients[i] = *ttci_entry(b, i / b.columns, i % b.columns);
    }
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttc_maxvol(const double *matrix, size_t rows, size_t columns, double bound,
                      size_t *chosen, double *coefficients)
{
    size_t count;
    if (!(bound >= 1))
        return ttci_invalid("argument 'bound' is %g; it must be at least 1", bound);
    return pick(matrix, rows, columns, bound, 0, chosen, &count, coefficients);
}

ttc_status ttc_maxvol_rectangular(const double *matrix, size_t rows, size_t columns, double bound,
                                  size_t max_count, size_t *chosen, size_t *count,
                                  double *coefficients)
{
    if (!(bound >= 0))
        return ttci_invalid("argument 'bound' is %g; it must be at least 0", bound);
    if (max_count < columns)
        return ttci_invalid("argument 'max_count' is %zu; it must be at least the %zu columns",
                            max_count, columns);
    return pick(matrix, rows, columns, bound, max_count, chosen, count, coefficients);
}

/* Building the matrix of the linear constraints, and checking each of them by itself. */
#include "problem/linear.h"

#include "base/error.h"

#include <float.h>
#include <math.h>

/* Whole numbers up to this are exact in a double. */
#define EXACT_LIMIT 0x1p53

/* The largest coefficient is scaled to 1, unless that would take the smallest below 2^this. */
enum { LEAST_EXPONENT = -1000, GREATEST_EXPONENT = 900 };

/* The exponent of the power of two by which a row is divided. */
static int scale_of(const ttci_row *row)
{
    if (row->count == 0)
        return 0;
    int least = DBL_MAX_EXP, greatest = DBL_MIN_EXP - DBL_MANT_DIG;
    for (size_t i = 0; i < row->count; i++) {
        int exponent = ilogb(row->terms[i].coefficient);
        least = exponent < least ? exponent : least;
        greatest = exponent > greatest ? exponent : greatest;
    }
    int scale = least - greatest < LEAST_EXPONENT ? least - LEAST_EXPONENT : greatest;
    return greatest - scale > GREATEST_EXPONENT ? greatest - GREATEST_EXPONENT : scale;
}

/* The greatest number of which every coefficient is a whole multiple. Euclid's algorithm finds it
 * for any doubles, since fmod() is exact. */
static double common_divisor(const ttci_row *row)
{
    double divisor = 0;
    for (size_t i = 0; i < row->count; i++) {
        double next = fabs(row->terms[i].coefficient);
        while (next > 0) {
            double remainder = fmod(divisor, next);
            divisor = next;
            next = remainder;
        }
    }
    return divisor;
}

/* A bound on the rounding error of a sum that is close to `bound`. Such a sum has terms whose
 * moduli add up to at most |bound| + 2 * cancelling. */
static double rounding_near(const ttci_row *row, double bound, double cancelling)
{
    if (isinf(bound))
        return 0;
    return (double)(row->count + 2) * DBL_EPSILON * (fabs(bound) + 2 * cancelling);
}

/* Fills in a row whose terms are a copy of those given. `number` is for the messages. */
static ttc_status prepare_row(ttci_row *row, const ttci_linear *given, const int32_t *sizes,
                              size_t number)
{
    int scale = scale_of(row);
    double least = 0, greatest = 0;
    bool whole = true;
    for (size_t i = 0; i < row->count; i++) {
        ttci_term *term = &row->terms[i];
        whole = whole && term->coefficient == floor(term->coefficient);
        term->coefficient = ldexp(term->coefficient, -scale);
        double reach = term->coefficient * (sizes[term->variable] - 1);
        least += fmin(reach, 0);
        greatest += fmax(reach, 0);
    }
    double low = ldexp(given->low, -scale), high = ldexp(given->high, -scale);
    low = low <= least ? -INFINITY : low;
    high = high >= greatest ? INFINITY : high;

    /* Sums of whole numbers are exact, so then only the bounds themselves may have been rounded. */
    bool exact = whole && ldexp(greatest - least, scale) < EXACT_LIMIT;
    double cancelling = fmin(greatest, -least);
    double below = rounding_near(row, low, cancelling),
           above = rounding_near(row, high, cancelling);
    double quarter = ldexp(0.25, -scale);
    row->low = low - (exact ? fmin(below, quarter) : below);
    row->high = high + (exact ? fmin(above, quarter) : above);
    row->margin = exact ? 0 : 2 * fmax(below, above);
    if (row->low > greatest || row->high < least)
        return ttci_invalid("linear constraint %zu cannot be met: its sum is always from %g to %g, "
                            "out of reach of the bounds %g to %g",
                            number, ldexp(least, scale), ldexp(greatest, scale), given->low,
                            given->high);

    double divisor = common_divisor(row);
    if (row->count == 0 || !((greatest - least) / divisor < EXACT_LIMIT))
        return TTC_OK;
    double first = ceil(row->low / divisor), last = floor(row->high / divisor);
    if (first > last)
        return ttci_invalid("linear constraint %zu cannot be met: its sum is always a multiple of "
                            "%g, and there is none from %g to %g",
                            number, ldexp(divisor, scale), given->low, given->high);
    if (exact) {
        row->low = first * divisor;
        row->high = last * divisor;
    }
    return TTC_OK;
}

/* Lays the columns out in `entries`, which has room for every term. */
static void transpose(ttci_sparse_matrix *matrix, size_t dims, ttci_column_entry *entries)
{
    for (size_t r = 0; r < matrix->row_count; r++)
        for (size_t i = 0; i < matrix->rows[r].count; i++)
            matrix->columns[matrix->rows[r].terms[i].variable].count++;
    for (size_t k = 0; k < dims; k++) {
        size_t count = matrix->columns[k].count;
        matrix->columns[k] = (ttci_column){entries, 0};
        entries += count;
    }
    for (size_t r = 0; r < matrix->row_count; r++)
        for (size_t i = 0; i < matrix->rows[r].count; i++) {
            ttci_term term = matrix->rows[r].terms[i];
            ttci_column *column = &matrix->columns[term.variable];
            column->entries[column->count++] = (ttci_column_entry){r, term.coefficient};
        }
}

ttc_status ttci_sparse_matrix_init(ttci_sparse_matrix *matrix, const ttc_problem *problem,
                                   ttci_pool *pool)
{
    const ttci_description *d = &problem->description;
    *matrix = (ttci_sparse_matrix){.row_count = d->linear_count, .term_count = d->term_count};
    matrix->rows = ttci_take(pool, d->linear_count, sizeof *matrix->rows);
    matrix->columns = ttci_take(pool, problem->dims, sizeof *matrix->columns);
    ttci_term *terms = ttci_take_copy(pool, d->terms, d->term_count, sizeof *terms);
    ttci_column_entry *entries = ttci_take(pool, d->term_count, sizeof *entries);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t r = 0; r < d->linear_count; r++) {
        const ttci_linear *given = &d->linears[r];
        matrix->rows[r] = (ttci_row){.terms = terms + given->first, .count = given->count};
        ttc_status status = prepare_row(&matrix->rows[r], given, problem->sizes, r);
        if (status)
            return status;
    }
    transpose(matrix, problem->dims, entries);
    return TTC_OK;
}

/* Seeking a Farkas certificate. Coordinate descent minimises the sum of the rows' squared excesses
 * over real variables. If the minimum is above 0, the excesses there are the weights of a
 * combination of the rows that no point can meet. */
#include "problem/relaxation.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>

enum { EFFORT = 10000000, MAX_SWEEPS = 2000, MAX_NAMED = 8, NAME_SIZE = 24 };

/* A certificate must hold by this share of its terms' moduli, which is far above their rounding. */
#define SAFETY 1e-7

typedef struct {
    const ttci_constraints *constraints;
    const int32_t *lower, *upper;
    double *values; /* [dims] */
    double *sums;   /* [rows] */
} relaxation;

static double weight_of(const relaxation *x, size_t r)
{
    return ttci_excess(&x->constraints->matrix.rows[r], x->sums[r]);
}

static void set_value(relaxation *x, size_t k, double value)
{
    ttci_column column = x->constraints->matrix.columns[k];
    for (size_t i = 0; i < column.count; i++)
        x->sums[column.entries[i].row] += column.entries[i].coefficient * (value - x->values[k]);
    x->values[k] = value;
}

static void descend(relaxation *x, size_t k)
{
    ttci_column column = x->constraints->matrix.columns[k];
    double slope = 0, curvature = 0;
    for (size_t i = 0; i < column.count; i++) {
        ttci_column_entry entry = column.entries[i];
        slope += entry.coefficient * weight_of(x, entry.row);
        curvature += entry.coefficient * entry.coefficient;
    }
    if (curvature > 0)
        set_value(x, k, fmax(x->lower[k], fmin(x->upper[k], x->values[k] - slope / curvature)));
}

/* Whether the least that the weighted rows can add up to is above what their bounds permit. */
static bool is_certificate(const relaxation *x)
{
    const ttci_sparse_matrix *matrix = &x->constraints->matrix;
    double surplus = 0, moduli = 0;
    for (size_t r = 0; r < matrix->row_count; r++) {
        const ttci_row *row = &matrix->rows[r];
        double weight = weight_of(x, r);
        if (weight != 0) {
            double permitted = weight * (weight > 0 ? row->high : row->low);
            surplus -= permitted;
            moduli += fabs(permitted);
        }
    }
    for (size_t k = 0; k < x->constraints->dims; k++) {
        double slope = 0;
        for (size_t i = 0; i < matrix->columns[k].count; i++) {
            ttci_column_entry entry = matrix->columns[k].entries[i];
            double part = entry.coefficient * weight_of(x, entry.row);
            slope += part;
            moduli += fabs(part) * x->upper[k];
        }
        surplus += slope * (slope > 0 ? x->lower[k] : x->upper[k]);
    }
    return surplus > SAFETY * moduli;
}

static ttc_status name_the_rows(const relaxation *x)
{
    char names[MAX_NAMED * NAME_SIZE] = "";
    size_t count = 0, length = 0;
    for (size_t r = 0; r < x->constraints->matrix.row_count; r++)
        if (weight_of(x, r) != 0 && ++count <= MAX_NAMED)
            length +=
                (size_t)snprintf(names + length, NAME_SIZE, "%s%zu", count > 1 ? ", " : "", r);
    return ttci_invalid("the linear constraints %s%s are at odds: they cannot be met together",
                        names, count > MAX_NAMED ? " and others" : "");
}

static ttc_status seek_certificate(relaxation *x)
{
    const ttci_constraints *c = x->constraints;
    for (size_t k = 0; k < c->dims; k++)
        set_value(x, k, x->lower[k]);
    size_t sweeps = ttci_min(MAX_SWEEPS, 1 + EFFORT / ttci_constraints_cost(c));
    for (size_t sweep = 0; sweep < sweeps; sweep++) {
        for (size_t k = 0; k < c->dims; k++)
            descend(x, k);
        if (is_certificate(x))
            return name_the_rows(x);
    }
    return TTC_OK;
}

ttc_status ttci_check_relaxation(const ttci_constraints *c, const int32_t *lower,
                                 const int32_t *upper)
{
    if (c->matrix.row_count < 2)
        return TTC_OK;
    ttci_pool pool = {0};
    relaxation x = {.constraints = c, .lower = lower, .upper = upper};
    x.values = ttci_take(&pool, c->dims, sizeof *x.values);
    x.sums = ttci_take(&pool, c->matrix.row_count, sizeof *x.sums);
    ttc_status status = pool.failed ? ttci_no_memory() : seek_certificate(&x);
    ttci_pool_free(&pool);
    return status;
}

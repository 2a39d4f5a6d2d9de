/* AMEn solves a linear system for a train x, one core at a time.
 *
 * At each core it solves the system projected on the other cores, truncates the solution, and
 * enriches it with a part of the residual, so that the ranks can grow where they must. A second
 * train z, of low rank, approximates the residual for that purpose. Only the projections on z are
 * kept, not its cores. Every sweep runs from left to right, and the trains are reversed in between.
 */
#include "solvers/tt/amen.h"

#include "base/error.h"
#include "base/random.h"
#include "base/train_algebra.h"
#include "solvers/tt/gmres.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These count the first sweep, which only builds the interfaces. */
enum { MIN_SWEEPS = 3, MAX_SWEEPS = 30 };

/* Sweeps that diverge raise the ranks each time, and so cost far more than those that converge.
 * They are given up if the residual is still above DIVERGENT_RESIDUAL after TRIAL_SWEEPS. */
enum { TRIAL_SWEEPS = 4 };
#define DIVERGENT_RESIDUAL 0.05

/* The rank of z at a bond is at least this, plus half the rank of x. */
enum { MIN_ENRICHMENT = 4 };

/* GMRES solves a local system to this fraction of the error that truncation then allows. */
#define GMRES_TOLERANCE_FRACTION 0.25

/* The terms of the residual, b - x + matrix x. */
enum { TERM_B, TERM_X, TERM_MATRIX_X, TERMS };

/* The trains whose orthonormal cores give a basis to project on. */
enum { BASIS_X, BASIS_Z, BASES };

/* The cores on one side of a bond, of each term, contracted with those of each basis. A projection
 * is [the basis's rank][the vector's rank], or [the basis's][the matrix's * the vector's]. */
typedef struct {
    ttci_pool pool;
    ttci_matrix projections[BASES][TERMS];
} bond_interface;

typedef struct {
    ttc_tt *matrix, *b, *x;
    const ttmi_settings *settings;
    ttci_random random;
    size_t k; /* the current core */
    /* [dims + 1]. Those up to bond k are of the cores to their left, and the rest are of the cores
     * to their right. */
    bond_interface *interfaces;
    double largest_residual; /* relative, among the local systems of the last sweep */
    ttci_pool pool;          /* for the work at the current core */
    /* The last results of project_left(), before and after the matrix's core was applied. */
    ttci_matrix with_vector, with_matrix;
} amen_solver;

/* with_matrix[p][i][s][q] += the sum over r and j of matrix[r][i][j][s] with_vector[p][r][j][q].
 * Here p is a rank index of the basis, r and s are the matrix's, and q is the vector's. The
 * matrix's core is mostly zeros, so a loop that skips them does less than a dense product would. */
static void apply_matrix_core(const amen_solver *amen)
{
    size_t k = amen->k, size = (size_t)amen->x->sizes[k];
    size_t left = amen->matrix->ranks[k], right = amen->matrix->ranks[k + 1];
    size_t basis_rank = amen->with_matrix.rows / size, vector_rank = amen->x->ranks[k + 1];
    const double *entry = amen->matrix->cores[k];
    for (size_t r = 0; r < left; r++)
        for (size_t pair = 0; pair < size * size; pair++)
            for (size_t s = 0; s < right; s++, entry++) {
                if (*entry == 0)
                    continue;
                size_t i = pair / size, j = pair % size;
                for (size_t p = 0; p < basis_rank; p++) {
                    const double *restrict from =
                        amen->with_vector.data + ((p * left + r) * size + j) * vector_rank;
                    double *restrict to =
                        amen->with_matrix.data + ((p * size + i) * right + s) * vector_rank;
                    for (size_t q = 0; q < vector_rank; q++)
                        to[q] += *entry * from[q];
                }
            }
}

/* The current core of a term, contracted with the interface on its left. The result is
 * [the basis's rank * the variable's size][the term's ranks on the right]. */
static ttci_matrix project_left(amen_solver *amen, int basis, int term)
{
    const ttc_tt *vector = term == TERM_B ? amen->b : amen->x;
    size_t k = amen->k, left_rank = vector->ranks[k], right_rank = vector->ranks[k + 1];
    ttci_matrix left = amen->interfaces[k].projections[basis][term];
    size_t rows = left.rows * (size_t)amen->x->sizes[k];
    ttci_matrix unfolded = ttci_view(left.data, left.rows * left.columns / left_rank, left_rank);
    amen->with_vector = ttci_times(&amen->pool, unfolded, ttci_core_wide(vector, k));
    if (term != TERM_MATRIX_X)
        return ttci_view(amen->with_vector.data, rows, right_rank);
    amen->with_matrix = ttci_zeros(&amen->pool, rows, amen->matrix->ranks[k + 1] * right_rank);
    if (amen->with_matrix.data)
        apply_matrix_core(amen);
    return amen->with_matrix;
}

static void clear_matrix(ttci_matrix a) { memset(a.data, 0, a.rows * a.columns * sizeof *a.data); }

/* out = (I - matrix) in, projected on the other cores of x. It works in the two arrays that
 * project_left() last made for TERM_MATRIX_X, so that GMRES's iterations allocate nothing. */
static void apply_local_operator(void *context, double *in, double *out)
{
    amen_solver *amen = context;
    ttci_matrix left = amen->interfaces[amen->k].projections[BASIS_X][TERM_MATRIX_X];
    ttci_matrix right = amen->interfaces[amen->k + 1].projections[BASIS_X][TERM_MATRIX_X];
    ttci_matrix core = ttci_core_wide(amen->x, amen->k);
    ttci_matrix product = ttci_core_tall(amen->x, amen->k);
    core.data = in;
    product.data = out;
    clear_matrix(amen->with_vector);
    clear_matrix(amen->with_matrix);
    clear_matrix(product);
    ttci_multiply_add(amen->with_vector, ttci_view(left.data, amen->with_vector.rows, core.rows),
                      core);
    apply_matrix_core(amen);
    ttci_multiply_add(product, amen->with_matrix, ttci_transpose(right));
    for (size_t i = 0; i < core.rows * core.columns; i++)
        out[i] = in[i] - out[i];
}

/* The errors at the cores add up in squares. Together they may take half of the tolerance. */
static double core_tolerance(const amen_solver *amen)
{
    return amen->settings->tolerance / (2 * sqrt((double)amen->x->dims));
}

static ttc_status solve_local_system(amen_solver *amen)
{
    ttci_matrix right = amen->interfaces[amen->k + 1].projections[BASIS_X][TERM_B];
    ttci_matrix rhs =
        ttci_times(&amen->pool, project_left(amen, BASIS_X, TERM_B), ttci_transpose(right));
    project_left(amen, BASIS_X, TERM_MATRIX_X); /* makes the local operator's arrays */
    if (amen->pool.failed)
        return ttci_no_memory();
    double residual;
    ttc_status status = ttmi_gmres(apply_local_operator, amen, rhs.rows * rhs.columns, rhs.data,
                                   amen->x->cores[amen->k],
                                   GMRES_TOLERANCE_FRACTION * core_tolerance(amen), &residual);
    if (status)
        return status;
    amen->largest_residual = fmax(amen->largest_residual, isnan(residual) ? INFINITY : residual);
    return TTC_OK;
}

/* The rank of z to the right of the current core. It is 0 in the first sweep. */
static size_t residual_rank(const amen_solver *amen)
{
    return amen->interfaces[amen->k + 1].projections[BASIS_Z][TERM_B].rows;
}

/* The residual, projected on `basis` to the left and on z to the right. The result is stored by
 * columns, and has columns of zeros before and after the residual's, for the caller to fill. */
static ttci_matrix project_residual(amen_solver *amen, int basis, size_t columns_before,
                                    size_t columns_after)
{
    const ttci_matrix *right = amen->interfaces[amen->k + 1].projections[BASIS_Z];
    size_t left_rank = amen->interfaces[amen->k].projections[basis][TERM_X].rows;
    size_t rows = left_rank * (size_t)amen->x->sizes[amen->k], columns = residual_rank(amen);
    ttci_matrix padded =
        ttci_transpose(ttci_zeros(&amen->pool, columns_before + columns + columns_after, rows));
    if (!padded.data || columns == 0)
        return padded;
    ttci_matrix residual =
        ttci_transpose(ttci_view(padded.data + columns_before * rows, columns, rows));
    for (int term = 0; term < TERMS; term++) {
        ttci_matrix projected = project_left(amen, basis, term);
        if (amen->pool.failed)
            break;
        if (term == TERM_X)
            for (size_t i = 0; i < projected.rows * projected.columns; i++)
                projected.data[i] = -projected.data[i];
        ttci_multiply_add(residual, projected, ttci_transpose(right[term]));
    }
    return padded;
}

/* The current core of z: an orthonormal basis of the projected residual. Random columns raise its
 * rank to suit that of x. The first sweep has no residual yet, so it starts from a column of x. */
static ttc_status find_residual_core(amen_solver *amen, size_t x_rank, ttci_matrix *z_core)
{
    size_t rank = residual_rank(amen), wanted = ttci_max(rank, MIN_ENRICHMENT + x_rank / 2);
    ttci_matrix columns = project_residual(amen, BASIS_Z, 0, wanted - rank);
    ttci_matrix projected_x = project_left(amen, BASIS_Z, TERM_X);
    if (amen->pool.failed)
        return ttci_no_memory();
    for (size_t j = rank; j < wanted; j++)
        for (size_t i = 0; i < columns.rows; i++)
            *ttci_entry(columns, i, j) =
                j == 0 ? *ttci_entry(projected_x, i, 0) : ttci_uniform(&amen->random) - 0.5;
    ttci_matrix r;
    return ttci_qr(&amen->pool, columns, z_core, &r);
}

/* Projects the current core of x on its leading left singular vectors. `basis` receives those, and
 * `truncated` a copy of the new core, whose shape has not changed. */
static ttc_status truncate_core(amen_solver *amen, ttci_matrix *basis, ttci_matrix *truncated)
{
    ttc_tt *x = amen->x;
    size_t k = amen->k;
    ttci_matrix core = ttci_core_tall(x, k), vt;
    double *singular_values;
    ttc_status status = ttci_svd(&amen->pool, core, basis, &singular_values, &vt);
    if (status)
        return status;
    basis->columns = ttci_truncated_rank(singular_values, basis->columns, core_tolerance(amen));
    if (basis->columns > amen->settings->max_rank)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the tensor-train solver needs a rank above its limit of "
                         "%zu here; try the exact or the approx solver",
                         amen->settings->max_rank);
    ttci_matrix coefficients = ttci_times(&amen->pool, ttci_transpose(*basis), core);
    *truncated = ttci_times(&amen->pool, *basis, coefficients);
    return ttci_tt_set_core(x, k, x->ranks[k], x->ranks[k + 1], *truncated);
}

/* Makes the current core of x an orthonormal basis of `basis` and the residual together. The next
 * core takes the coefficients of `truncated` in it, so that x stands for the same vector. */
static ttc_status enrich_core(amen_solver *amen, ttci_matrix basis, ttci_matrix truncated)
{
    ttc_tt *x = amen->x;
    size_t k = amen->k;
    ttci_matrix enriched = project_residual(amen, BASIS_X, basis.columns, 0);
    if (!enriched.data)
        return ttci_no_memory();
    /* Both matrices are stored by columns. */
    memcpy(enriched.data, basis.data, basis.rows * basis.columns * sizeof *basis.data);
    ttci_matrix q, r;
    ttc_status status = ttci_qr(&amen->pool, enriched, &q, &r);
    if (status)
        return status;
    ttci_matrix coefficients = ttci_times(&amen->pool, ttci_transpose(q), truncated);
    ttci_matrix next = ttci_times(&amen->pool, coefficients, ttci_core_wide(x, k + 1));
    status = ttci_tt_set_core(x, k + 1, q.columns, x->ranks[k + 2], next);
    if (status)
        return status;
    return ttci_tt_set_core(x, k, x->ranks[k], q.columns, q);
}

/* Replaces the interface after the current core by that of the cores to its left. */
static ttc_status extend_interface(amen_solver *amen, ttci_matrix z_core)
{
    bond_interface *next = &amen->interfaces[amen->k + 1];
    const ttci_matrix cores[BASES] = {
        [BASIS_X] = ttci_core_tall(amen->x, amen->k), [BASIS_Z] = z_core};
    ttci_pool_free(&next->pool);
    for (int basis = 0; basis < BASES; basis++)
        for (int term = 0; term < TERMS; term++) {
            ttci_matrix projected = project_left(amen, basis, term);
            if (amen->pool.failed)
                return ttci_no_memory();
            next->projections[basis][term] =
                ttci_times(&next->pool, ttci_transpose(cores[basis]), projected);
        }
    if (next->pool.failed)
        return ttci_no_memory();
    return TTC_OK;
}

/* One step of AMEn, at the current core. */
static ttc_status update_core(amen_solver *amen, bool solving)
{
    ttc_status status;
    if (solving) {
        status = solve_local_system(amen);
        if (status)
            return status;
    }
    if (amen->k + 1 == amen->x->dims) /* the last core has no bond to its right */
        return TTC_OK;
    ttci_matrix basis, truncated, z_core;
    status = truncate_core(amen, &basis, &truncated);
    if (status)
        return status;
    status = find_residual_core(amen, basis.columns, &z_core);
    if (status)
        return status;
    status = enrich_core(amen, basis, truncated);
    if (status)
        return status;
    return extend_interface(amen, z_core);
}

/* Reverses the order of the variables, in the trains and in the interfaces. */
static ttc_status reverse_system(amen_solver *amen)
{
    size_t dims = amen->x->dims;
    for (size_t k = 0; 2 * k < dims; k++) {
        bond_interface mirror = amen->interfaces[dims - k];
        amen->interfaces[dims - k] = amen->interfaces[k];
        amen->interfaces[k] = mirror;
    }
    ttc_status status = ttci_tt_reverse(amen->x);
    if (status)
        return status;
    status = ttci_tt_reverse(amen->b);
    if (status)
        return status;
    return ttci_tt_reverse(amen->matrix);
}

/* Updates every core, and leaves the system reversed for the next sweep. */
static ttc_status sweep(amen_solver *amen, bool solving)
{
    amen->largest_residual = 0;
    for (amen->k = 0; amen->k < amen->x->dims; amen->k++) {
        ttc_status status = update_core(amen, solving);
        ttci_pool_free(&amen->pool);
        if (status)
            return status;
    }
    return reverse_system(amen);
}

static bool has_converged(const amen_solver *amen)
{
    return amen->largest_residual <= amen->settings->tolerance;
}

static bool needs_sweep(const amen_solver *amen, size_t sweeps)
{
    if (sweeps < MIN_SWEEPS)
        return true;
    if (sweeps >= TRIAL_SWEEPS && amen->largest_residual > DIVERGENT_RESIDUAL)
        return false;
    return sweeps < MAX_SWEEPS && !has_converged(amen);
}

/* Sweeps until convergence or a limit, and leaves the variables in their first order. */
static ttc_status run_sweeps(amen_solver *amen)
{
    size_t sweeps = 0;
    while (needs_sweep(amen, sweeps)) {
        ttc_status status = sweep(amen, sweeps > 0);
        if (status)
            return status;
        sweeps++;
    }
    if (sweeps % 2 == 1)
        return reverse_system(amen);
    return TTC_OK;
}

ttc_status ttmi_amen(ttc_tt *matrix, ttc_tt *b, const ttmi_settings *settings, ttc_tt **out)
{
    *out = NULL;
    size_t dims = b->dims;
    amen_solver amen = {.matrix = matrix, .b = b, .x = ttci_tt_copy(b), .settings = settings};
    if (!amen.x)
        return ttci_no_memory();
    amen.interfaces = calloc(dims + 1, sizeof *amen.interfaces);
    if (!amen.interfaces) {
        ttci_tt_destroy(amen.x);
        return ttci_no_memory();
    }
    double one = 1; /* beyond either end of a train there is an empty product */
    for (int basis = 0; basis < BASES; basis++)
        for (int term = 0; term < TERMS; term++) {
            amen.interfaces[0].projections[basis][term] = ttci_view(&one, 1, 1);
            amen.interfaces[dims].projections[basis][term] = ttci_view(&one, 1, 1);
        }

    ttc_status status = run_sweeps(&amen);
    if (status || !has_converged(&amen))
        ttci_tt_destroy(amen.x);
    else
        *out = amen.x;
    for (size_t k = 0; k <= dims; k++)
        ttci_pool_free(&amen.interfaces[k].pool);
    free(amen.interfaces);
    return status;
}

/* Multiplying two tensor-train matrices core by core, so that the full ranks never arise. */
#include "solvers/tt/product.h"

#include "base/error.h"
#include "base/train_algebra.h"

#include <math.h>
#include <string.h>

/* A product is truncated as it is formed, and then rounded. The first of these is not optimal, so
 * it has a tolerance that is tighter by a margin, and may reach a multiple of the limit on ranks.
 */
#define PRODUCT_MARGIN 8.0
#define MIN_BOND_TOLERANCE 1e-15
enum { PRODUCT_RANK_RATIO = 2 };

/* A copy of a's core k as [the earlier stage][the left rank][the later stage * the right rank]. */
static ttci_matrix by_earlier_stage(ttci_pool *pool, size_t stages, const ttc_tt *a, size_t k)
{
    size_t left = a->ranks[k], right = a->ranks[k + 1];
    ttci_matrix core = ttci_core_wide(a, k), copy = ttci_zeros(pool, stages * left, stages * right);
    if (!copy.data)
        return copy;
    for (size_t from = 0; from < stages; from++)
        for (size_t i = 0; i < left; i++)
            for (size_t to = 0; to < stages; to++)
                memcpy(ttci_entry(copy, from * left + i, to * right),
                       ttci_entry(core, i, ttmi_stage_pair(stages, from, to) * right),
                       right * sizeof *copy.data);
    return copy;
}

/* Adds to `block` the paths on which a node goes by b to the stage `via`, and by a from there. The
 * weights of those two moves give way to that of the whole. `paths` is [the last stage * a's right
 * rank][the first stage * b's right rank], and `block` is [stage pair][a's right rank * b's]. */
static void add_paths(size_t stages, const double *weights, size_t via, ttci_matrix paths,
                      ttci_matrix block)
{
    size_t a_rank = paths.rows / stages, b_rank = paths.columns / stages;
    for (size_t to = 0; to < stages; to++)
        for (size_t from = 0; from < stages; from++) {
            size_t whole = ttmi_stage_pair(stages, from, to);
            double factor = weights[whole] / weights[ttmi_stage_pair(stages, from, via)] /
                            weights[ttmi_stage_pair(stages, via, to)];
            for (size_t i = 0; i < a_rank; i++)
                for (size_t j = 0; j < b_rank; j++)
                    *ttci_entry(block, whole, i * b_rank + j) +=
                        factor * *ttci_entry(paths, to * a_rank + i, from * b_rank + j);
        }
}

/* Rows first .. first + count - 1 of a matrix that is stored by rows. */
static ttci_matrix rows_of(ttci_matrix matrix, size_t first, size_t count)
{
    return ttci_view(ttci_entry(matrix, first, 0), count, matrix.columns);
}

/* Core k of the product a b before truncation, as [the product's rank * stage pairs][a's right rank
 * * b's]. `remainder` is what the truncation of the core before left over, as [the product's
 * rank][a's left rank * b's]. */
static ttci_matrix product_core(ttci_pool *pool, const ttmi_matrix_form *form,
                                ttci_matrix remainder, const ttc_tt *a, const ttc_tt *b, size_t k)
{
    size_t rank = remainder.rows, stages = form->stages, pairs = stages * stages;
    size_t a_left = a->ranks[k], b_width = stages * b->ranks[k + 1];
    ttci_matrix a_core = by_earlier_stage(pool, stages, a, k), b_core = ttci_core_wide(b, k);
    ttci_matrix with_b =
        ttci_times(pool, ttci_view(remainder.data, rank * a_left, b_core.rows), b_core);
    ttci_matrix to_via = ttci_zeros(pool, a_left, b_width);
    ttci_matrix paths = ttci_zeros(pool, a_core.columns, b_width);
    ttci_matrix core = ttci_zeros(pool, rank * pairs, a->ranks[k + 1] * b->ranks[k + 1]);
    if (!core.data)
        return core;
    for (size_t r = 0; r < rank; r++)
        for (size_t via = 0; via < stages; via++) {
            for (size_t i = 0; i < a_left; i++)
                memcpy(ttci_entry(to_via, i, 0), ttci_entry(with_b, r * a_left + i, via * b_width),
                       b_width * sizeof *to_via.data);
            memset(paths.data, 0, paths.rows * paths.columns * sizeof *paths.data);
            ttci_multiply_add(paths, ttci_transpose(rows_of(a_core, via * a_left, a_left)), to_via);
            add_paths(stages, form->weights[k].of_pair, via, paths,
                      rows_of(core, r * pairs, pairs));
        }
    return core;
}

/* Makes core k of the product a truncated basis of `core`. `remainder` receives the coefficients of
 * `core` in that basis. The last core is kept whole. */
static ttc_status truncate_product_core(ttci_pool *pool, ttci_matrix core, double tolerance,
                                        size_t max_rank, ttc_tt *product, size_t k,
                                        ttci_matrix *remainder)
{
    size_t left_rank = core.rows / (size_t)product->sizes[k];
    if (k + 1 == product->dims)
        return ttci_tt_set_core(product, k, left_rank, 1, core);
    ttci_matrix basis;
    double *norms;
    ttc_status status = ttci_basis(pool, core, &basis, &norms);
    if (status)
        return status;
    basis.columns = ttci_truncated_rank(norms, basis.columns, tolerance);
    if (basis.columns > max_rank)
        return TTC_ERROR_LIMIT;
    *remainder = ttci_times(pool, ttci_transpose(basis), core);
    if (!remainder->data)
        return ttci_no_memory();
    return ttci_tt_set_core(product, k, left_rank, basis.columns, basis);
}

/* Forms the cores of a b from left to right, truncating each before the next. The factors must be
 * orthogonalised. The product is divided by 2 to a power, which is added to *exponent. */
static ttc_status form_product(const ttmi_matrix_form *form, const ttc_tt *a, const ttc_tt *b,
                               double tolerance, ttc_tt *product, int64_t *exponent)
{
    double bond_tolerance =
        fmax(tolerance / (PRODUCT_MARGIN * sqrt((double)a->dims)), MIN_BOND_TOLERANCE);
    size_t max_rank = PRODUCT_RANK_RATIO * form->max_rank;
    double one = 1;
    ttci_matrix remainder = ttci_view(&one, 1, 1);
    ttci_pool pool = {0}; /* holds the remainder */
    ttc_status status = TTC_OK;
    for (size_t k = 0; k < a->dims; k++) {
        ttci_pool previous = pool;
        pool = (ttci_pool){0};
        ttci_matrix core = product_core(&pool, form, remainder, a, b, k);
        ttci_pool_free(&previous);
        if (!core.data) {
            status = ttci_no_memory();
            goto out;
        }
        *exponent += ttci_normalise(core.data, core.rows * core.columns);
        status =
            truncate_product_core(&pool, core, bond_tolerance, max_rank, product, k, &remainder);
        if (status)
            goto out;
    }
out:
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_multiply(const ttmi_matrix_form *form, ttc_tt *a, ttc_tt *b, double tolerance,
                         ttc_tt *product)
{
    int64_t b_exponent;
    ttc_status status = ttci_tt_orthogonalise(b, &b_exponent);
    if (status)
        return status;
    int64_t a_exponent = b_exponent;
    if (a != b) {
        status = ttci_tt_orthogonalise(a, &a_exponent);
        if (status)
            return status;
    }
    int64_t exponent = a_exponent + b_exponent;
    status = form_product(form, a, b, tolerance, product, &exponent);
    if (status)
        return status;
    if (a != b) {
        status = ttci_tt_rescale(a, a_exponent);
        if (status)
            return status;
    }
    status = ttci_tt_rescale(product, exponent);
    if (status)
        return status;
    status = ttci_tt_round(product, tolerance, SIZE_MAX);
    if (status)
        return status;
    if (ttci_tt_max_rank(product) > form->max_rank)
        return TTC_ERROR_LIMIT;
    return TTC_OK;
}

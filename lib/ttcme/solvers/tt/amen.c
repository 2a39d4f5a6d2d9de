/* AMEn. At each core it solves the system projected on the other cores, truncates the solution, and
 * enriches it with a piece of the residual. A second train z, of low rank, follows the residual for
 * that purpose; only its projections are kept. Every sweep runs from left to right, and the trains
 * are turned round in between.
 */
#include "solvers/tt/amen.h"

#include "base/error.h"
#include "base/random.h"
#include "solvers/tt/gmres.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SWEEPS = 30, LEAST_ENRICHMENT = 4 };

/* The residual is b - x + matrix x. It is projected on the frames of x, and of z. */
enum { B, X, MATRIX_X, TERMS };
enum { ON_X, ON_Z, FRAMES };

/* The cores on one side of a bond, contracted: [the frame's rank][the matrix's][the vector's]. */
typedef struct {
    ttci_pool pool;
    ttci_matrix parts[FRAMES][TERMS];
} bond;

typedef struct {
    ttc_tt *matrix, *b, *x;
    const ttmi_settings *settings;
    bond *bonds; /* [dims + 1]: of the left side up to the current core, and of the right after */
    size_t k;
    double residual; /* the largest that a sweep has met */
    ttci_random random;
    ttci_pool pool; /* for one core */
    ttci_matrix product, mixed;
} amen;

/* mixed[p][i][R'][q] = the sum over R and j of matrix[R][i][j][R'] product[p][R][j][q]. */
static void mix(const amen *a)
{
    size_t n = (size_t)a->x->sizes[a->k], left = a->matrix->ranks[a->k];
    size_t right = a->matrix->ranks[a->k + 1], q = a->x->ranks[a->k + 1], rows = a->mixed.rows / n;
    const double *entry = a->matrix->cores[a->k];
    for (size_t r = 0; r < left; r++)
        for (size_t ij = 0; ij < n * n; ij++)
            for (size_t s = 0; s < right; s++, entry++)
                for (size_t p = 0; p < rows && *entry != 0; p++) {
                    const double *restrict from =
                        a->product.data + ((p * left + r) * n + ij % n) * q;
                    double *restrict to = a->mixed.data + ((p * n + ij / n) * right + s) * q;
                    for (size_t i = 0; i < q; i++)
                        to[i] += *entry * from[i];
                }
}

/* A term, with the current core, projected on the left only: [frame's rank * n][its other ranks].
 */
static ttci_matrix half(amen *a, int frame, int term)
{
    const ttc_tt *vector = term == B ? a->b : a->x;
    ttci_matrix left = a->bonds[a->k].parts[frame][term];
    size_t n = (size_t)a->x->sizes[a->k], q = vector->ranks[a->k], next = vector->ranks[a->k + 1];
    a->product = ttci_times(&a->pool, ttci_view(left.data, left.rows * left.columns / q, q),
                            ttci_core_wide(vector, a->k));
    if (term != MATRIX_X)
        return ttci_view(a->product.data, left.rows * n, next);
    a->mixed = ttci_zeros(&a->pool, left.rows * n, a->matrix->ranks[a->k + 1] * next);
    if (a->mixed.data)
        mix(a);
    return a->mixed;
}

/* The local operator. It reuses the room that half() took. */
static void apply(void *context, double *in, double *out)
{
    amen *a = context;
    ttci_matrix core = ttci_core_wide(a->x, a->k), left = a->bonds[a->k].parts[ON_X][MATRIX_X];
    size_t size = core.rows * core.columns;
    memset(a->product.data, 0, a->product.rows * a->product.columns * sizeof *in);
    memset(a->mixed.data, 0, a->mixed.rows * a->mixed.columns * sizeof *in);
    memset(out, 0, size * sizeof *out);
    core.data = in;
    ttci_multiply_add(a->product, ttci_view(left.data, a->product.rows, core.rows), core);
    mix(a);
    ttci_multiply_add(ttci_view(out, a->mixed.rows, a->x->ranks[a->k + 1]), a->mixed,
                      ttci_transpose(a->bonds[a->k + 1].parts[ON_X][MATRIX_X]));
    for (size_t i = 0; i < size; i++)
        out[i] = in[i] - out[i];
}

static double local_tolerance(const amen *a)
{
    return a->settings->tolerance / (2 * sqrt((double)a->x->dims));
}

static ttc_status solve_core(amen *a)
{
    double residual = 0;
    ttci_matrix b =
        ttci_times(&a->pool, half(a, ON_X, B), ttci_transpose(a->bonds[a->k + 1].parts[ON_X][B]));
    half(a, ON_X, MATRIX_X);
    ttc_status status = a->pool.failed
                            ? ttci_no_memory()
                            : ttmi_gmres(apply, a, b.rows * b.columns, b.data, a->x->cores[a->k],
                                         local_tolerance(a) / 4, &residual);
    a->residual = fmax(a->residual, isnan(residual) ? INFINITY : residual);
    return status;
}

/* The residual, projected on a frame to the left and on z to the right, after `first` spare columns
 * and before `last` more. */
static ttci_matrix residual(amen *a, int frame, size_t first, size_t last)
{
    const ttci_matrix *right = a->bonds[a->k + 1].parts[ON_Z];
    size_t rows = a->bonds[a->k].parts[frame][X].rows * (size_t)a->x->sizes[a->k];
    ttci_matrix all = ttci_transpose(ttci_zeros(&a->pool, first + right->rows + last, rows));
    for (int term = 0; term < TERMS && right->rows; term++) {
        ttci_matrix part = half(a, frame, term);
        if (a->pool.failed)
            break;
        for (size_t i = 0; term == X && i < part.rows * part.columns; i++)
            part.data[i] = -part.data[i];
        ttci_multiply_add((ttci_matrix){all.data + first * rows, rows, right->rows, true}, part,
                          ttci_transpose(right[term]));
    }
    return all;
}

/* The next core of z. Random columns raise its rank; the first sweep starts it from x. */
static ttc_status follow_residual(amen *a, size_t rank, ttci_matrix *z)
{
    size_t has = a->bonds[a->k + 1].parts[ON_Z]->rows, wanted = LEAST_ENRICHMENT + rank / 2;
    ttci_matrix all = residual(a, ON_Z, 0, wanted - ttci_min(has, wanted)), own = half(a, ON_Z, X),
                r;
    for (size_t i = has * all.rows; !a->pool.failed && i < all.rows * all.columns; i++)
        all.data[i] = i < all.rows ? *ttci_entry(own, i, 0) : ttci_uniform(&a->random) - 0.5;
    return ttci_qr(&a->pool, all, z, &r);
}

static ttc_status extend_bond(amen *a, ttci_matrix z)
{
    bond *next = &a->bonds[a->k + 1];
    const ttci_matrix frames[FRAMES] = {ttci_core_tall(a->x, a->k), z};
    ttci_pool_free(&next->pool);
    for (int frame = 0; frame < FRAMES; frame++)
        for (int term = 0; term < TERMS; term++) {
            ttci_matrix part = half(a, frame, term);
            next->pool.failed |= a->pool.failed;
            next->parts[frame][term] = ttci_times(&next->pool, ttci_transpose(frames[frame]), part);
        }
    return next->pool.failed ? ttci_no_memory() : TTC_OK;
}

/* Truncates and enriches the current core, makes it orthonormal, and passes its weight on. */
static ttc_status advance(amen *a)
{
    ttci_pool *pool = &a->pool;
    ttc_tt *x = a->x;
    size_t k = a->k;
    ttci_matrix core = ttci_core_tall(x, k), u, vt, z, q, r;
    double *s;
    ttc_status status = ttci_svd(pool, core, &u, &s, &vt);
    if (status)
        return status;
    u.columns = ttci_truncated_rank(s, u.columns, local_tolerance(a));
    if (u.columns > a->settings->max_rank)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the tensor-train solver needs a rank above its limit of "
                         "%zu here; try the exact or the approx solver",
                         a->settings->max_rank);
    ttci_matrix kept = ttci_times(pool, u, ttci_times(pool, ttci_transpose(u), core));
    status = ttci_tt_set_core(x, k, x->ranks[k], x->ranks[k + 1], kept);
    status = status ? status : follow_residual(a, u.columns, &z);
    ttci_matrix enriched = residual(a, ON_X, u.columns, 0);
    if (status || !enriched.data)
        return status ? status : ttci_no_memory();
    memcpy(enriched.data, u.data, u.rows * u.columns * sizeof *u.data);
    status = ttci_qr(pool, enriched, &q, &r);
    if (status)
        return status;
    ttci_matrix next =
        ttci_times(pool, ttci_times(pool, ttci_transpose(q), kept), ttci_core_wide(x, k + 1));
    status = ttci_tt_set_core(x, k + 1, q.columns, x->ranks[k + 2], next);
    status = status ? status : ttci_tt_set_core(x, k, x->ranks[k], q.columns, q);
    return status ? status : extend_bond(a, z);
}

static ttc_status sweep(amen *a, bool solving)
{
    size_t dims = a->x->dims;
    ttc_status status = TTC_OK;
    a->residual = solving ? 0 : 1;
    for (a->k = 0; a->k < dims && !status; a->k++) {
        status = solving ? solve_core(a) : TTC_OK;
        if (!status && a->k + 1 < dims)
            status = advance(a);
        ttci_pool_free(&a->pool);
    }
    for (size_t k = 0; 2 * k < dims; k++) {
        bond other = a->bonds[dims - k];
        a->bonds[dims - k] = a->bonds[k];
        a->bonds[k] = other;
    }
    status = status ? status : ttci_tt_reverse(a->x);
    status = status ? status : ttci_tt_reverse(a->b);
    return status ? status : ttci_tt_reverse(a->matrix);
}

ttc_status ttmi_amen(ttc_tt *matrix, ttc_tt *b, const ttmi_settings *settings, ttc_tt **out)
{
    amen a = {.matrix = matrix, .b = b, .x = ttci_tt_copy(b), .settings = settings, .residual = 1};
    double one = 1;
    a.bonds = calloc(b->dims + 1, sizeof *a.bonds);
    ttc_status status = a.x && a.bonds ? TTC_OK : ttci_no_memory();
    for (int i = 0; i < FRAMES * TERMS && !status; i++)
        a.bonds[0].parts[i / TERMS][i % TERMS] = a.bonds[b->dims].parts[i / TERMS][i % TERMS] =
            ttci_view(&one, 1, 1);
    size_t sweeps = 0; /* the first only builds the projections */
    while (!status && sweeps < MAX_SWEEPS && (sweeps < 3 || a.residual > settings->tolerance))
        status = sweep(&a, sweeps++ > 0);
    for (int i = 0; i < 3 && sweeps % 2 && !status; i++)
        status = ttci_tt_reverse((ttc_tt *[]){a.x, b, matrix}[i]);
    for (size_t k = 0; a.bonds && k <= b->dims; k++)
        ttci_pool_free(&a.bonds[k].pool);
    free(a.bonds);
    *out = !status && a.residual <= settings->tolerance ? a.x : NULL;
    if (!*out)
        ttci_tt_destroy(a.x);
    return status;
}

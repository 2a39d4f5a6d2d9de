/* Turning the factors of a greedy cross into the cores of a train.
 *
 * In the paper's interpolation formula, core k is L(I_{<=k-1} g_k, I_{>k}) times the inverse of
 * L(I_{<=k}, I_{>k}). The left factors of bond k are triangular at the rows of its pivots, so back
 * substitution gives that product. The last core has no inverse: it is L(I_{<=d-1}, g_d).
 */
#include "cross/greedy_train.h"

#include "base/error.h"

#include <float.h>
#include <math.h>

/* The relative rounding error that each core may add to a scale. */
#define SCALE_ROUNDING (4 * DBL_EPSILON)

typedef struct {
    ttci_greedy_sets *sets;

    /* [rank][rows] of the current bond: row t is column t of its core, at all the bond's rows. */
    ttci_weights solution;

    /* [rank], with a temperature only: column t of the current core has been divided by
     * exp(scales[t] * unit / tau), and likewise for the core before. */
    double *scales, *previous_scales;
} workspace;

static void back_substitute(workspace *work, size_t k)
{
    ttci_bond *bond = &work->sets->bonds[k];
    const ttci_lines *rows = &bond->sides[TTCI_LEFT];
    bool last_core = k + 1 == work->sets->ev->dims;
    work->solution.stride = rows->count;
    for (size_t t = bond->rank; t-- > 0;) {
        ttci_weight pivot =
            last_core ? (ttci_weight){.mantissa = 1} : ttci_bond_pivot_value(bond, t);
        ttci_weights column = ttci_weights_from(work->solution, t, 0);
        for (size_t i = 0; i < rows->count; i++) {
            ttci_multiplier entry = ttci_weight_divide(ttci_weight_at(rows->factors, t, i), pivot);
            column.mantissas[i] = entry.mantissa;
            if (column.exponents)
                column.exponents[i] = entry.exponent;
        }

        /* Subtract the later columns, so that this one is 0 at the rows of their pivots. */
        size_t later = bond->rank - t - 1;
        for (size_t j = 0; j < later; j++) {
            size_t row = bond->pivots[t + 1 + j].line[TTCI_LEFT];
            bond->multipliers[j] = ttci_weight_divide(ttci_weight_at(rows->factors, t, row), pivot);
        }
        ttci_weights_subtract(column, rows->count, ttci_weights_from(work->solution, t + 1, 0),
                              bond->multipliers, later, bond->tau);
    }
}

/* Entry (row, t) of core k, as a matrix [previous rank * size][rank]. Of the bond's rows, the core
 * takes only the children of the pivots of the bond before. */
static ttci_weight core_entry(const workspace *work, size_t k, size_t row, size_t t)
{
    size_t size = (size_t)work->sets->ev->sizes[k];
    size_t line = row % size;
    if (k > 0)
        line += work->sets->bonds[k - 1].pivots[row / size].first_child[TTCI_LEFT];
    return ttci_weight_at(work->solution, t, line);
}

static void write_plain_core(const workspace *work, size_t k, ttci_matrix core)
{
    for (size_t row = 0; row < core.rows; row++)
        for (size_t t = 0; t < core.columns; t++)
            *ttci_entry(core, row, t) = core_entry(work, k, row, t).mantissa;
}

/* Tempered weights span a wider range than a double. So each column is divided by its largest
 * modulus, and the matching rows of the next core are multiplied by it. */
static void write_tempered_core(workspace *work, size_t k, ttci_matrix core)
{
    size_t size = (size_t)work->sets->ev->sizes[k];
    double tau = work->sets->tau / ttci_exponent_unit(work->sets->tau);
    double *scales = work->previous_scales;
    work->previous_scales = work->scales;
    work->scales = scales;
    for (size_t t = 0; t < core.columns; t++) {
        /* The column first holds tau * log |entry|, which is in the unit of the exponents. */
        scales[t] = -INFINITY;
        for (size_t row = 0; row < core.rows; row++) {
            ttci_weight weight = core_entry(work, k, row, t);
            double carried = k > 0 ? work->previous_scales[row / size] : 0;
            double level = carried + weight.exponent + tau * log(fabs(weight.mantissa));
            *ttci_entry(core, row, t) = level;
            scales[t] = fmax(scales[t], level);
        }
        for (size_t row = 0; row < core.rows; row++) {
            double *entry = ttci_entry(core, row, t);
            double sign = core_entry(work, k, row, t).mantissa;
            *entry = *entry > -INFINITY ? copysign(exp((*entry - scales[t]) / tau), sign) : 0;
        }
    }
}

/* Takes arrays that are large enough for any bond. False if memory ran out. */
static bool take_arrays(workspace *work, ttci_pool *pool)
{
    const ttci_greedy_sets *sets = work->sets;
    size_t rank = 0, entries = 0;
    for (size_t k = 0; k < sets->ev->dims; k++) {
        const ttci_bond *bond = &sets->bonds[k];
        rank = ttci_max(rank, bond->rank);
        entries = ttci_max(entries, bond->rank * bond->sides[TTCI_LEFT].count);
    }
    work->solution.mantissas = ttci_take(pool, entries, sizeof(double));
    if (sets->tau > 0)
        work->solution.exponents = ttci_take(pool, entries, sizeof(double));
    work->scales = ttci_take(pool, rank, sizeof(double));
    work->previous_scales = ttci_take(pool, rank, sizeof(double));
    return !pool->failed;
}

/* False if memory ran out. */
static bool write_cores(workspace *work, ttc_tt *train)
{
    const ttci_greedy_sets *sets = work->sets;
    for (size_t k = 0; k < train->dims; k++) {
        size_t left_rank = k > 0 ? sets->bonds[k - 1].rank : 1;
        if (!ttci_tt_new_core(train, k, left_rank, sets->bonds[k].rank))
            return false;
        back_substitute(work, k);
        if (sets->tau > 0)
            write_tempered_core(work, k, ttci_core_tall(train, k));
        else
            write_plain_core(work, k, ttci_core_tall(train, k));
    }
    return true;
}

/* The scale of the last core's one column, as a score. It is a sum over the cores, and where scores
 * are far larger than tau its rounding alone would make every weight wrong. So a scale that is the
 * best score but for rounding is taken to be exactly that. */
static double train_shift(const workspace *work)
{
    const ttci_greedy_sets *sets = work->sets;
    if (sets->tau == 0)
        return 0;
    double unit = ttci_exponent_unit(sets->tau);
    double shift = work->scales[0] * unit, best = sets->ev->result->score;
    double first_pivot = ttci_bond_pivot_value(&sets->bonds[0], 0).exponent * unit;
    double rounding = SCALE_ROUNDING * (double)sets->ev->dims * fmax(fabs(best), fabs(first_pivot));
    return fabs(shift - best) <= rounding ? best : shift;
}

ttc_status ttci_greedy_train(ttci_greedy_sets *sets, ttc_tt **out, double *shift)
{
    *out = NULL;
    if (!sets->bonds || sets->bonds[0].rank == 0)
        return TTC_OK;
    ttc_status status = TTC_OK;
    ttci_pool pool = {0};
    workspace work = {.sets = sets};
    ttc_tt *train = ttci_tt_create(sets->ev->dims, sets->ev->sizes);
    if (!train || !take_arrays(&work, &pool) || !write_cores(&work, train)) {
        ttci_tt_destroy(train);
        status = ttci_no_memory();
        goto out;
    }
    *out = train;
    *shift = train_shift(&work);
out:
    ttci_pool_free(&pool);
    return status;
}

/* Fitting a tensor train of exactly low rank to f, and finding its largest entries.
 *
 * It takes one sweep of cross interpolation. The rows of core k are the prefixes of the left set,
 * each with every value of variable k. The columns are random suffixes, one more than the rank, so
 * that the rank shows. The rows of largest volume become the next left set, and the core holds the
 * coefficients that give the other rows from them.
 */
#include "search/train_fit.h"

#include "base/maxvol.h"

#include <math.h>
#include <string.h>

enum { PROPOSALS = 4, MIN_BEAM_WIDTH = 64, MAX_BEAM_WIDTH = 1024 };

/* The beam that seeks the largest entries is as wide as this many multiply-adds allow, with
 * SORTING_WORK more counted for each candidate. */
#define BEAM_WORK 3e6
#define SORTING_WORK 64

/* A direction of the columns that is this small beside the first is rounding error. */
#define NEGLIGIBLE 1e-12

#define MAXVOL_BOUND 1.05

/* The relative error within which a prediction is right. */
#define PREDICTION_TOLERANCE 1e-4

void ttci_train_fit_init(ttci_train_fit *fit, ttci_unfolding *unfolding)
{
    ttci_context *context = unfolding->context;
    *fit = (ttci_train_fit){.unfolding = unfolding};
    fit->left_set =
        ttci_take(&context->pool, TTCI_MAX_FITTED_RANK * context->dims, sizeof *fit->left_set);
}

void ttci_train_fit_release(ttci_train_fit *fit)
{
    ttci_tt_destroy(fit->train);
    fit->train = NULL;
}

double ttci_train_fit_cost(const ttci_unfolding *u, size_t place, size_t rank)
{
    size_t values = 0;
    for (; place < u->length; place++)
        values += ttci_unfolding_size(u, place) - 1;
    return (double)(values * rank * (rank + 1));
}

/* Ends the fit after a call that failed. */
static ttci_step_outcome fail(ttci_train_fit *fit, ttc_status status)
{
    if (status == TTC_ERROR_MEMORY)
        fit->unfolding->context->pool.failed = true;
    return TTCI_FAILED;
}

/* Queues the fibres of the current core. The columns of the core before are kept, so that one
 * value of each fibre is known already. */
static ttci_step_outcome sample_core(ttci_train_fit *fit, size_t left_rank, size_t kept_columns)
{
    ttci_unfolding *u = fit->unfolding;
    size_t dims = u->context->dims, size = ttci_unfolding_size(u, fit->place);
    ttci_unfolding_begin(u, fit->place + 1, fit->place + 1);
    for (size_t i = 0; i < left_rank * size; i++) {
        int32_t *row = ttci_unfolding_add_row(u, fit->left_set + i / size * dims);
        row[u->order[fit->place]] = (int32_t)(i % size);
    }
    for (size_t j = 0; j < ttci_min(fit->rank + 1, u->rows); j++)
        ttci_unfolding_add_column(u, j < kept_columns ? u->column_points + j * dims : NULL);
    return TTCI_SAMPLING;
}

ttci_step_outcome ttci_train_fit_begin(ttci_train_fit *fit, size_t rank)
{
    ttci_unfolding *u = fit->unfolding;
    ttci_train_fit_release(fit);
    fit->train = ttci_tt_create_even(u->length, 1);
    if (!fit->train)
        return fail(fit, TTC_ERROR_MEMORY);
    for (size_t place = 0; place < u->length; place++)
        fit->train->sizes[place] = (int32_t)ttci_unfolding_size(u, place);
    fit->place = 0;
    fit->rank = rank;
    return sample_core(fit, 1, 0);
}

/* Makes the current core from an orthonormal basis of its columns, and goes on to the next. */
static ttci_step_outcome set_core(ttci_train_fit *fit, ttci_pool *pool, ttci_matrix basis)
{
    ttci_unfolding *u = fit->unfolding;
    size_t dims = u->context->dims, rank = basis.columns, picked[TTCI_MAX_FITTED_RANK];
    size_t left_rank = u->rows / ttci_unfolding_size(u, fit->place);
    ttci_matrix coefficients;
    ttc_status status = ttci_maxvol(pool, basis, MAXVOL_BOUND, picked, &coefficients);
    if (status)
        return fail(fit, status);
    status = ttci_tt_set_core(fit->train, fit->place, left_rank, rank, coefficients);
    if (status)
        return fail(fit, status);
    for (size_t i = 0; i < rank; i++)
        memcpy(fit->left_set + i * dims, u->row_points + picked[i] * dims,
               dims * sizeof *fit->left_set);
    fit->rank = ttci_max(fit->rank, rank);
    fit->place++;
    return sample_core(fit, rank, u->columns);
}

/* Sets the current core if its rank shows, and otherwise asks for another column. */
static ttci_step_outcome read_core(ttci_train_fit *fit, ttci_pool *pool, ttci_matrix fibres)
{
    ttci_matrix basis;
    double *norms;
    ttci_normalise_columns(fibres);
    ttc_status status = ttci_basis(pool, fibres, &basis, &norms);
    if (status)
        return fail(fit, status);
    size_t directions = basis.columns;
    while (basis.columns > 0 && norms[basis.columns - 1] <= NEGLIGIBLE * norms[0])
        basis.columns--;
    if (basis.columns == 0 || basis.columns > TTCI_MAX_FITTED_RANK)
        return TTCI_FAILED;
    if (basis.columns < directions &&
        norms[basis.columns] > TTCI_RANK_GAP * norms[basis.columns - 1])
        return TTCI_FAILED;
    bool may_be_higher = basis.columns == fibres.columns && basis.columns < fibres.rows;
    if (may_be_higher && ttci_unfolding_add_column(fit->unfolding, NULL))
        return TTCI_SAMPLING;
    return set_core(fit, pool, basis);
}

static size_t beam_width(const ttc_tt *train)
{
    double work = 0;
    for (size_t k = 0; k < train->dims; k++)
        work += (double)ttci_core_count(train, k) + SORTING_WORK * train->sizes[k];
    return (size_t)fmin(fmax(BEAM_WORK / work, MIN_BEAM_WIDTH), MAX_BEAM_WIDTH);
}

/* Queues the entries that a beam finds largest, as rows. `reversed` says that the train's cores are
 * in the reverse of the unfolding's order. */
static ttc_status queue_largest(ttci_train_fit *fit, ttci_pool *pool, bool reversed)
{
    ttci_unfolding *u = fit->unfolding;
    double values[PROPOSALS];
    int32_t *indices = ttci_take(pool, PROPOSALS * u->length, sizeof *indices);
    if (!indices)
        return TTC_ERROR_MEMORY;
    ttc_status status =
        ttc_tt_largest(fit->train, PROPOSALS, beam_width(fit->train), indices, values);
    if (status)
        return status;
    if (u->rows == 0)
        fit->predicted = values[0];
    for (size_t i = 0; i < PROPOSALS; i++) {
        int32_t *row = ttci_unfolding_add_row(u, u->base);
        for (size_t k = 0; k < u->length; k++)
            row[u->order[reversed ? u->length - 1 - k : k]] = indices[i * u->length + k];
    }
    return TTC_OK;
}

/* A beam may lose the largest entry, but seldom does so from both ends of the train. */
static ttci_step_outcome sample_largest(ttci_train_fit *fit, ttci_pool *pool)
{
    ttci_unfolding *u = fit->unfolding;
    ttci_unfolding_begin(u, u->length, u->length);
    ttci_unfolding_add_column(u, NULL);
    ttc_status status = queue_largest(fit, pool, false);
    if (status)
        return fail(fit, status);
    status = ttci_tt_reverse(fit->train);
    if (status)
        return fail(fit, status);
    status = queue_largest(fit, pool, true);
    return status ? fail(fit, status) : TTCI_SAMPLING;
}

/* The last core holds the scores themselves. */
static ttci_step_outcome read_last_core(ttci_train_fit *fit, ttci_pool *pool, ttci_matrix fibres)
{
    size_t left_rank = fibres.rows / ttci_unfolding_size(fit->unfolding, fit->place);
    fit->exponent = ttci_normalise(fibres.data, fibres.rows);
    ttc_status status = ttci_tt_set_core(fit->train, fit->place, left_rank, 1, fibres);
    if (status)
        return fail(fit, status);
    fit->place++;
    return sample_largest(fit, pool);
}

ttci_step_outcome ttci_train_fit_step(ttci_train_fit *fit)
{
    ttci_unfolding *u = fit->unfolding;
    if (fit->place == u->length) {
        double error = fabs(ldexp(u->scores[0], -fit->exponent) - fit->predicted);
        return error <= PREDICTION_TOLERANCE * fabs(fit->predicted) ? TTCI_SUCCEEDED : TTCI_FAILED;
    }
    ttci_pool pool = {0};
    ttci_matrix fibres = ttci_unfolding_matrix(u, &pool);
    ttci_step_outcome outcome;
    if (!fibres.data)
        outcome = fail(fit, TTC_ERROR_MEMORY);
    else if (fit->place + 1 < u->length)
        outcome = read_core(fit, &pool, fibres);
    else
        outcome = read_last_core(fit, &pool, fibres);
    ttci_pool_free(&pool);
    return outcome;
}

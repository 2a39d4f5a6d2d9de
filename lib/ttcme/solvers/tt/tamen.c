/* Collocation in time. With S the differentiation matrix at the Chebyshev points of (0, h], the
 * solution at those points satisfies (I x S - A x I) u = p x S 1, time being the last variable. It
 * is solved after multiplying by the inverse of S, which makes the local systems well conditioned.
 */
#include "solvers/tt/tamen.h"

#include "base/error.h"
#include "solvers/tt/amen.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_INTERVALS = 400 };

/* Point j of 0 .. degree, on [0, 1]. */
static double chebyshev_point(size_t j, size_t degree)
{
    return (1 - cos(acos(-1) * (double)j / (double)degree)) / 2;
}

static double barycentric_weight(size_t j, size_t degree)
{
    return (j % 2 ? -1 : 1) * (j == 0 || j == degree ? 0.5 : 1);
}

/* h inverse(S). */
static ttc_status integration_matrix(ttci_pool *pool, size_t degree, double h, ttci_matrix *out)
{
    ttci_matrix s = ttci_zeros(pool, degree, degree), u, vt;
    for (size_t i = 1; i <= degree && s.data; i++)
        for (size_t j = 0; j <= degree; j++) {
            if (j == i)
                continue;
            double entry = barycentric_weight(j, degree) / barycentric_weight(i, degree) /
                           (chebyshev_point(i, degree) - chebyshev_point(j, degree));
            *ttci_entry(s, i - 1, i - 1) -= entry;
            if (j > 0)
                *ttci_entry(s, i - 1, j - 1) = entry;
        }
    double *values;
    ttc_status status = ttci_svd(pool, s, &u, &values, &vt);
    if (status)
        return status;
    for (size_t i = 0; i < degree; i++)
        for (size_t j = 0; j < degree; j++)
            *ttci_entry(u, i, j) *= h / values[j];
    *out = ttci_times(pool, ttci_transpose(vt), ttci_transpose(u));
    return out->data ? TTC_OK : ttci_no_memory();
}

/* The train times one more variable. NULL if memory ran out. */
static ttc_tt *with_time(const ttc_tt *tt, ttci_matrix last)
{
    ttc_tt *longer = tt && last.data ? ttci_tt_create_even(tt->dims + 1, tt->sizes[0]) : NULL;
    ttc_status status = longer ? TTC_OK : TTC_ERROR_MEMORY;
    for (size_t k = 0; !status && k < tt->dims; k++)
        status = ttci_tt_set_core(longer, k, tt->ranks[k], tt->ranks[k + 1], ttci_core_tall(tt, k));
    if (!status) {
        longer->sizes[tt->dims] = (int32_t)(last.rows * last.columns);
        status = ttci_tt_set_core(longer, tt->dims, 1, 1, last);
    }
    if (status)
        ttci_tt_destroy(longer);
    return status ? NULL : longer;
}

/* A weighted sum over the last variable, and its norm. */
static ttc_status without_time(ttci_pool *pool, const ttc_tt *tt, ttci_matrix weights, ttc_tt **out,
                               double *norm)
{
    size_t last = tt->dims - 2;
    ttci_matrix core = ttci_times(pool, ttci_core_tall(tt, last),
                                  ttci_times(pool, ttci_core_wide(tt, last + 1), weights));
    *out = ttci_tt_create(last + 1, tt->sizes);
    ttc_status status = *out ? TTC_OK : ttci_no_memory();
    for (size_t k = 0; k <= last && !status; k++)
        status = ttci_tt_set_core(*out, k, tt->ranks[k], k < last ? tt->ranks[k + 1] : 1,
                                  k < last ? ttci_core_tall(tt, k) : core);
    return status ? status : ttc_tt_norm(*out, norm, NULL);
}

/* The solution at all the points of one interval; NULL if AMEn does not converge. */
static ttc_status collocate(const ttmi_evolution *e, ttci_pool *pool, double h, ttc_tt **out)
{
    size_t degree = e->settings->degree;
    ttci_matrix integral, ones = ttci_zeros(pool, degree, 1);
    ttc_status status = integration_matrix(pool, degree, h, &integral);
    if (status)
        return status;
    for (size_t j = 0; j < degree; j++)
        ones.data[j] = 1;
    ttc_tt *generator = ttmi_generator(e->layout, e->scales, e->shift);
    ttc_tt *matrix = with_time(generator, integral), *b = with_time(e->train, ones);
    status = matrix && b ? ttmi_amen(matrix, b, e->settings, out) : ttci_no_memory();
    ttci_tt_destroy(generator);
    ttci_tt_destroy(matrix);
    ttci_tt_destroy(b);
    return status;
}

/* The state at the end of an interval, and the time error: the highest Chebyshev coefficient. */
static ttc_status read_interval(ttci_pool *pool, const ttc_tt *solution, size_t degree,
                                ttc_tt **end, double *norm, double *error)
{
    ttci_matrix last = ttci_zeros(pool, degree, 1), highest = ttci_zeros(pool, degree, 1);
    if (!highest.data)
        return ttci_no_memory();
    last.data[degree - 1] = 1;
    for (size_t j = 1; j <= degree; j++)
        highest.data[j - 1] =
            barycentric_weight(j, degree) * chebyshev_point(j, degree) / (double)degree;
    ttc_tt *coefficient = NULL;
    ttc_status status = without_time(pool, solution, last, end, norm);
    status = status ? status : without_time(pool, solution, highest, &coefficient, error);
    ttci_tt_destroy(coefficient);
    return status;
}

/* Tries an interval of length h, and sets the next. `done` receives h, or 0 if it was too long. */
static ttc_status try_interval(ttmi_evolution *e, double h, double *done)
{
    ttci_pool pool = {0};
    ttc_tt *solution = NULL, *end = NULL;
    double norm = 1, error = INFINITY, tolerance = e->settings->tolerance;
    ttc_status status = collocate(e, &pool, h, &solution);
    if (!status && solution)
        status = read_interval(&pool, solution, e->settings->degree, &end, &norm, &error);
    /* Truncation is relative to the whole interval, so neither end may be small in it. */
    bool accepted = !status && end && error <= tolerance * norm && norm > 0.05 && norm < 200;
    double factor = 0.8 * pow(tolerance * norm / error, 1 / (double)e->settings->degree);
    e->step = h * fmin(fmax(factor, 0.25), accepted ? 2 : 0.5);
    *done = accepted ? h : 0;
    if (accepted) {
        for (size_t i = 0; i < ttci_core_count(end, 0); i++)
            end->cores[0][i] /= norm;
        e->log_norm += log(norm) - e->shift * h;
        e->shift -= log(norm) / h;
        status = ttci_tt_round(end, tolerance / 10, SIZE_MAX);
    }
    ttci_tt_destroy(accepted ? e->train : end);
    e->train = accepted ? end : e->train;
    ttci_tt_destroy(solution);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_evolution_start(ttmi_evolution *e, const int8_t *state)
{
    const ttmi_layout *l = e->layout;
    double fastest = 0;
    e->log_norm = e->shift = 0;
    e->train = ttci_tt_create_even(l->nodes, 2);
    for (size_t k = 0; k < l->nodes; k++) {
        size_t node = l->node_at[k];
        double *core = e->train ? ttci_tt_new_core(e->train, k, 1, 1) : NULL;
        if (!core)
            return ttci_no_memory();
        core[state[node]] = 1;
        e->log_norm += state[node] && e->scales ? log(e->scales[k]) : 0;
        e->shift += ttmi_flip_rate(l, state, node);
        fastest = fmax(fastest, (double)ttmi_degree(l->network, node));
    }
    e->step = 3 / (l->model->gamma + l->model->epsilon + l->model->beta * fastest);
    return TTC_OK;
}

ttc_status ttmi_evolve(ttmi_evolution *e, double gap)
{
    ttc_status status = TTC_OK;
    double left = gap, done;
    for (int interval = 0; left > 0 && !status; interval++) {
        if (interval == MAX_INTERVALS || (interval > 20 && left > 20 * MAX_INTERVALS * e->step))
            return ttci_fail(TTC_ERROR_LIMIT,
                             "a gap of %g is too long or too stiff for the "
                             "tensor-train solver's %d intervals; try the exact solver",
                             gap, MAX_INTERVALS);
        status = try_interval(e, left / fmax(1, ceil(left / e->step)), &done);
        left -= done;
    }
    return status;
}

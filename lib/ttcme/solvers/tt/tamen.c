/* Solving du/dt = A u by collocation, on intervals of time whose length adapts.
 *
 * Let S be the differentiation matrix at the Chebyshev points of (0, h], and p the distribution at
 * time 0. With time as the last variable, and x for the Kronecker product, the solution at those
 * points satisfies (I x S - A x I) u = p x S 1. Multiplying by the inverse of S gives
 *
 *     (I - A x inverse(S)) u = p x 1,
 *
 * which is the system that AMEn solves, since its local systems are well conditioned.
 */
#include "solvers/tt/tamen.h"

#include "base/error.h"
#include "base/train_algebra.h"
#include "solvers/tt/amen.h"
#include "solvers/tt/generator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A gap may take MAX_INTERVALS tries. Once SETTLING_INTERVALS have shown what length works, it is
 * given up early if the rest of it would take more than HOPELESS_INTERVALS. */
enum { MAX_INTERVALS = 400, SETTLING_INTERVALS = 20, HOPELESS_INTERVALS = 20 * MAX_INTERVALS };

/* In the first interval, the fastest node can expect at most this many transitions. */
#define FIRST_INTERVAL_TRANSITIONS 3.0

/* Truncation is relative to the solution over the whole interval, so neither end may be small
 * beside the other. The norm starts at 1, and must end between these. */
#define MIN_END_NORM 0.05
#define MAX_END_NORM 200.0

/* The next interval is the last times a factor: the one that would just meet the tolerance, times a
 * margin of safety, and within these limits. */
#define SAFETY_FACTOR 0.8
#define MIN_FACTOR 0.25
#define MAX_FACTOR_IF_ACCEPTED 2.0
#define MAX_FACTOR_IF_REJECTED 0.5

/* An interval below this share of the planned length, as between two gaps that differ by rounding,
 * says nothing about the length or the rate of decay that suit the next. */
#define SLIVER_SHARE 0.01

/* The distribution at the end of an interval is rounded to the tolerance divided by this. */
#define ROUNDING_MARGIN 10.0

/* The outcome of one interval. */
typedef struct {
    ttc_tt *train; /* the solution at its end, or NULL if AMEn did not converge */
    double norm;   /* of that train */
    double error;  /* an estimate of the absolute error of the collocation */
} interval_end;

/* Point j of 0 .. degree, on [0, 1]. */
static double chebyshev_point(size_t j, size_t degree)
{
    return (1 - cos(acos(-1) * (double)j / (double)degree)) / 2;
}

static double barycentric_weight(size_t j, size_t degree)
{
    double modulus = j == 0 || j == degree ? 0.5 : 1;
    return j % 2 ? -modulus : modulus;
}

/* S on [0, 1]. Point 0 holds the known initial value, so it has no row and no column. */
static ttci_matrix differentiation_matrix(ttci_pool *pool, size_t degree)
{
    ttci_matrix matrix = ttci_zeros(pool, degree, degree);
    if (!matrix.data)
        return matrix;
    for (size_t i = 1; i <= degree; i++)
        for (size_t j = 0; j <= degree; j++) {
            if (j == i)
                continue;
            double entry = barycentric_weight(j, degree) / barycentric_weight(i, degree) /
                           (chebyshev_point(i, degree) - chebyshev_point(j, degree));
            *ttci_entry(matrix, i - 1, i - 1) -= entry; /* a constant has derivative 0 */
            if (j > 0)
                *ttci_entry(matrix, i - 1, j - 1) = entry;
        }
    return matrix;
}

/* inverse(S) on [0, length], by way of the SVD. */
static ttc_status integration_matrix(ttci_pool *pool, size_t degree, double length,
                                     ttci_matrix *out)
{
    ttci_matrix u, vt;
    double *singular_values;
    ttc_status status =
        ttci_svd(pool, differentiation_matrix(pool, degree), &u, &singular_values, &vt);
    if (status)
        return status;
    for (size_t i = 0; i < degree; i++)
        for (size_t j = 0; j < degree; j++)
            *ttci_entry(u, i, j) *= length / singular_values[j];
    *out = ttci_times(pool, ttci_transpose(vt), ttci_transpose(u));
    if (!out->data)
        return ttci_no_memory();
    return TTC_OK;
}

/* Copies the first `count` cores of one train to another of the same sizes. */
static ttc_status copy_cores(ttc_tt *to, const ttc_tt *from, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        ttc_status status =
            ttci_tt_set_core(to, k, from->ranks[k], from->ranks[k + 1], ttci_core_tall(from, k));
        if (status)
            return status;
    }
    return TTC_OK;
}

/* The Kronecker product of a train with a matrix or vector in time, which becomes its last core.
 * The caller destroys *out even on failure. */
static ttc_status append_time(const ttc_tt *tt, ttci_matrix time_core, ttc_tt **out)
{
    *out = ttci_tt_create_even(tt->dims + 1, (int32_t)(time_core.rows * time_core.columns));
    if (!*out)
        return ttci_no_memory();
    memcpy((*out)->sizes, tt->sizes, tt->dims * sizeof *tt->sizes);
    ttc_status status = copy_cores(*out, tt, tt->dims);
    if (status)
        return status;
    return ttci_tt_set_core(*out, tt->dims, 1, 1, time_core);
}

/* A weighted sum over the points in time, and its norm. The caller destroys *out even on failure.
 */
static ttc_status sum_over_time(ttci_pool *pool, const ttc_tt *solution, ttci_matrix weights,
                                ttc_tt **out, double *norm)
{
    size_t nodes = solution->dims - 1, last = nodes - 1;
    ttci_matrix summed = ttci_times(pool, ttci_core_wide(solution, nodes), weights);
    ttci_matrix last_core = ttci_times(pool, ttci_core_tall(solution, last), summed);
    *out = ttci_tt_create(nodes, solution->sizes);
    if (!*out)
        return ttci_no_memory();
    ttc_status status = copy_cores(*out, solution, last);
    if (status)
        return status;
    status = ttci_tt_set_core(*out, last, solution->ranks[last], 1, last_core);
    if (status)
        return status;
    return ttc_tt_norm(*out, norm, NULL);
}

/* The solution at all the points of one interval. *out is NULL if AMEn does not converge. */
static ttc_status collocate(ttci_pool *pool, const ttmi_evolution *evolution, double length,
                            ttc_tt **out)
{
    size_t degree = evolution->settings->degree;
    ttci_matrix ones = ttci_zeros(pool, degree, 1), integral;
    ttc_status status = integration_matrix(pool, degree, length, &integral);
    if (status)
        return status;
    for (size_t j = 0; j < degree; j++)
        ones.data[j] = 1;
    ttc_tt *generator = ttmi_generator(evolution->layout, evolution->modes, evolution->decay_rate);
    if (!generator)
        return ttci_no_memory();
    ttc_tt *matrix = NULL, *rhs = NULL;
    status = append_time(generator, integral, &matrix);
    if (status)
        goto out;
    status = append_time(evolution->train, ones, &rhs);
    if (status)
        goto out;
    status = ttmi_amen(matrix, rhs, evolution->settings, out);
out:
    ttci_tt_destroy(generator);
    ttci_tt_destroy(matrix);
    ttci_tt_destroy(rhs);
    return status;
}

/* Reads the last point of the solution. The error is estimated from the norm of the highest
 * Chebyshev coefficient of t u(t), a product to which the initial value contributes nothing. */
static ttc_status read_end(ttci_pool *pool, const ttc_tt *solution, size_t degree,
                           interval_end *end)
{
    ttci_matrix last_point = ttci_zeros(pool, degree, 1), highest = ttci_zeros(pool, degree, 1);
    if (pool->failed)
        return ttci_no_memory();
    last_point.data[degree - 1] = 1;
    for (size_t j = 1; j <= degree; j++)
        highest.data[j - 1] =
            barycentric_weight(j, degree) * chebyshev_point(j, degree) / (double)degree;
    ttc_status status = sum_over_time(pool, solution, last_point, &end->train, &end->norm);
    if (status)
        return status;
    ttc_tt *coefficient;
    status = sum_over_time(pool, solution, highest, &coefficient, &end->error);
    ttci_tt_destroy(coefficient);
    return status;
}

/* The caller destroys end->train even on failure. */
static ttc_status solve_interval(const ttmi_evolution *evolution, double length, interval_end *end)
{
    *end = (interval_end){.train = NULL, .norm = 1, .error = INFINITY};
    ttci_pool pool = {0};
    ttc_tt *solution = NULL;
    ttc_status status = collocate(&pool, evolution, length, &solution);
    if (status || !solution)
        goto out;
    status = read_end(&pool, solution, evolution->settings->degree, end);
out:
    ttci_tt_destroy(solution);
    ttci_pool_free(&pool);
    return status;
}

/* Moves the evolution to the end of an interval. It takes over the train. */
static ttc_status accept_interval(ttmi_evolution *evolution, double length, interval_end end)
{
    ttci_tt_destroy(evolution->train);
    evolution->train = end.train;
    for (size_t i = 0; i < ttci_core_count(end.train, 0); i++)
        end.train->cores[0][i] /= end.norm;
    /* Shifting the generator multiplied the solution by exp(decay_rate * length). */
    evolution->log_norm += log(end.norm) - evolution->decay_rate * length;
    return ttci_tt_round(end.train, evolution->settings->tolerance / ROUNDING_MARGIN, SIZE_MAX);
}

/* Tries an interval, and sets the length of the next. If it is not accepted, the distribution stays
 * as it was. */
static ttc_status try_interval(ttmi_evolution *evolution, double length, bool *accepted)
{
    interval_end end;
    ttc_status status = solve_interval(evolution, length, &end);
    if (status) {
        ttci_tt_destroy(end.train);
        return status;
    }
    double allowed_error = evolution->settings->tolerance * end.norm;
    *accepted = end.train && end.error <= allowed_error && end.norm > MIN_END_NORM &&
                end.norm < MAX_END_NORM;

    /* The error grows as the length to the power of the degree. */
    double factor =
        SAFETY_FACTOR * pow(allowed_error / end.error, 1 / (double)evolution->settings->degree);
    double max_factor = *accepted ? MAX_FACTOR_IF_ACCEPTED : MAX_FACTOR_IF_REJECTED;
    bool is_sliver = length < SLIVER_SHARE * evolution->next_interval;
    if (!*accepted || !is_sliver)
        evolution->next_interval = length * fmin(fmax(factor, MIN_FACTOR), max_factor);
    if (!*accepted) {
        ttci_tt_destroy(end.train);
        return TTC_OK;
    }
    status = accept_interval(evolution, length, end);
    if (!is_sliver)
        evolution->decay_rate -= log(end.norm) / length;
    return status;
}

ttc_status ttmi_evolution_start(ttmi_evolution *evolution, const int8_t *state)
{
    const ttmi_layout *layout = evolution->layout;
    evolution->log_norm = 0;
    evolution->decay_rate = 0;
    evolution->train = ttci_tt_create_even(layout->nodes, 1);
    if (!evolution->train)
        return ttci_no_memory();
    double rate_bound = 0;
    for (size_t k = 0; k < layout->nodes; k++) {
        evolution->train->sizes[k] = (int32_t)evolution->modes[k].size;
        double *core = ttci_tt_new_core(evolution->train, k, 1, 1);
        if (!core)
            return ttci_no_memory();
        core[0] = 1;
        /* At first the norm falls as fast as the state is left. */
        evolution->decay_rate += ttmi_leaving_rate(layout, k, state);
        rate_bound = fmax(rate_bound, ttmi_total_rate(layout, k));
    }
    evolution->next_interval = FIRST_INTERVAL_TRANSITIONS / rate_bound;
    return TTC_OK;
}

ttc_status ttmi_evolve(ttmi_evolution *evolution, double gap)
{
    double remaining = gap;
    for (int tries = 0; remaining > 0; tries++) {
        bool hopeless =
            tries > SETTLING_INTERVALS && remaining > HOPELESS_INTERVALS * evolution->next_interval;
        if (tries == MAX_INTERVALS || hopeless)
            return ttci_fail(TTC_ERROR_LIMIT,
                             "a gap of %g is too long or too stiff for the "
                             "tensor-train solver's %d intervals; try the exact solver",
                             gap, MAX_INTERVALS);
        /* The remaining time is divided evenly, so that the last interval is not a sliver. */
        double length = remaining / fmax(1, ceil(remaining / evolution->next_interval));
        bool accepted;
        ttc_status status = try_interval(evolution, length, &accepted);
        if (status)
            return status;
        if (accepted)
            remaining -= length;
    }
    return TTC_OK;
}

ttc_status ttmi_evolution_shares(const ttmi_evolution *evolution, const int8_t *states,
                                 double *shares)
{
    const ttmi_layout *layout = evolution->layout;
    double *marginals = malloc(TTMI_STATES * layout->nodes * sizeof *marginals);
    if (!marginals)
        return ttci_no_memory();
    ttc_status status = ttc_tt_marginals(evolution->train, NULL, marginals);
    if (status)
        goto out;
    const double *marginal = marginals;
    for (size_t k = 0; k < layout->nodes; k++) {
        const ttmi_mode *mode = &evolution->modes[k];
        size_t node = layout->node_at[k], stage = ttmi_stage_of(mode, states[node]);
        /* The error may put a marginal just outside [0, 1]. */
        shares[node] = stage < mode->size ? fmin(fmax(marginal[stage], 0), 1) : 0;
        marginal += mode->size;
    }
out:
    free(marginals);
    return status;
}

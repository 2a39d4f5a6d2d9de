/* The propagator, by scaling and squaring: a Taylor series over a short time, squared repeatedly.
 *
 * Truncation in the plain norm would keep the transitions in which nothing happens, and lose the
 * rest. So every flip of a node is weighted by the inverse of its usual probability. That makes all
 * usual entries about as large as each other. An entry that is still small, such as an infection
 * from outside where most come from neighbours, is read only if truncation cannot have swamped it.
 */
#include "solvers/tt/propagator.h"

#include "base/error.h"
#include "base/train_algebra.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { TAYLOR_TERMS = 9, MAX_SQUARINGS = 50, MAX_RANK = 96 };

/* The propagator's tolerance over the solver's. */
#define TOLERANCE_RATIO 0.1

/* The short time is such that the weighted generator, times it, has a norm below this. */
#define MAX_SERIES_NORM 0.25

/* Each later step of Horner's rule scales an error down, so each earlier step has a tolerance that
 * is looser by this factor, up to a limit. */
#define SERIES_LOOSENING 8.0
#define MAX_SERIES_TOLERANCE 1e-3

/* A product is truncated as it is formed, and then rounded. The first of these is not optimal, so
 * it has a tolerance that is tighter by a margin, and may reach a multiple of the limit on ranks.
 */
#define PRODUCT_MARGIN 8.0
#define MIN_BOND_TOLERANCE 1e-15
enum { PRODUCT_RANK_RATIO = 2 };

/* A squaring takes about this many seconds for each bond, times the fourth power of its rank. The
 * ranks rise by about RANK_GROWTH in each of the last few squarings. */
#define SECONDS_PER_BOND 4e-8
#define RANK_GROWTH 1.25
enum { GROWING_SQUARINGS = 3 };

/* An entry is trusted if the error that truncation can cause is below MAX_RELATIVE_ERROR of it, and
 * if the probabilities from its start state sum to 1 within MAX_TOTAL_ERROR_RATIO tolerances. */
#define MAX_RELATIVE_ERROR 1e-3
#define MAX_TOTAL_ERROR_RATIO 100.0

/* Adds one rank index's part of a core of the product a b. `pairs` holds the products of the two
 * cores' entries, as [a's state pair * a_rank][b's state pair * b_rank]. A node goes by b to an
 * intermediate state, and by a from there, so the weights of those two moves give way to that of
 * the whole. `block` is [state pair][a_rank * b_rank]. */
static void sum_over_intermediate(const double *weights, ttci_matrix pairs, ttci_matrix block)
{
    size_t a_rank = pairs.rows / TTMI_STATE_PAIRS, b_rank = pairs.columns / TTMI_STATE_PAIRS;
    for (int32_t to = 0; to < TTMI_SIS_STATES; to++)
        for (int32_t via = 0; via < TTMI_SIS_STATES; via++)
            for (int32_t from = 0; from < TTMI_SIS_STATES; from++) {
                size_t by_b = (size_t)ttmi_state_pair(from, via);
                size_t by_a = (size_t)ttmi_state_pair(via, to);
                size_t whole = (size_t)ttmi_state_pair(from, to);
                double factor = weights[whole] / (weights[by_b] * weights[by_a]);
                for (size_t i = 0; i < a_rank; i++)
                    for (size_t j = 0; j < b_rank; j++)
                        *ttci_entry(block, whole, i * b_rank + j) +=
                            factor * *ttci_entry(pairs, by_a * a_rank + i, by_b * b_rank + j);
            }
}

/* Core k of the product a b before truncation, as [the product's rank * state pairs][a's right rank
 * * b's]. `remainder` is what the truncation of the core before left over, as [the product's
 * rank][a's left rank * b's]. */
static ttci_matrix product_core(ttci_pool *pool, const double *weights, ttci_matrix remainder,
                                const ttc_tt *a, const ttc_tt *b, size_t k)
{
    size_t rank = remainder.rows;
    ttci_matrix a_core = ttci_core_wide(a, k), b_core = ttci_core_wide(b, k);
    ttci_matrix with_b =
        ttci_times(pool, ttci_view(remainder.data, rank * a_core.rows, b_core.rows), b_core);
    ttci_matrix pairs = ttci_zeros(pool, a_core.columns, b_core.columns);
    ttci_matrix core = ttci_zeros(pool, rank * TTMI_STATE_PAIRS, a->ranks[k + 1] * b->ranks[k + 1]);
    if (!core.data)
        return core;
    for (size_t r = 0; r < rank; r++) {
        ttci_matrix with_b_block =
            ttci_view(ttci_entry(with_b, r * a_core.rows, 0), a_core.rows, b_core.columns);
        ttci_matrix core_block =
            ttci_view(ttci_entry(core, r * TTMI_STATE_PAIRS, 0), TTMI_STATE_PAIRS, core.columns);
        memset(pairs.data, 0, pairs.rows * pairs.columns * sizeof *pairs.data);
        ttci_multiply_add(pairs, ttci_transpose(a_core), with_b_block);
        sum_over_intermediate(weights, pairs, core_block);
    }
    return core;
}

/* Makes core k of the product a truncated basis of `core`. `remainder` receives the coefficients of
 * `core` in that basis. The last core is kept whole. */
static ttc_status truncate_product_core(ttci_pool *pool, ttci_matrix core, double tolerance,
                                        size_t max_rank, ttc_tt *product, size_t k,
                                        ttci_matrix *remainder)
{
    size_t left_rank = core.rows / TTMI_STATE_PAIRS;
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

/* Forms the cores of a b from left to right, truncating each before the next, so that the full
 * ranks never arise. The factors must be orthogonalised. The product is divided by 2 to a power,
 * which is added to *exponent. */
static ttc_status form_product(const ttmi_propagator *propagator, const ttc_tt *a, const ttc_tt *b,
                               double tolerance, ttc_tt *product, int64_t *exponent)
{
    double bond_tolerance =
        fmax(tolerance / (PRODUCT_MARGIN * sqrt((double)a->dims)), MIN_BOND_TOLERANCE);
    size_t max_rank = PRODUCT_RANK_RATIO * propagator->max_rank;
    double one = 1;
    ttci_matrix remainder = ttci_view(&one, 1, 1);
    ttci_pool pool = {0}; /* holds the remainder */
    ttc_status status = TTC_OK;
    for (size_t k = 0; k < a->dims; k++) {
        ttci_pool previous = pool;
        pool = (ttci_pool){0};
        ttci_matrix core = product_core(&pool, propagator->weights, remainder, a, b, k);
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

/* product = a b, to a tolerance; a may be b. Both are orthogonalised in place. Unless it is b, a
 * stands for the same matrix afterwards, but b has lost its scale. */
static ttc_status multiply(const ttmi_propagator *propagator, ttc_tt *a, ttc_tt *b,
                           double tolerance, ttc_tt *product)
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
    status = form_product(propagator, a, b, tolerance, product, &exponent);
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
    if (ttci_tt_max_rank(product) > propagator->max_rank)
        return TTC_ERROR_LIMIT;
    return TTC_OK;
}

static void replace_train(ttmi_propagator *propagator, ttc_tt *tt)
{
    ttci_tt_destroy(propagator->train);
    propagator->train = tt;
}

/* train = factor * train, where the factor may be the propagator's train itself. */
static ttc_status multiply_train(ttmi_propagator *propagator, ttc_tt *factor, double tolerance)
{
    ttc_tt *product = ttci_tt_create_even(factor->dims, TTMI_STATE_PAIRS);
    if (!product)
        return ttci_no_memory();
    ttc_status status = multiply(propagator, factor, propagator->train, tolerance, product);
    replace_train(propagator, product);
    return status;
}

/* Multiplies each slice of each core by the weight of its state pair. */
static void apply_weights(ttc_tt *tt, const double weights[TTMI_STATE_PAIRS])
{
    for (size_t k = 0; k < tt->dims; k++)
        for (size_t i = 0; i < ttci_core_count(tt, k); i++)
            tt->cores[k][i] *= weights[i / tt->ranks[k + 1] % TTMI_STATE_PAIRS];
}

/* train = I + t A (I + t A / 2 (I + ...)), which is the Taylor series of exp(t A) by Horner's rule.
 */
static ttc_status sum_series(ttmi_propagator *propagator, ttc_tt *generator, const ttc_tt *identity,
                             double time, double tolerance)
{
    propagator->train = ttci_tt_copy(identity);
    if (!propagator->train)
        return ttci_no_memory();
    for (int term = TAYLOR_TERMS; term > 0; term--) {
        double term_tolerance = fmin(tolerance * pow(SERIES_LOOSENING, term), MAX_SERIES_TOLERANCE);
        ttc_status status = multiply_train(propagator, generator, term_tolerance);
        if (status)
            return status;
        ttc_tt *sum = ttci_tt_add(identity, time / term, propagator->train);
        if (!sum)
            return ttci_no_memory();
        replace_train(propagator, sum);
    }
    return ttci_tt_round(propagator->train, tolerance, SIZE_MAX);
}

/* Makes the propagator's train the weighted propagator over a short time. */
static ttc_status exponentiate(ttmi_propagator *propagator, double time, double tolerance)
{
    static const double diagonal[TTMI_STATE_PAIRS] = {[TTMI_S_TO_S] = 1, [TTMI_I_TO_I] = 1};
    ttc_tt *generator = ttmi_generator(propagator->layout, NULL, 0);
    if (!generator)
        return ttci_no_memory();
    ttc_status status;
    ttc_tt *identity = ttci_tt_constant(generator->dims, generator->sizes, 1);
    if (!identity) {
        status = ttci_no_memory();
        goto out;
    }
    apply_weights(identity, diagonal);
    apply_weights(generator, propagator->weights);
    status = sum_series(propagator, generator, identity, time, tolerance);
out:
    ttci_tt_destroy(generator);
    ttci_tt_destroy(identity);
    return status;
}

/* An estimate of the time of the last squaring, which dominates that of the others. */
static double remaining_seconds(const ttc_tt *tt, int later_squarings)
{
    double growth = pow(RANK_GROWTH, fmin(later_squarings, GROWING_SQUARINGS));
    double seconds = 0;
    for (size_t k = 1; k < tt->dims; k++)
        seconds += SECONDS_PER_BOND * pow((double)tt->ranks[k] * growth, 4);
    return seconds;
}

/* About the inverse of the probability of a flip at this rate within the gap. */
static double flip_weight(double rate, double gap) { return rate > 0 ? 1 + 1 / (rate * gap) : 1; }

/* The usual infection is taken to be from one infected neighbour, if there are any links. */
static void choose_weights(ttmi_propagator *propagator)
{
    const ttmi_layout *layout = propagator->layout;
    double contacts = layout->network->links > 0 ? 1 : 0;
    double infection = ttmi_transition_rate(layout->sis.infection, contacts);
    propagator->weights[TTMI_S_TO_S] = 1;
    propagator->weights[TTMI_I_TO_I] = 1;
    propagator->weights[TTMI_I_TO_S] =
        flip_weight(layout->sis.recovery.spontaneous, propagator->gap);
    propagator->weights[TTMI_S_TO_I] = flip_weight(infection, propagator->gap);
}

/* How often the gap must be halved to give the short time. The norm of the weighted generator times
 * the gap is taken as the sum of all the rates times the gap, and 1 for each node and link, which
 * is what the weights add. */
static int count_squarings(const ttmi_layout *layout, double gap)
{
    const ttmi_sis *sis = &layout->sis;
    double nodes = (double)layout->nodes, links = (double)layout->network->links;
    double total_rate = nodes * (sis->recovery.spontaneous + sis->infection.spontaneous) +
                        2 * links * sis->infection.per_contact;
    double norm = nodes + links + gap * total_rate;
    return (int)ceil(log2(norm / MAX_SERIES_NORM));
}

ttc_status ttmi_propagator_build(ttmi_propagator *propagator, const ttmi_layout *layout,
                                 const ttmi_settings *settings, double gap, double seconds)
{
    double tolerance = TOLERANCE_RATIO * settings->tolerance;
    *propagator = (ttmi_propagator){.layout = layout,
                                    .gap = gap,
                                    .tolerance = tolerance,
                                    .max_rank = ttci_min(MAX_RANK, settings->max_rank)};
    choose_weights(propagator);
    int squarings = count_squarings(layout, gap);
    if (squarings > MAX_SQUARINGS)
        return TTC_ERROR_LIMIT;

    /* A squaring doubles the error made before it, so each one still to come halves the tolerance.
     */
    ttc_status status =
        exponentiate(propagator, ldexp(gap, -squarings), ldexp(tolerance, -squarings));
    if (status)
        return status;
    for (int later = squarings; later-- > 0;) {
        if (remaining_seconds(propagator->train, later) > seconds)
            return TTC_ERROR_LIMIT;
        status = multiply_train(propagator, propagator->train, ldexp(tolerance, -later));
        if (status)
            return status;
    }
    /* No squaring is more accurate than the arithmetic, whose error is doubled likewise. */
    propagator->norm_error = tolerance + ldexp(DBL_EPSILON, squarings);
    return ttmi_sensitivity_init(&propagator->sensitivity, propagator->train);
}

void ttmi_propagator_free(ttmi_propagator *propagator)
{
    ttci_tt_destroy(propagator->train);
    ttmi_sensitivity_free(&propagator->sensitivity);
}

/* The logarithm of the total probability of the transitions from a state, which should be 0. It
 * shows whether the squarings have magnified errors by more than was allowed for. */
static double log_total_probability(const ttmi_propagator *propagator, const int8_t *from)
{
    const ttc_tt *train = propagator->train;
    const double *weights = propagator->weights;
    double row[MAX_RANK] = {1}, if_susceptible[MAX_RANK], if_infected[MAX_RANK];
    int64_t exponent = 0;
    for (size_t k = 0; k < train->dims; k++) {
        int8_t state = from[propagator->layout->node_at[k]];
        int32_t to_susceptible = ttmi_state_pair(state, TTCME_SUSCEPTIBLE);
        int32_t to_infected = ttmi_state_pair(state, TTCME_INFECTED);
        ttci_tt_step(train, k, to_susceptible, row, if_susceptible);
        ttci_tt_step(train, k, to_infected, row, if_infected);
        for (size_t i = 0; i < train->ranks[k + 1]; i++)
            row[i] =
                if_susceptible[i] / weights[to_susceptible] + if_infected[i] / weights[to_infected];
        exponent += ttci_normalise(row, train->ranks[k + 1]);
    }
    return ttci_scaled_log((ttci_scaled){.value = row[0], .exponent = exponent});
}

double ttmi_propagator_read(const ttmi_propagator *propagator, const int8_t *from, const int8_t *to,
                            int32_t *index)
{
    const ttmi_layout *layout = propagator->layout;
    double log_weight = 0;
    for (size_t k = 0; k < layout->nodes; k++) {
        size_t node = layout->node_at[k];
        index[k] = ttmi_state_pair(from[node], to[node]);
        if (from[node] != to[node])
            log_weight += log(propagator->weights[index[k]]);
    }
    double scratch[2 * TTMI_TT_MAX_NODES + 2 * MAX_RANK];
    ttci_scaled entry = ttci_tt_entry(propagator->train, index, scratch);
    if (!(entry.value > 0))
        return NAN;
    double log_entry = ttci_scaled_log(entry);
    double sensitivity =
        ttmi_relative_sensitivity(&propagator->sensitivity, layout, index, log_entry, scratch);
    if (!(sensitivity * propagator->norm_error < MAX_RELATIVE_ERROR))
        return NAN;
    if (!(fabs(log_total_probability(propagator, from)) <
          MAX_TOTAL_ERROR_RATIO * propagator->tolerance))
        return NAN;
    return fmin(log_entry - log_weight, 0);
}

/* The propagator, by scaling and squaring: a Taylor series over a short time, squared repeatedly.
 *
 * Truncation in the plain norm would keep the transitions in which nothing happens, and lose the
 * rest. So every move of a node is weighted by the inverse of its usual probability. That makes all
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

/* With two states, a squaring takes about this many seconds for each bond, times the fourth power
 * of its rank. The ranks rise by about RANK_GROWTH in each of the last few squarings. */
#define SECONDS_PER_BOND 4e-8
#define RANK_GROWTH 1.25
enum { GROWING_SQUARINGS = 3 };

/* With larger weights, the product of two could overflow. */
#define MAX_WEIGHT 1e150

/* An entry is trusted if the error that truncation can cause is below MAX_RELATIVE_ERROR of it, and
 * if the probabilities from its start state sum to 1 within MAX_TOTAL_ERROR_RATIO tolerances. */
#define MAX_RELATIVE_ERROR 1e-3
#define MAX_TOTAL_ERROR_RATIO 100.0

static void replace_train(ttmi_propagator *propagator, ttc_tt *tt)
{
    ttci_tt_destroy(propagator->train);
    propagator->train = tt;
}

/* train = factor * train, where the factor may be the propagator's train itself. */
static ttc_status multiply_train(ttmi_propagator *propagator, ttc_tt *factor, double tolerance)
{
    ttc_tt *product = ttci_tt_create(factor->dims, factor->sizes);
    if (!product)
        return ttci_no_memory();
    ttc_status status =
        ttmi_multiply(&propagator->form, factor, propagator->train, tolerance, product);
    replace_train(propagator, product);
    return status;
}

/* Multiplies each slice of each core by the weight of its pair of stages. */
static void apply_weights(ttc_tt *tt, const ttmi_pair_weights *weights)
{
    for (size_t k = 0; k < tt->dims; k++)
        for (size_t i = 0; i < ttci_core_count(tt, k); i++)
            tt->cores[k][i] *= weights[k].of_pair[i / tt->ranks[k + 1] % (size_t)tt->sizes[k]];
}

/* The identity matrix, of the generator's sizes. NULL if memory ran out. */
static ttc_tt *identity_like(const ttc_tt *generator, size_t stages)
{
    ttc_tt *identity = ttci_tt_constant(generator->dims, generator->sizes, 1);
    if (!identity)
        return NULL;
    for (size_t k = 0; k < identity->dims; k++)
        for (size_t from = 0; from < stages; from++)
            for (size_t to = 0; to < stages; to++)
                identity->cores[k][ttmi_stage_pair(stages, from, to)] = from == to;
    return identity;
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
    ttc_tt *generator = ttmi_generator(propagator->layout, propagator->modes, 0);
    if (!generator)
        return ttci_no_memory();
    ttc_status status;
    ttc_tt *identity = identity_like(generator, propagator->form.stages);
    if (!identity) {
        status = ttci_no_memory();
        goto out;
    }
    apply_weights(generator, propagator->form.weights);
    status = sum_series(propagator, generator, identity, time, tolerance);
out:
    ttci_tt_destroy(generator);
    ttci_tt_destroy(identity);
    return status;
}

double ttmi_product_work(const ttmi_layout *layout)
{
    return pow((double)layout->table->count / 2, 3);
}

/* An estimate of the time of the last squaring, which dominates that of the others. */
static double remaining_seconds(const ttmi_propagator *propagator, int later_squarings)
{
    const ttc_tt *tt = propagator->train;
    double growth = pow(RANK_GROWTH, fmin(later_squarings, GROWING_SQUARINGS));
    double seconds = 0;
    for (size_t k = 1; k < tt->dims; k++)
        seconds += SECONDS_PER_BOND * pow((double)tt->ranks[k] * growth, 4);
    return seconds * ttmi_product_work(propagator->layout);
}

/* About the inverse of the probability of a move at this rate within the gap. */
static double move_weight(double rate, double gap) { return rate > 0 ? 1 + 1 / (rate * gap) : 1; }

/* The weight of a pair of stages is the product of those of the moves that lead from one to the
 * other. So no detour has a lower weight, and no product magnifies an entry. */
static ttc_status choose_weights(ttmi_propagator *propagator, size_t k)
{
    const ttmi_mode *mode = &propagator->modes[k];
    double *weights = propagator->form.weights[k].of_pair;
    for (size_t from = 0; from < mode->size; from++) {
        double weight = 1;
        for (size_t moves = 0; moves < mode->size; moves++) {
            if (weight > MAX_WEIGHT)
                return TTC_ERROR_LIMIT;
            size_t to = (from + moves) % mode->size;
            weights[ttmi_stage_pair(mode->size, from, to)] = weight;
            double rate = ttmi_usual_rate(propagator->layout, NULL, k, mode->states[to]);
            weight *= move_weight(rate, propagator->gap);
        }
    }
    return TTC_OK;
}

static ttc_status choose_modes_and_weights(ttmi_propagator *propagator)
{
    const ttmi_layout *layout = propagator->layout;
    ttci_pool *pool = &propagator->pool;
    propagator->modes = ttci_take(pool, layout->nodes, sizeof *propagator->modes);
    propagator->form.weights = ttci_take(pool, layout->nodes, sizeof *propagator->form.weights);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t k = 0; k < layout->nodes; k++) {
        propagator->modes[k] = ttmi_whole_mode(layout->table, TTCME_SUSCEPTIBLE);
        ttc_status status = choose_weights(propagator, k);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* How often the gap must be halved to give the short time, or MAX_SQUARINGS + 1 if that is less.
 * The norm of the weighted generator times the gap is taken as the sum of all the rates times the
 * gap, and 1 for each node and link, which is what the weights add. */
static int count_squarings(const ttmi_layout *layout, double gap)
{
    double norm = (double)(layout->nodes + layout->network->links);
    for (size_t k = 0; k < layout->nodes; k++)
        norm += gap * ttmi_total_rate(layout, k);
    return (int)fmin(ceil(log2(norm / MAX_SERIES_NORM)), MAX_SQUARINGS + 1);
}

ttc_status ttmi_propagator_build(ttmi_propagator *propagator, const ttmi_layout *layout,
                                 const ttmi_settings *settings, double gap, double seconds)
{
    double tolerance = TOLERANCE_RATIO * settings->tolerance;
    *propagator = (ttmi_propagator){.layout = layout,
                                    .gap = gap,
                                    .tolerance = tolerance,
                                    .form = {.stages = layout->table->count,
                                             .max_rank = ttci_min(MAX_RANK, settings->max_rank)}};
    ttc_status status = choose_modes_and_weights(propagator);
    if (status)
        return status;
    int squarings = count_squarings(layout, gap);
    if (squarings > MAX_SQUARINGS)
        return TTC_ERROR_LIMIT;

    /* A squaring doubles the error made before it, so each one still to come halves the tolerance.
     */
    status = exponentiate(propagator, ldexp(gap, -squarings), ldexp(tolerance, -squarings));
    if (status)
        return status;
    for (int later = squarings; later-- > 0;) {
        if (remaining_seconds(propagator, later) > seconds)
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
    ttci_pool_free(&propagator->pool);
}

/* The logarithm of the total probability of the transitions from a state, which should be 0. It
 * shows whether the squarings have magnified errors by more than was allowed for. */
static double log_total_probability(const ttmi_propagator *propagator, const int8_t *from)
{
    const ttc_tt *train = propagator->train;
    double row[MAX_RANK] = {1}, term[MAX_RANK];
    int64_t exponent = 0;
    for (size_t k = 0; k < train->dims; k++) {
        const ttmi_mode *mode = &propagator->modes[k];
        size_t start = ttmi_stage_of(mode, from[propagator->layout->node_at[k]]);
        double sum[MAX_RANK] = {0};
        for (size_t end = 0; end < mode->size; end++) {
            size_t pair = ttmi_stage_pair(mode->size, start, end);
            ttci_tt_step(train, k, (int32_t)pair, row, term);
            for (size_t i = 0; i < train->ranks[k + 1]; i++)
                sum[i] += term[i] / propagator->form.weights[k].of_pair[pair];
        }
        memcpy(row, sum, train->ranks[k + 1] * sizeof *row);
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
        const ttmi_mode *mode = &propagator->modes[k];
        size_t pair = ttmi_stage_pair(mode->size, ttmi_stage_of(mode, from[node]),
                                      ttmi_stage_of(mode, to[node]));
        index[k] = (int32_t)pair;
        if (from[node] != to[node])
            log_weight += log(propagator->form.weights[k].of_pair[pair]);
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

/* Uniformisation over all states, with repeated squaring for very long gaps.
 *
 * A span is the time in which the chain makes SPAN_JUMPS jumps on average. A gap is cut into whole
 * spans and a remainder, so that no Poisson weight underflows. The spans are taken one by one until
 * the distribution is stationary. Where that would cost more, on a small network, they are taken by
 * the matrices for 1, 2, 4, ... spans.
 */
#include "solvers/exact/propagate.h"

#include "base/error.h"
#include "solvers/exact/general.h"

#include <math.h>
#include <string.h>

enum {
    SPAN_JUMPS = 256,
    SPAN_TERMS = 420,           /* about the length of the series for one span */
    MAX_DENSE_STATES = 512,     /* the largest chain whose powers are stored */
    MIN_WEIGHT_EXPONENT = -900, /* a Poisson weight is held at 2 to this power, or more */
};

/* Where a series ends. Errors add up over spans, so each span is summed to rounding. */
#define SPAN_TOLERANCE 1e-17
#define REMAINDER_TOLERANCE (TTMI_EXACT_TOLERANCE / 100)

/* A relative change, and an absolute one, that are only rounding. */
#define ROUNDING 1e-13
#define NEGLIGIBLE_MASS (TTMI_SMALLEST_MASS * 0x1p-40)

/* The most multiply-adds / 64 to spend on one gap: about a minute's worth. */
#define MAX_WORK 1e10

/* A mean number of jumps, fraction * 2^exponent. A rate times a gap may be too small for a double,
 * and yet give a probability that is in range. */
typedef struct {
    double fraction;
    int exponent;
} poisson_mean;

static const poisson_mean span_mean = {.fraction = SPAN_JUMPS};

static poisson_mean mean_over_gap(const ttmi_chain *chain, double gap)
{
    int rate_exponent, gap_exponent;
    double fraction = frexp(chain->rate, &rate_exponent) * frexp(gap, &gap_exponent);
    return (poisson_mean){.fraction = fraction, .exponent = rate_exponent + gap_exponent};
}

/* Whether no entry of the term, times `scale`, exceeds that of the sum. */
static bool is_negligible(const double *term, double scale, const double *sum, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (scale * term[i] > sum[i] && term[i] > TTMI_SMALLEST_MASS)
            return false;
    return true;
}

static bool is_unchanged(const double *before, const double *after, size_t count, double tolerance)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(after[i] - before[i]) > tolerance * after[i] + NEGLIGIBLE_MASS)
            return false;
    return true;
}

/* The weight of term k, which is mean / k times that of the term before. Masses reach lower than
 * weights can, so a weight that nears underflow passes a power of two to the term. */
static double next_weight(double weight, poisson_mean mean, size_t k, double *term, size_t states)
{
    weight *= mean.fraction / (double)k;
    int shortfall = MIN_WEIGHT_EXPONENT - (ilogb(weight) + mean.exponent);
    if (shortfall <= 0)
        return ldexp(weight, mean.exponent);
    for (size_t state = 0; state < states; state++)
        term[state] = ldexp(term[state], -shortfall);
    return ldexp(weight, mean.exponent + shortfall);
}

/* out = in after a Poisson number of jumps. The series runs until its term is below the relative
 * tolerance in every entry. `in` and `out` may be the same array. */
static void sum_series(const ttmi_chain *chain, ttmi_workspace *space, poisson_mean mean,
                       double tolerance, const double *in, double *out)
{
    memcpy(space->term, in, chain->states * sizeof *in);
    memset(out, 0, chain->states * sizeof *out);
    ttmi_visit_all_tiles(space, chain);
    double mean_jumps = ldexp(mean.fraction, mean.exponent);
    double weight = exp(-mean_jumps); /* weight * term is the part with k - 1 jumps */
    for (size_t k = 1;; k++) {
        chain->kernel->add(out, weight, space->term, chain->states);
        bool in_tail = (double)k > mean_jumps && weight <= tolerance;
        if (in_tail && is_negligible(space->term, weight / tolerance, out, chain->states))
            return;
        ttmi_jump(space, chain);
        weight = next_weight(weight, mean, k, space->term, chain->states);
    }
}

/* out = matrix * in, scaled back to the total TTMI_MASS. */
static void apply_matrix(const ttmi_chain *chain, const double *matrix, const double *in,
                         double *out)
{
    memset(out, 0, chain->states * sizeof *out);
    for (size_t state = 0; state < chain->states; state++)
        if (in[state] > 0)
            chain->kernel->add(out, in[state], matrix + state * chain->states, chain->states);
    ttmi_normalise(out, chain->states);
}

static ttc_status gap_too_long(double jumps)
{
    return ttci_fail(
        TTC_ERROR_LIMIT,
        "a gap of %.3g times the fastest change is too long for the exact solver on "
        "this network; check the units of the times and rates, or split the series there",
        jumps);
}

ttc_status ttmi_transition_underflow(double gap)
{
    return ttci_fail(TTC_ERROR_NUMERIC,
                     "a transition over a gap of %g has a probability below 1e-440, which is out "
                     "of range; check the rates and the units of the times",
                     gap);
}

ttc_status ttmi_snapshot_underflow(void)
{
    return ttci_fail(TTC_ERROR_NUMERIC, "a snapshot has a probability below 1e-440, which is out "
                                        "of range; check the rates and the units of the times");
}

ttc_status ttmi_exact_reserve(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              const ttmi_kernel *kernel, size_t most_states)
{
    *propagator = (ttmi_exact_propagator){0};
    ttmi_general_chain_init(&propagator->chain, kernel, most_states, &propagator->pool);
    ttmi_workspace_init(space, &propagator->chain, &propagator->pool);
    return propagator->pool.failed ? ttci_no_memory() : TTC_OK;
}

static void drop_powers(ttmi_exact_propagator *propagator)
{
    ttci_pool_free(&propagator->power_pool);
    propagator->power_pool = (ttci_pool){0};
    propagator->power_count = 0;
}

ttc_status ttmi_exact_set(ttmi_exact_propagator *propagator, const ttmi_box *box,
                          const ttcme_network *network, const ttmi_node_rates *rates)
{
    drop_powers(propagator);
    return ttmi_general_chain_fill(&propagator->chain, box, network, rates);
}

ttc_status ttmi_exact_open_box(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                               const ttmi_system *system, const ttmi_kernel *kernel,
                               const ttmi_box *box)
{
    ttc_status status = ttmi_exact_reserve(propagator, space, kernel, box->states);
    if (status)
        return status;
    ttmi_node_rates *rates = ttci_take(&propagator->pool, box->nodes, sizeof *rates);
    if (!rates)
        return ttci_no_memory();
    ttmi_rates_of_nodes(system->model, box->nodes, system->covariates, NULL, rates);
    return ttmi_exact_set(propagator, box, system->network, rates);
}

static ttc_status open_all_states(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                  const ttmi_system *system, const ttmi_kernel *kernel,
                                  bool reorder)
{
    if (!ttmi_has_plain_chain(system)) {
        ttmi_box box;
        ttmi_whole_box(&box, ttmi_table_of(system->model->compartments), system->network->nodes);
        return ttmi_exact_open_box(propagator, space, system, kernel, &box);
    }
    *propagator = (ttmi_exact_propagator){0};
    ttc_status status =
        ttmi_plain_chain_init(&propagator->chain, system, kernel, reorder, &propagator->pool);
    if (status)
        return status;
    ttmi_workspace_init(space, &propagator->chain, &propagator->pool);
    return propagator->pool.failed ? ttci_no_memory() : TTC_OK;
}

ttc_status ttmi_exact_open(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                           const ttmi_system *system, const ttmi_kernel *kernel)
{
    return open_all_states(propagator, space, system, kernel, false);
}

ttc_status ttmi_exact_open_reordered(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                     const ttmi_system *system, const ttmi_kernel *kernel)
{
    return open_all_states(propagator, space, system, kernel, true);
}

void ttmi_exact_propagator_free(ttmi_exact_propagator *propagator)
{
    drop_powers(propagator);
    ttci_pool_free(&propagator->pool);
}

/* Compares the two ways over the spans, in multiply-adds for each state. */
static bool powers_save_time(const ttmi_chain *chain, double spans, size_t uses)
{
    if (chain->box.states > MAX_DENSE_STATES || spans < 2)
        return false;
    double states = (double)chain->states;
    double one_span = SPAN_TERMS * (double)ttci_max(chain->box.axis_count, TTMI_LOW_NODES);
    double span_by_span = (double)uses * spans * one_span;
    double by_squaring = states * (one_span + log2(spans) * states);
    return span_by_span >= by_squaring;
}

/* Fills a zeroed matrix with the transitions over one span. */
static void fill_span_matrix(const ttmi_chain *chain, ttmi_workspace *space, double *matrix)
{
    for (size_t state = 0; state < chain->states; state++) {
        double *column = matrix + state * chain->states;
        column[state] = TTMI_MASS;
        sum_series(chain, space, span_mean, SPAN_TOLERANCE, column, column);
    }
}

static void square_matrix(const ttmi_chain *chain, const double *matrix, double *square)
{
    for (size_t state = 0; state < chain->states; state++)
        apply_matrix(chain, matrix, matrix + state * chain->states, square + state * chain->states);
}

ttc_status ttmi_exact_prepare(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              double longest_gap, size_t uses)
{
    const ttmi_chain *chain = &propagator->chain;
    double jumps = chain->rate * longest_gap;
    double spans = floor(jumps / SPAN_JUMPS);
    drop_powers(propagator);
    if (!powers_save_time(chain, spans, uses))
        return TTC_OK;
    size_t entries = chain->states * chain->states;
    const double *previous = NULL;
    while (ldexp(1, (int)propagator->power_count) <= spans) {
        if (propagator->power_count == TTMI_MAX_POWERS)
            return gap_too_long(jumps);
        double *power = ttci_take(&propagator->power_pool, entries, sizeof *power);
        if (!power)
            return ttci_no_memory();
        if (previous)
            square_matrix(chain, previous, power);
        else
            fill_span_matrix(chain, space, power);
        propagator->powers[propagator->power_count++] = power;
        if (previous && is_unchanged(previous, power, entries, ROUNDING))
            break; /* every higher power would be the same */
        previous = power;
    }
    return TTC_OK;
}

/* Applies the power for each binary digit of `spans`. The last power stands for all higher ones. */
static void advance_by_powers(const ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              double spans)
{
    for (size_t i = 0; i < propagator->power_count && spans > 0; i++) {
        if (fmod(spans, 2) == 1 || i + 1 == propagator->power_count) {
            apply_matrix(&propagator->chain, propagator->powers[i], space->distribution,
                         space->next_distribution);
            ttmi_swap_distributions(space);
        }
        spans = floor(spans / 2);
    }
}

/* False if that takes too much work. */
static bool advance_span_by_span(const ttmi_chain *chain, ttmi_workspace *space, double spans)
{
    uint64_t work_before = space->work;
    for (uint64_t done = 0; (double)done < spans; done++) {
        if ((double)(space->work - work_before) > MAX_WORK)
            return false;
        sum_series(chain, space, span_mean, SPAN_TOLERANCE, space->distribution,
                   space->next_distribution);
        ttmi_normalise(space->next_distribution, chain->states);
        ttmi_swap_distributions(space);

        /* A bound on the relative change of every entry holds for all later spans too, so together
         * they would change no entry by more than the tolerance. */
        double tolerance = fmax(ROUNDING, TTMI_EXACT_TOLERANCE / spans);
        if (is_unchanged(space->next_distribution, space->distribution, chain->states, tolerance))
            break;
    }
    return true;
}

bool ttmi_exact_settle(const ttmi_chain *chain, ttmi_workspace *space)
{
    return advance_span_by_span(chain, space, INFINITY);
}

ttc_status ttmi_exact_propagate(const ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                double gap)
{
    const ttmi_chain *chain = &propagator->chain;
    double jumps = chain->rate * gap;
    double spans = floor(jumps / SPAN_JUMPS);
    poisson_mean remainder = {.fraction = jumps - spans * SPAN_JUMPS};
    if (spans == 0)
        remainder = mean_over_gap(chain, gap);
    if (remainder.fraction > 0)
        sum_series(chain, space, remainder, REMAINDER_TOLERANCE, space->distribution,
                   space->distribution);
    if (propagator->power_count == 0)
        return advance_span_by_span(chain, space, spans) ? TTC_OK : gap_too_long(jumps);
    advance_by_powers(propagator, space, spans);
    return TTC_OK;
}

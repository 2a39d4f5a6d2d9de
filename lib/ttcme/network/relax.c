/* Link weights by coordinate ascent. Over an interval, node n is taken for a two-state chain that
 * is infected at the constant rate
 *
 *     a = spontaneous + per_contact * (the sum over m of w_mn z_m),
 *
 * where w_mn is a weight, and the exposure z_m is the mean of node m's states at the two ends.
 *
 * The log-likelihood is the sum of log a over the infections seen, and a remainder that is nearly
 * linear in a. Each round linearises the remainder, and then maximises over one weight at a time,
 * which touches only the infections of its two nodes.
 */
#include "network/relax.h"

#include "base/dense.h"
#include "base/error.h"
#include "posterior/links.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ROUNDS = 12,
    MAX_SWEEPS = 40,       /* in a round */
    FULL_SWEEP_PERIOD = 8, /* the sweeps in between pass over the weights that are 0 */
    BLOCK_INTERVALS = 256  /* linearised in one matrix product */
};

/* The weights have converged when none changes by more than this. */
#define TOLERANCE 2e-3

/* The weights start equal, and sum to about this at each node. */
#define FIRST_DEGREE 2.0

/* Above SMALL_WEIGHT, a step divides a weight by at most MAX_SHRINKAGE. */
#define SMALL_WEIGHT 0.02
#define MAX_SHRINKAGE 4.0

/* Weights with no bound may always grow this far in a round. */
#define MIN_WEIGHT_LIMIT 0.5

/* So that log a is finite, the spontaneous rate is at least this share of the other rates, and is
 * positive even if they are 0. */
#define MIN_SPONTANEOUS_SHARE 1e-6
#define MIN_SPONTANEOUS_RATE 1e-100

/* With fewer events expected in an interval, a slope cancels badly and its limit is used. */
#define FEW_EVENTS 1e-6

/* Keeps a divisor above 0. */
#define TINY 1e-300

/* The intervals in which one node was seen to be infected. */
typedef struct {
    size_t count;
    uint8_t *exposures; /* [nodes][count]: twice z, which is a whole number */
    double *rates;      /* [count]: a */
    double *inverses;   /* [count]: 1 / a */
} infection_list;

typedef struct {
    ttci_pool pool;
    const ttmi_group *group;
    const double *log_odds; /* [pairs] */
    ttmi_sis sis;
    bool bounded;
    infection_list *infections; /* [nodes] */
    ttci_matrix weights;        /* [m][n]: symmetric */
    ttci_matrix slopes;         /* [m][n]: of node n's remainder, in per_contact * w_mn */

    /* [BLOCK_INTERVALS][nodes]: scratch space for linearising. */
    ttci_matrix block_exposures, block_slopes;
} relaxation;

/* Here and below, `from` is a snapshot that the next one follows in memory. */
static bool is_infection(const int8_t *from, size_t nodes, size_t node)
{
    return from[node] == TTCME_SUSCEPTIBLE && from[nodes + node] == TTCME_INFECTED;
}

/* Twice z. A missing state is taken from the other end of the interval. */
static uint8_t doubled_exposure(const int8_t *from, size_t nodes, size_t node)
{
    int8_t before = from[node];
    int8_t after = from[nodes + node];
    if (before >= 0 && after >= 0)
        return (uint8_t)(before + after);
    return before == TTCME_INFECTED || after == TTCME_INFECTED ? 2 : 0;
}

/* Counts a node's infections. Unless `list` is NULL, it also writes their exposures there. */
static size_t find_infections(const ttmi_group *group, size_t node, infection_list *list)
{
    size_t nodes = group->nodes;
    size_t count = 0;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i + 1 < series->length; i++) {
            const int8_t *from = series->states + i * nodes;
            if (!is_infection(from, nodes, node))
                continue;
            for (size_t m = 0; list && m < nodes; m++)
                list->exposures[m * list->count + count] = doubled_exposure(from, nodes, m);
            count++;
        }
    }
    return count;
}

/* Lists a node's infections, with the rates that they have while all the weights are 0. */
static ttc_status list_infections(relaxation *relax, size_t node)
{
    infection_list *list = &relax->infections[node];
    list->count = find_infections(relax->group, node, NULL);
    list->exposures = ttci_take(&relax->pool, list->count, relax->group->nodes);
    list->rates = ttci_take(&relax->pool, list->count, sizeof *list->rates);
    list->inverses = ttci_take(&relax->pool, list->count, sizeof *list->inverses);
    if (relax->pool.failed)
        return ttci_no_memory();
    find_infections(relax->group, node, list);
    for (size_t i = 0; i < list->count; i++) {
        list->rates[i] = relax->sis.infection.spontaneous;
        list->inverses[i] = 1 / list->rates[i];
    }
    return TTC_OK;
}

/* The derivative of one node's log-probability in its rate of infection a, less 1 / a if it is
 * infected in the interval. */
static double remainder_slope(double infection, double recovery, double gap, int8_t from, int8_t to)
{
    if (from < 0 || to < 0)
        return 0;
    double total = infection + recovery;
    double decay = fmax(exp(-total * gap), TINY);
    if (from != to)
        return total * gap < FEW_EVENTS ? -gap / 2 : gap * decay / (1 - decay) - 1 / total;
    if (from == TTCME_INFECTED)
        return (1 - recovery * gap * decay) / (infection + recovery * decay) - 1 / total;
    return decay * (1 - infection * gap) / (recovery + infection * decay) - 1 / total;
}

/* Adds to the slopes the part of `count` intervals of a series, from number `first`. */
static void linearise_block(relaxation *relax, const ttmi_series *series, size_t first,
                            size_t count)
{
    size_t nodes = relax->group->nodes;
    const int8_t *states = series->states + first * nodes;
    const double *times = series->times + first;
    ttci_matrix exposures = relax->block_exposures;
    ttci_matrix slopes = relax->block_slopes;
    exposures.rows = slopes.rows = count;
    for (size_t i = 0; i < count; i++)
        for (size_t m = 0; m < nodes; m++)
            *ttci_entry(exposures, i, m) = doubled_exposure(states + i * nodes, nodes, m) / 2.0;

    /* Each entry first holds the node's weighted sum of exposures, and then its slope. */
    memset(slopes.data, 0, count * nodes * sizeof *slopes.data);
    ttci_multiply_add(slopes, exposures, relax->weights);
    for (size_t i = 0; i < count; i++) {
        const int8_t *from = states + i * nodes;
        for (size_t n = 0; n < nodes; n++) {
            double *entry = ttci_entry(slopes, i, n);
            double infection = ttmi_transition_rate(relax->sis.infection, *entry);
            *entry = remainder_slope(infection, relax->sis.recovery.spontaneous,
                                     times[i + 1] - times[i], from[n], from[nodes + n]);
        }
    }
    ttci_multiply_add(relax->slopes, ttci_transpose(exposures), slopes);
}

static void linearise(relaxation *relax)
{
    const ttmi_group *group = relax->group;
    memset(relax->slopes.data, 0, group->nodes * group->nodes * sizeof *relax->slopes.data);
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t first = 0; first + 1 < series->length; first += BLOCK_INTERVALS)
            linearise_block(relax, series, first,
                            ttci_min(BLOCK_INTERVALS, series->length - 1 - first));
    }
}

/* Sets a pair's weight, and brings the rates of both its nodes' infections up to date. */
static void set_weight(relaxation *relax, const size_t ends[2], double weight)
{
    double old = *ttci_entry(relax->weights, ends[0], ends[1]);
    double change = relax->sis.infection.per_contact / 2 * (weight - old);
    double least = relax->sis.infection.spontaneous; /* rounding could take a rate below it */
    for (int end = 0; end < 2; end++) {
        size_t node = ends[end];
        size_t source = ends[1 - end];
        const infection_list *list = &relax->infections[node];
        size_t count = list->count;
        const uint8_t *restrict exposures = list->exposures + source * count;
        double *restrict rates = list->rates;
        double *restrict inverses = list->inverses;
        for (size_t i = 0; i < count; i++) {
            rates[i] += change * exposures[i];
            inverses[i] = 1 / (rates[i] > least ? rates[i] : least);
        }
        *ttci_entry(relax->weights, node, source) = weight;
    }
}

/* A pair's weight after a Newton step. That is damped on the way down, where log a steepens. */
static double newton_weight(const relaxation *relax, const size_t ends[2], double log_odds)
{
    double per_contact = relax->sis.infection.per_contact;
    double slope = log_odds;
    double curvature = TINY;
    for (int end = 0; end < 2; end++) {
        size_t node = ends[end];
        size_t source = ends[1 - end];
        const infection_list *list = &relax->infections[node];
        const uint8_t *exposures = list->exposures + source * list->count;
        double sum = 0;
        double squares = 0;
        for (size_t i = 0; i < list->count; i++) {
            double ratio = exposures[i] * list->inverses[i]; /* 2 z / a */
            sum += ratio;
            squares += ratio * ratio;
        }
        slope += per_contact * (sum / 2 + *ttci_entry(relax->slopes, source, node));
        curvature += per_contact * per_contact * squares / 4;
    }
    double weight = *ttci_entry(relax->weights, ends[0], ends[1]);
    double next = weight + slope / curvature;
    if (weight > SMALL_WEIGHT && next < weight / MAX_SHRINKAGE)
        return weight / MAX_SHRINKAGE;
    return fmax(next, 0);
}

/* Takes a step in each free weight, or unless `full`, in those above 0. Returns the largest. */
static double sweep(relaxation *relax, double limit, bool full)
{
    double largest = 0;
    for (size_t b = 1, pair = 0; b < relax->group->nodes; b++) {
        for (size_t a = 0; a < b; a++, pair++) {
            double old = *ttci_entry(relax->weights, a, b);
            if (!ttmi_is_free(relax->log_odds, pair) || (old == 0 && !full))
                continue;
            /* A prior in favour of a link would drive a weight that has no bound to infinity. */
            double log_odds = relax->log_odds[pair];
            if (!relax->bounded)
                log_odds = fmin(log_odds, 0);
            const size_t ends[2] = {a, b};
            double weight = fmin(newton_weight(relax, ends, log_odds), limit);
            if (weight != old)
                set_weight(relax, ends, weight);
            largest = fmax(largest, fabs(weight - old));
        }
    }
    return largest;
}

/* Weights with no bound at most double in a round, since the linearisation holds only nearby. */
static double weight_limit(const relaxation *relax)
{
    if (relax->bounded)
        return 1;
    size_t nodes = relax->group->nodes;
    return fmax(2 * ttci_largest_modulus(relax->weights.data, nodes * nodes), MIN_WEIGHT_LIMIT);
}

/* Returns the largest change of a weight in the first sweep, which is how far off they were. */
static double run_round(relaxation *relax)
{
    linearise(relax);
    double limit = weight_limit(relax);
    double first_change = sweep(relax, limit, true);
    double change = first_change;
    for (int i = 1; i < MAX_SWEEPS && change > TOLERANCE / 2; i++)
        change = sweep(relax, limit, i % FULL_SWEEP_PERIOD == 0);
    return first_change;
}

static ttc_status set_up(relaxation *relax)
{
    size_t nodes = relax->group->nodes;
    relax->weights = ttci_zeros(&relax->pool, nodes, nodes);
    relax->slopes = ttci_zeros(&relax->pool, nodes, nodes);
    relax->block_exposures = ttci_zeros(&relax->pool, BLOCK_INTERVALS, nodes);
    relax->block_slopes = ttci_zeros(&relax->pool, BLOCK_INTERVALS, nodes);
    relax->infections = ttci_take(&relax->pool, nodes, sizeof *relax->infections);
    if (relax->pool.failed)
        return ttci_no_memory();
    for (size_t node = 0; node < nodes; node++) {
        ttc_status status = list_infections(relax, node);
        if (status)
            return status;
    }
    for (size_t b = 1, pair = 0; b < nodes; b++) {
        for (size_t a = 0; a < b; a++, pair++) {
            double weight = FIRST_DEGREE / (double)nodes;
            if (!ttmi_is_free(relax->log_odds, pair))
                weight = relax->log_odds[pair] > 0;
            set_weight(relax, (size_t[]){a, b}, weight);
        }
    }
    return TTC_OK;
}

static ttmi_sis with_spontaneous_infection(ttmi_sis sis)
{
    double others = sis.infection.per_contact + sis.recovery.spontaneous;
    sis.infection.spontaneous =
        fmax(sis.infection.spontaneous, MIN_SPONTANEOUS_SHARE * others + MIN_SPONTANEOUS_RATE);
    return sis;
}

ttc_status ttmi_relax(const ttmi_group *group, const ttmi_model *model, const double *log_odds,
                      bool bounded, ttmi_progress *progress, double *weights)
{
    relaxation relax = {.group = group,
                        .log_odds = log_odds,
                        .sis = with_spontaneous_infection(ttmi_compile_sis(model)),
                        .bounded = bounded};
    ttc_status status = set_up(&relax);
    if (status)
        goto out;
    for (int round = 0; round < MAX_ROUNDS && ttmi_progress_continues(progress); round++)
        if (run_round(&relax) <= TOLERANCE)
            break;
    for (size_t b = 1, pair = 0; b < group->nodes; b++)
        for (size_t a = 0; a < b; a++, pair++)
            weights[pair] = *ttci_entry(relax.weights, a, b);
out:
    ttci_pool_free(&relax.pool);
    return status;
}

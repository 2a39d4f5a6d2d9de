/* Link weights by coordinate ascent. Under any model, node n is taken over an interval for a chain
 * of two states, S and not S, that is infected at the constant rate
 *
 *     a = susceptibility * pressure,  pressure = outside + (the sum over m of w_mn z_m).
 *
 * Here w_mn is a weight, and the exposure z_m is node m's infectivity times the share of the
 * interval for which it was infectious. That share, and who was infected, come from history.h.
 *
 * The log-likelihood is the sum of log a over the infections, and a remainder that is nearly linear
 * in a. Each round linearises the remainder, and then maximises over one weight at a time, which
 * touches only the infections of its two nodes.
 */
#include "network/relax.h"

#include "base/dense.h"
#include "base/error.h"
#include "network/history.h"
#include "network/two_states.h"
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

/* Keeps a divisor above 0. */
#define TINY 1e-300

/* The intervals in which one node may have been infected over a link. */
typedef struct {
    size_t count;
    uint8_t *exposures;    /* [nodes][count]: z, in the units of its source */
    double *chances;       /* [count]: that it was infected */
    double *pressures;     /* [count] */
    double *inverses;      /* [count]: 1 / pressure */
    double least_pressure; /* with no links; rounding could take a pressure below it */
} infection_list;

typedef struct {
    ttci_pool pool;
    const ttmi_group *group;
    const ttmi_model *model;
    const double *log_odds; /* [pairs] */
    bool bounded;
    ttmi_history history;
    double *units;              /* [nodes]: a node's greatest infectivity, over TTMI_PARTS */
    uint8_t *exposures;         /* [intervals][nodes]: z, in those units */
    infection_list *infections; /* [nodes] */
    ttci_matrix weights;        /* [m][n]: symmetric */
    ttci_matrix slopes;         /* [m][n]: of node n's remainder, in w_mn */

    /* Scratch space for linearising. */
    ttci_matrix block_exposures, block_slopes; /* [BLOCK_INTERVALS][nodes] */
    ttmi_two_states *chains;                   /* [nodes] */
} relaxation;

static void find_exposures(relaxation *relax, size_t node)
{
    const ttmi_history *history = &relax->history;
    double greatest = TINY;
    for (size_t i = 0; i < history->count; i++)
        greatest = fmax(greatest, history->intervals[i].rates[node].infectivity);
    relax->units[node] = greatest / TTMI_PARTS;
    for (size_t i = 0; i < history->count; i++) {
        const ttmi_interval *interval = &history->intervals[i];
        double infectivity = interval->rates[node].infectivity;
        double exposure = fmin(infectivity / greatest, 1) * interval->nodes[node].infectious;
        relax->exposures[i * relax->group->nodes + node] = (uint8_t)(exposure + 0.5);
    }
}

/* Counts a node's infections. Unless `list` is NULL, it also writes them there, with the pressures
 * that they have while all the weights are 0. */
static size_t find_infections(const relaxation *relax, size_t node, infection_list *list)
{
    size_t nodes = relax->group->nodes;
    size_t count = 0;
    for (size_t i = 0; i < relax->history.count; i++) {
        const ttmi_interval *interval = &relax->history.intervals[i];
        double chance = interval->nodes[node].chances[TTMI_INFECTION] / (double)TTMI_PARTS;
        if (chance == 0)
            continue;
        const ttmi_two_states chain = ttmi_two_states_of(relax->model, &interval->rates[node]);
        if (chain.infection.per_contact == 0)
            continue;
        if (list) {
            for (size_t m = 0; m < nodes; m++)
                list->exposures[m * list->count + count] = relax->exposures[i * nodes + m];
            list->chances[count] = chance;
            list->pressures[count] = chain.infection.spontaneous / chain.infection.per_contact;
        }
        count++;
    }
    return count;
}

static ttc_status list_infections(relaxation *relax, size_t node)
{
    infection_list *list = &relax->infections[node];
    list->count = find_infections(relax, node, NULL);
    list->exposures = ttci_take(&relax->pool, list->count, relax->group->nodes);
    list->chances = ttci_take(&relax->pool, list->count, sizeof *list->chances);
    list->pressures = ttci_take(&relax->pool, list->count, sizeof *list->pressures);
    list->inverses = ttci_take(&relax->pool, list->count, sizeof *list->inverses);
    if (relax->pool.failed)
        return ttci_no_memory();
    find_infections(relax, node, list);
    list->least_pressure = INFINITY;
    for (size_t i = 0; i < list->count; i++) {
        list->inverses[i] = 1 / list->pressures[i];
        list->least_pressure = fmin(list->least_pressure, list->pressures[i]);
    }
    return TTC_OK;
}

/* Adds to the slopes the part of `count` intervals, from number `first`. */
static void linearise_block(relaxation *relax, size_t first, size_t count)
{
    size_t nodes = relax->group->nodes;
    ttci_matrix exposures = relax->block_exposures;
    ttci_matrix slopes = relax->block_slopes;
    ttmi_two_states *chains = relax->chains;
    exposures.rows = slopes.rows = count;
    for (size_t i = 0; i < count; i++)
        for (size_t m = 0; m < nodes; m++)
            *ttci_entry(exposures, i, m) =
                relax->exposures[(first + i) * nodes + m] * relax->units[m];

    /* Each entry first holds the node's weighted sum of exposures, and then its slope in that. */
    memset(slopes.data, 0, count * nodes * sizeof *slopes.data);
    ttci_multiply_add(slopes, exposures, relax->weights);
    for (size_t i = 0; i < count; i++) {
        const ttmi_interval *interval = &relax->history.intervals[first + i];
        for (size_t n = 0; n < nodes; n++) {
            if (i == 0 || relax->group->rates_vary)
                chains[n] = ttmi_two_states_of(relax->model, &interval->rates[n]);
            double *entry = ttci_entry(slopes, i, n);
            *entry = ttmi_remainder_slope(&chains[n], *entry, interval->gap, &interval->nodes[n]);
        }
    }
    ttci_multiply_add(relax->slopes, ttci_transpose(exposures), slopes);
}

static void linearise(relaxation *relax)
{
    size_t nodes = relax->group->nodes;
    size_t count = relax->history.count;
    memset(relax->slopes.data, 0, nodes * nodes * sizeof *relax->slopes.data);
    for (size_t first = 0; first < count; first += BLOCK_INTERVALS)
        linearise_block(relax, first, ttci_min(BLOCK_INTERVALS, count - first));
}

/* Sets a pair's weight, and brings the pressures of both its nodes' infections up to date. */
static void set_weight(relaxation *relax, const size_t ends[2], double weight)
{
    double old = *ttci_entry(relax->weights, ends[0], ends[1]);
    for (int end = 0; end < 2; end++) {
        size_t node = ends[end];
        size_t source = ends[1 - end];
        const infection_list *list = &relax->infections[node];
        size_t count = list->count;
        double change = relax->units[source] * (weight - old);
        double least = list->least_pressure;
        const uint8_t *restrict exposures = list->exposures + source * count;
        double *restrict pressures = list->pressures;
        double *restrict inverses = list->inverses;
        for (size_t i = 0; i < count; i++) {
            pressures[i] += change * exposures[i];
            inverses[i] = 1 / (pressures[i] > least ? pressures[i] : least);
        }
        *ttci_entry(relax->weights, node, source) = weight;
    }
}

/* A pair's weight after a Newton step. That is damped on the way down, where log a steepens. */
static double newton_weight(const relaxation *relax, const size_t ends[2], double log_odds)
{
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
            double ratio = exposures[i] * list->inverses[i];
            double term = list->chances[i] * ratio;
            sum += term;
            squares += term * ratio;
        }
        double unit = relax->units[source];
        slope += unit * sum + *ttci_entry(relax->slopes, source, node);
        curvature += unit * unit * squares;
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
    ttc_status status =
        ttmi_estimate_history(relax->group, relax->model, &relax->pool, &relax->history);
    if (status)
        return status;
    relax->units = ttci_take(&relax->pool, nodes, sizeof *relax->units);
    relax->exposures = ttci_take(&relax->pool, relax->history.count, nodes);
    relax->weights = ttci_zeros(&relax->pool, nodes, nodes);
    relax->slopes = ttci_zeros(&relax->pool, nodes, nodes);
    relax->block_exposures = ttci_zeros(&relax->pool, BLOCK_INTERVALS, nodes);
    relax->block_slopes = ttci_zeros(&relax->pool, BLOCK_INTERVALS, nodes);
    relax->chains = ttci_take(&relax->pool, nodes, sizeof *relax->chains);
    relax->infections = ttci_take(&relax->pool, nodes, sizeof *relax->infections);
    if (relax->pool.failed)
        return ttci_no_memory();
    for (size_t node = 0; node < nodes; node++)
        find_exposures(relax, node);
    for (size_t node = 0; node < nodes; node++) {
        status = list_infections(relax, node);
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

ttc_status ttmi_relax(const ttmi_group *group, const ttmi_model *model, const double *log_odds,
                      bool bounded, ttmi_progress *progress, double *weights)
{
    relaxation relax = {.group = group, .model = model, .log_odds = log_odds, .bounded = bounded};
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

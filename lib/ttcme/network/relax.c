/* Link weights by coordinate ascent on the log-likelihood of pressures.h.
 *
 * Most weights are 0 and stay so. Each round finds the slopes in all of them, and makes active the
 * pairs that have weight and the few that most want some. It holds the remainder's slopes fixed,
 * and maximises over one active weight at a time, which touches only the infections of two nodes.
 *
 * The nodes are cut into blocks, and a tile has the pairs between two blocks. Stage s of a sweep
 * takes the tiles whose blocks sum to s, modulo their number. Those share no node, so threads can
 * take them in any order.
 */
#include "network/relax.h"

#include "base/dense.h"
#include "base/error.h"
#include "base/parallel.h"
#include "network/pressures.h"
#include "posterior/links.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_ROUNDS = 12,
    MAX_SWEEPS = 40,       /* in a round */
    FULL_SWEEP_PERIOD = 8, /* the sweeps in between pass over the weights that are 0 */
    NEW_PAIRS = 16,        /* that each node may make active in a round */
    NODES_PER_BLOCK = 128,
    EXPOSURES_PER_THREAD = 100000 /* in a stage; with fewer, a thread costs more than it saves */
};

/* The weights have converged when none changes by more than this. */
#define TOLERANCE 2e-3

/* With no weights to start from, each node shares this sum among NEW_PAIRS others. Whichever they
 * are, they give its pressure about the right size. */
#define FIRST_DEGREE 2.0

/* Above SMALL_WEIGHT, a step divides a weight by at most MAX_SHRINKAGE. */
#define SMALL_WEIGHT 0.02
#define MAX_SHRINKAGE 4.0

/* Weights with no bound may always grow this far in a round. */
#define MIN_WEIGHT_LIMIT 0.5

typedef struct {
    size_t number;
    size_t ends[2];
    double cost;      /* minus the slope of the remainder and the prior */
    size_t exposures; /* where in the tile's are those of each end's infections to the other end */
} active_pair;

typedef struct {
    active_pair *pairs;
    uint8_t *exposures;
    size_t count, capacity, exposure_count, exposure_capacity;
    double change; /* the largest of a weight in the last sweep */
} tile;

typedef struct {
    ttci_pool pool;
    ttmi_pressures pressures;
    size_t nodes, pairs, blocks;
    const double *log_odds; /* [pairs] */
    bool bounded;
    double *weights; /* [pairs] */
    double *bars;    /* [nodes]: the slope at which a node makes a pair active */
    tile *tiles;     /* [stage][lower block]: about half stay empty */

    /* Of the sweep that is under way. */
    double limit;
    size_t stage;
    bool full;
} relaxation;

/* The active set */

/* The slope of the log-posterior. A prior in favour of a link would drive a weight that has no
 * bound to infinity. */
static double pair_slope(const relaxation *relax, size_t a, size_t b)
{
    const double *slopes = relax->pressures.slopes;
    double log_odds = relax->log_odds[ttmi_pair_number(a, b)];
    if (!relax->bounded && log_odds > 0)
        log_odds = 0;
    return log_odds + slopes[a * relax->nodes + b] + slopes[b * relax->nodes + a];
}

static ttc_status set_bar(void *context, size_t worker, size_t node)
{
    (void)worker;
    const relaxation *relax = context;
    double steepest[NEW_PAIRS] = {0}; /* in increasing order */
    for (size_t other = 0; other < relax->nodes; other++) {
        if (other == node || relax->weights[ttmi_pair_number(node, other)] > 0)
            continue;
        double slope = pair_slope(relax, node, other);
        if (!(slope > steepest[0]))
            continue;
        size_t place = 0;
        for (; place + 1 < NEW_PAIRS && steepest[place + 1] < slope; place++)
            steepest[place] = steepest[place + 1];
        steepest[place] = slope;
    }
    relax->bars[node] = steepest[0];
    return TTC_OK;
}

static bool is_active(const relaxation *relax, size_t a, size_t b)
{
    size_t pair = ttmi_pair_number(a, b);
    if (!ttmi_is_free(relax->log_odds, pair))
        return false;
    double slope = pair_slope(relax, a, b);
    return relax->weights[pair] > 0 || slope >= relax->bars[a] || slope >= relax->bars[b];
}

static bool add_pair(const relaxation *relax, tile *own, size_t a, size_t b)
{
    const ttmi_pressures *pressures = &relax->pressures;
    size_t room = own->exposure_count + pressures->infections[a].count +
                  pressures->infections[b].count + 1; /* so that the array is never NULL */
    if (!ttci_reserve(&own->pairs, &own->capacity, own->count + 1, sizeof *own->pairs) ||
        !ttci_reserve(&own->exposures, &own->exposure_capacity, room, 1))
        return false;
    active_pair pair = {.number = ttmi_pair_number(a, b),
                        .ends = {a, b},
                        .cost = -pair_slope(relax, a, b),
                        .exposures = own->exposure_count};
    for (int end = 0; end < 2; end++) {
        const ttmi_infections list = pressures->infections[pair.ends[end]];
        size_t source = pair.ends[1 - end];
        const uint8_t *all = pressures->exposures + source * pressures->history.count;
        uint8_t *exposures = own->exposures + own->exposure_count;
        double sum = 0;
        for (size_t i = 0; i < list.count; i++) {
            exposures[i] = all[list.intervals[i]];
            sum += exposures[i] * list.chances[i] * list.inverses[i];
        }
        pair.cost += pressures->units[source] * sum;
        own->exposure_count += list.count;
    }
    own->pairs[own->count++] = pair;
    return true;
}

static size_t block_start(const relaxation *relax, size_t block)
{
    return block * relax->nodes / relax->blocks;
}

static ttc_status fill_tile(void *context, size_t worker, size_t number)
{
    (void)worker;
    const relaxation *relax = context;
    size_t lower = number % relax->blocks;
    size_t upper = (number / relax->blocks + relax->blocks - lower) % relax->blocks;
    size_t lower_start = block_start(relax, lower);
    size_t lower_end = block_start(relax, lower + 1);
    tile *own = &relax->tiles[number];
    own->count = own->exposure_count = 0;
    for (size_t b = block_start(relax, upper); b < block_start(relax, upper + 1); b++)
        for (size_t a = lower_start; a < ttci_min(b, lower_end); a++)
            if (is_active(relax, a, b) && !add_pair(relax, own, a, b))
                return ttci_no_memory();
    return TTC_OK;
}

/* Sweeps */

/* Sets a pair's weight, and brings the pressures of both its nodes' infections up to date. */
static void set_weight(const relaxation *relax, const active_pair *pair,
                       const uint8_t *restrict exposures, double weight)
{
    for (int end = 0; end < 2; end++) {
        const ttmi_infections *list = &relax->pressures.infections[pair->ends[end]];
        size_t count = list->count;
        double unit = relax->pressures.units[pair->ends[1 - end]];
        double change = unit * (weight - relax->weights[pair->number]);
        double least = list->least_pressure;
        double *restrict pressures = list->pressures;
        double *restrict inverses = list->inverses;
        for (size_t i = 0; i < count; i++) {
            pressures[i] += change * exposures[i];
            inverses[i] = 1 / (pressures[i] > least ? pressures[i] : least);
        }
        exposures += count;
    }
    relax->weights[pair->number] = weight;
}

/* A pair's weight after a step towards the point where the slope of its infections equals its cost.
 * It is Newton's step for 1 / slope, which is nearly linear even where a pressure is tiny. It can
 * overshoot only on the way down, so there it is damped. */
static double newton_weight(const relaxation *relax, const active_pair *pair,
                            const uint8_t *exposures)
{
    double slope = 0;
    double curvature = 0;
    for (int end = 0; end < 2; end++) {
        const ttmi_infections *list = &relax->pressures.infections[pair->ends[end]];
        double sums[TTMI_INFECTION_LANES] = {0};
        double squares[TTMI_INFECTION_LANES] = {0};
        for (size_t i = 0; i < list->count; i += TTMI_INFECTION_LANES) {
            for (size_t lane = 0; lane < TTMI_INFECTION_LANES; lane++) {
                double ratio = exposures[i + lane] * list->inverses[i + lane];
                double term = list->chances[i + lane] * ratio;
                sums[lane] += term;
                squares[lane] += term * ratio;
            }
        }
        double unit = relax->pressures.units[pair->ends[1 - end]];
        for (size_t lane = 0; lane < TTMI_INFECTION_LANES; lane++) {
            slope += unit * sums[lane];
            curvature += unit * unit * squares[lane];
        }
        exposures += list->count;
    }
    double weight = relax->weights[pair->number];
    if (pair->cost <= 0)
        return slope > pair->cost ? INFINITY : 0;
    double next = curvature > 0 ? weight + (slope / pair->cost - 1) * slope / curvature : 0;
    return fmax(next, weight > SMALL_WEIGHT ? weight / MAX_SHRINKAGE : 0);
}

static ttc_status sweep_tile(void *context, size_t worker, size_t lower)
{
    (void)worker;
    const relaxation *relax = context;
    tile *own = &relax->tiles[relax->stage * relax->blocks + lower];
    double change = 0;
    for (size_t i = 0; i < own->count; i++) {
        const active_pair *pair = &own->pairs[i];
        double old = relax->weights[pair->number];
        if (old == 0 && !relax->full)
            continue;
        const uint8_t *exposures = own->exposures + pair->exposures;
        double weight = fmin(newton_weight(relax, pair, exposures), relax->limit);
        if (weight != old)
            set_weight(relax, pair, exposures, weight);
        change = fmax(change, fabs(weight - old));
    }
    own->change = change;
    return TTC_OK;
}

/* A stage has about half as many tiles as there are blocks. */
static size_t sweep_threads(const relaxation *relax)
{
    size_t exposures = 0;
    for (size_t i = 0; i < relax->blocks * relax->blocks; i++)
        exposures += relax->tiles[i].exposure_count;
    size_t useful = ttci_min(relax->blocks / 2, exposures / relax->blocks / EXPOSURES_PER_THREAD);
    return ttci_max(ttci_min(relax->pressures.threads, useful), 1);
}

/* Takes a step in each active weight, or unless `full`, in those above 0. Finds the largest. */
static ttc_status sweep(relaxation *relax, bool full, double *change)
{
    size_t threads = sweep_threads(relax);
    relax->full = full;
    for (relax->stage = 0; relax->stage < relax->blocks; relax->stage++) {
        ttc_status status = ttci_parallel(threads, relax->blocks, sweep_tile, relax);
        if (status)
            return status;
    }
    *change = 0;
    for (size_t i = 0; i < relax->blocks * relax->blocks; i++)
        *change = fmax(*change, relax->tiles[i].change);
    return TTC_OK;
}

/* Rounds */

/* Weights with no bound at most double in a round, since the linearisation holds only nearby. */
static double weight_limit(const relaxation *relax)
{
    if (relax->bounded)
        return 1;
    return fmax(2 * ttci_largest_modulus(relax->weights, relax->pairs), MIN_WEIGHT_LIMIT);
}

/* `first_change` is the largest of a weight in the first sweep, which is how far off they were. */
static ttc_status run_round(relaxation *relax, ttmi_progress *progress, double *first_change)
{
    size_t threads = relax->pressures.threads;
    ttc_status status = ttmi_linearise(&relax->pressures, relax->weights);
    if (status)
        return status;
    status = ttci_parallel(threads, relax->nodes, set_bar, relax);
    if (status)
        return status;
    status = ttci_parallel(threads, relax->blocks * relax->blocks, fill_tile, relax);
    if (status)
        return status;
    relax->limit = weight_limit(relax);
    status = sweep(relax, true, first_change);
    double change = *first_change;
    for (int i = 1; !status && i < MAX_SWEEPS && change > TOLERANCE / 2; i++) {
        if (i % FULL_SWEEP_PERIOD == 0 && !ttmi_progress_continues(progress))
            break;
        status = sweep(relax, i % FULL_SWEEP_PERIOD == 0, &change);
    }
    return status;
}

static void set_first_weights(const relaxation *relax)
{
    bool given = ttci_largest_modulus(relax->weights, relax->pairs) > 0;
    double share = FIRST_DEGREE / (double)ttci_min(relax->nodes, NEW_PAIRS);
    for (size_t b = 1, pair = 0; b < relax->nodes; b++) {
        for (size_t a = 0; a < b; a++, pair++) {
            double *weight = &relax->weights[pair];
            if (!ttmi_is_free(relax->log_odds, pair))
                *weight = relax->log_odds[pair] > 0;
            else if (!given && ttci_min(b - a, relax->nodes - (b - a)) <= NEW_PAIRS / 2)
                *weight = share;
        }
    }
}

static ttc_status run_rounds(relaxation *relax, ttmi_progress *progress)
{
    set_first_weights(relax);
    double change = INFINITY;
    for (int round = 0; round < MAX_ROUNDS && change > TOLERANCE; round++) {
        if (!ttmi_progress_continues(progress))
            break;
        ttc_status status = run_round(relax, progress, &change);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* NOLINTBEGIN(readability-non-const-parameter): the weights are written through `relax` */
ttc_status ttmi_relax(const ttmi_likelihood *likelihood, size_t group, const double *log_odds,
                      bool bounded, ttmi_progress *progress, double *weights)
/* NOLINTEND(readability-non-const-parameter) */
{
    const ttmi_group *members = &likelihood->data->groups[group];
    size_t nodes = members->nodes;
    relaxation relax = {.nodes = nodes,
                        .pairs = nodes * (nodes - 1) / 2,
                        .blocks = 1 + nodes / NODES_PER_BLOCK,
                        .log_odds = log_odds,
                        .bounded = bounded,
                        .weights = weights};
    relax.bars = ttci_take(&relax.pool, nodes, sizeof *relax.bars);
    relax.tiles = ttci_take(&relax.pool, relax.blocks * relax.blocks, sizeof *relax.tiles);
    ttc_status status = relax.pool.failed ? ttci_no_memory() : TTC_OK;
    if (status)
        goto out;
    status = ttmi_pressures_init(&relax.pressures, members, &likelihood->model,
                                 likelihood->settings.threads, &relax.pool);
    if (status)
        goto out;
    status = run_rounds(&relax, progress);
out:
    for (size_t i = 0; relax.tiles && i < relax.blocks * relax.blocks; i++) {
        free(relax.tiles[i].pairs);
        free(relax.tiles[i].exposures);
    }
    ttci_pool_free(&relax.pool);
    return status;
}

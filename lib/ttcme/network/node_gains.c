/* Measuring a row of gains for all the added nodes at once. In each step a new neighbour raises the
 * node's exposure by 0, 1 or 2. So the gain is the dot product of the neighbour's signal with what
 * the first unit of exposure gains in each step, followed by what the second does. */
#include "network/node_gains.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/approx/approx.h"

#include <stdlib.h>

/* Stands for the log-probability of an impossible step, so that differences stay finite. */
#define IMPOSSIBLE (-1e6)

enum {
    PANELS_PER_REPORT = 64,     /* of progress, for each thread */
    MIN_THREADED_STEPS = 50000, /* of all the nodes together */
};

typedef struct {
    size_t node;
    size_t dropped;                        /* the node itself in the row of flips */
    const uint16_t *codes, *dropped_codes; /* [steps] */
    double *gains;                         /* [nodes] */
} row;

typedef struct {
    const ttmi_node_gains *gains;
    const row *rows;
    size_t count;
} batch;

static double step_value(const ttmi_terms *terms, unsigned code, size_t step)
{
    double value = ttmi_node_value(terms, code, step);
    return terms->counts[step] * (value > -INFINITY ? value : IMPOSSIBLE);
}

/* Fills in a row's column of the panel, and returns the gain of just dropping its neighbour. */
static double fill_column(const ttmi_terms *terms, const row *own, ttmi_panel_row *panel,
                          size_t column)
{
    size_t steps = terms->tally->step_count;
    double gain = 0;
    for (size_t step = 0; step < steps; step++) {
        unsigned code = own->codes[step];
        double before = step_value(terms, code, step);
        if (own->dropped != own->node)
            code -= TTMI_MOVES * ttmi_exposure_from(ttmi_code_move(own->dropped_codes[step]));
        double with_none = step_value(terms, code, step);
        double with_one = step_value(terms, code + TTMI_MOVES, step);
        panel[step].of[column] = with_one - with_none;
        panel[steps + step].of[column] = step_value(terms, code + 2 * TTMI_MOVES, step) - with_one;
        gain += with_none - before;
    }
    return gain;
}

/* A node's half of the prior of a link; NaN if the pair is not free. */
static double prior_share(const ttmi_posterior *posterior, size_t node, size_t other)
{
    if (node == other)
        return NAN;
    if (!posterior->has_prior)
        return 0;
    size_t pair = ttmi_pair_number(node, other);
    return ttmi_is_free(posterior->log_odds, pair) ? posterior->log_odds[pair] / 2 : NAN;
}

/* The flip that removes a link is entered by the row that drops it, which may be on another thread
 * than the row of flips. */
static ttc_status measure_panel(void *context, size_t worker, size_t number)
{
    const batch *job = context;
    const ttmi_node_gains *gains = job->gains;
    const ttmi_posterior *posterior = gains->posterior;
    const row *rows = job->rows + number * TTMI_PANEL_WIDTH;
    size_t width = ttci_min(TTMI_PANEL_WIDTH, job->count - number * TTMI_PANEL_WIDTH);
    size_t length = 2 * gains->terms->tally->step_count;
    ttmi_panel_row *panel = gains->panels + worker * length;
    ttmi_panel_row drops = {{0}};
    for (size_t i = 0; width < TTMI_PANEL_WIDTH && i < length; i++)
        panel[i] = drops;
    for (size_t column = 0; column < width; column++) {
        const row *own = &rows[column];
        drops.of[column] = fill_column(&gains->terms[worker], own, panel, column);
        if (own->dropped != own->node) {
            drops.of[column] -= prior_share(posterior, own->node, own->dropped);
            gains->rows[own->node][own->dropped] = drops.of[column];
        }
    }
    ttmi_sum_tails(panel, length);
    for (size_t added = 0; added < posterior->nodes; added++) {
        const ttmi_panel_row sums = ttmi_signal_products(&gains->signals[added], panel);
        for (size_t column = 0; column < width; column++) {
            const row *own = &rows[column];
            if (!ttmi_is_linked(posterior, own->node, added))
                own->gains[added] =
                    drops.of[column] + sums.of[column] + prior_share(posterior, own->node, added);
            else if (own->dropped != own->node)
                own->gains[added] = NAN;
        }
    }
    return TTC_OK;
}

/* Makes room for a node's rows, and appends them to a list. */
static ttc_status list_rows(const ttmi_node_gains *gains, size_t node, row *rows, size_t *count)
{
    const ttcme_network *network = gains->network;
    ttmi_session *session = gains->posterior->session;
    size_t degree = network->first[node + 1] - network->first[node];
    free(gains->rows[node]);
    gains->rows[node] = malloc((1 + degree) * network->nodes * sizeof **gains->rows);
    if (!gains->rows[node])
        return ttci_no_memory();
    for (size_t i = 0; i <= degree; i++) {
        size_t dropped = i == 0 ? node : (size_t)network->neighbours[network->first[node] + i - 1];
        rows[(*count)++] = (row){.node = node,
                                 .dropped = dropped,
                                 .codes = ttmi_session_codes(session, node),
                                 .dropped_codes = ttmi_session_codes(session, dropped),
                                 .gains = gains->rows[node] + i * network->nodes};
    }
    return TTC_OK;
}

/* `rows` has room for those of all the nodes. */
static ttc_status measure_nodes(ttmi_node_gains *gains, row *rows)
{
    size_t nodes = gains->network->nodes;
    size_t count = 0;
    for (size_t node = 0; node < nodes; node++) {
        ttc_status status = gains->current[node] ? TTC_OK : list_rows(gains, node, rows, &count);
        if (status)
            return status;
    }
    size_t batch_size = gains->threads * PANELS_PER_REPORT * TTMI_PANEL_WIDTH;
    for (size_t first = 0; first < count; first += batch_size) {
        if (!ttmi_posterior_continues(gains->posterior))
            return gains->posterior->status;
        batch job = {
            .gains = gains, .rows = rows + first, .count = ttci_min(batch_size, count - first)};
        ttc_status status =
            ttci_parallel(gains->threads, ttmi_panel_count(job.count), measure_panel, &job);
        if (status)
            return status;
    }
    for (size_t node = 0; node < nodes; node++)
        gains->current[node] = true;
    return TTC_OK;
}

ttc_status ttmi_node_gains_update(ttmi_node_gains *gains)
{
    const ttmi_posterior *posterior = gains->posterior;
    if (!ttmi_posterior_continues(posterior))
        return posterior->status;
    ttcme_network_destroy(gains->network);
    gains->network = NULL;
    ttc_status status = ttmi_network_of_bits(posterior->nodes, posterior->bits, &gains->network);
    if (status)
        return status;
    row *rows = malloc((posterior->nodes + 2 * gains->network->links) * sizeof *rows);
    status = rows ? measure_nodes(gains, rows) : ttci_no_memory();
    free(rows);
    return status;
}

ttc_status ttmi_node_gains_open(ttmi_node_gains *gains, ttmi_posterior *posterior)
{
    const ttmi_likelihood *likelihood = &posterior->likelihood;
    const ttmi_tally *tally = &likelihood->data->groups[posterior->group].tally;
    size_t nodes = posterior->nodes;
    size_t steps = tally->step_count;
    size_t threads = ttci_min(likelihood->settings.threads, ttmi_panel_count(nodes));
    *gains = (ttmi_node_gains){.posterior = posterior,
                               .threads = nodes * steps < MIN_THREADED_STEPS ? 1 : threads};
    ttci_pool *pool = &gains->pool;
    gains->rows = ttci_take(pool, nodes, sizeof *gains->rows);
    gains->current = ttci_take(pool, nodes, sizeof *gains->current);
    gains->signals = ttci_take(pool, nodes, sizeof *gains->signals);
    gains->terms = ttci_take(pool, gains->threads, sizeof *gains->terms);
    gains->panels = ttci_take(pool, gains->threads, 2 * steps * sizeof *gains->panels);
    uint8_t *values = ttci_take(pool, 2, steps);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t worker = 0; worker < gains->threads; worker++) {
        ttc_status status = ttmi_terms_init(&gains->terms[worker], &likelihood->model, tally, pool);
        if (status)
            return status;
    }
    for (size_t node = 0; node < nodes; node++) {
        const uint16_t *codes = ttmi_session_codes(posterior->session, node);
        for (size_t step = 0; step < steps; step++) {
            unsigned exposure = ttmi_exposure_from(ttmi_code_move(codes[step]));
            values[step] = exposure >= 1;
            values[steps + step] = exposure == 2;
        }
        gains->signals[node] = ttmi_signal_of(values, 2 * steps, pool);
    }
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_node_gains_close(ttmi_node_gains *gains)
{
    for (size_t node = 0; gains->rows && node < gains->posterior->nodes; node++)
        free(gains->rows[node]);
    ttcme_network_destroy(gains->network);
    ttci_pool_free(&gains->pool);
}

/* Passes of hill climbing over all the pairs. A move flips a pair, or swaps one end of a link for
 * another node. When none of those gains, the approximate solver rewires longer paths. */
#include "network/screen.h"

#include "base/error.h"
#include "network/climb.h"
#include "network/rewire.h"

enum { MAX_PASSES = 30 };

/* A small network is screened thoroughly, and with moves of three pairs too. With coarse data, so
 * is a medium one, but without those moves. */
enum { SMALL_NETWORK_NODES = 20, MEDIUM_NETWORK_NODES = 100 };

/* The loss in the node terms past which a move is not evaluated in full. */
#define CLEAR_LOSS 3.0
#define THOROUGH_CLEAR_LOSS (2 * TTMI_DOUBT_MARGIN)

/* Unless screening is thorough, a link is added only where the relaxation gave more weight. */
#define NEGLIGIBLE_WEIGHT 0.01

typedef struct {
    ttmi_climb climb;
    bool *candidates; /* [nodes][nodes]: whether a link may be added */
    bool thorough;    /* it relies on neither the relaxation nor the node terms */
} screening;

static ttc_status mark_candidates(screening *screen, const double *weights)
{
    ttmi_posterior *posterior = &screen->climb.posterior;
    size_t nodes = posterior->nodes;
    screen->candidates = ttci_take(&posterior->pool, nodes, nodes * sizeof *screen->candidates);
    if (!screen->candidates)
        return ttci_no_memory();
    for (size_t b = 1, pair = 0; b < nodes; b++)
        for (size_t a = 0; a < b; a++, pair++)
            if (ttmi_is_free(posterior->log_odds, pair) &&
                (screen->thorough || weights[pair] > NEGLIGIBLE_WEIGHT))
                screen->candidates[a * nodes + b] = screen->candidates[b * nodes + a] = true;
    return TTC_OK;
}

static bool may_add(const screening *screen, size_t node, size_t other)
{
    const ttmi_posterior *posterior = &screen->climb.posterior;
    return screen->candidates[node * posterior->nodes + other] &&
           !ttmi_is_linked(posterior, node, other);
}

static bool may_remove(const screening *screen, size_t a, size_t b)
{
    const ttmi_posterior *posterior = &screen->climb.posterior;
    return ttmi_is_linked(posterior, a, b) &&
           ttmi_is_free(posterior->log_odds, ttmi_pair_number(a, b));
}

/* Tries a swap together with a third flip that restores a degree: the node that is dropped gains a
 * link, or the node that is added loses one. It ends once a move is kept. */
static void try_compensated_swaps(screening *screen, size_t node, size_t dropped, size_t added)
{
    const ttmi_posterior *posterior = &screen->climb.posterior;
    size_t link = ttmi_pair_number(node, dropped);
    size_t pairs[3] = {link, ttmi_pair_number(node, added)};
    for (size_t other = 0; other < posterior->nodes && posterior->bits[link]; other++) {
        if (may_add(screen, dropped, other)) {
            pairs[2] = ttmi_pair_number(dropped, other);
            ttmi_try_move(&screen->climb, pairs, 3);
        }
        if (posterior->bits[link] && may_remove(screen, added, other)) {
            pairs[2] = ttmi_pair_number(added, other);
            ttmi_try_move(&screen->climb, pairs, 3);
        }
    }
}

/* While `dropped` is a neighbour of `node`, tries each other node in its place. */
static void try_swaps(screening *screen, size_t node, size_t dropped)
{
    const ttmi_posterior *posterior = &screen->climb.posterior;
    size_t link = ttmi_pair_number(node, dropped);
    for (size_t added = 0; added < posterior->nodes && posterior->bits[link]; added++) {
        if (!may_add(screen, node, added))
            continue;
        const size_t pairs[2] = {link, ttmi_pair_number(node, added)};
        ttmi_try_move(&screen->climb, pairs, 2);
        if (screen->thorough && posterior->nodes <= SMALL_NETWORK_NODES)
            try_compensated_swaps(screen, node, dropped, added);
    }
}

/* Measures the margins afresh. With `every_flip`, even a link of negligible weight is tried. */
static ttc_status run_pass(screening *screen, bool every_flip)
{
    ttmi_climb *climb = &screen->climb;
    const ttmi_posterior *posterior = &climb->posterior;
    ttc_status status = posterior->session ? ttmi_node_gains_update(&climb->gains) : TTC_OK;
    if (status)
        return status;
    climb->improved = false;
    for (size_t pair = 0; pair < posterior->pairs; pair++)
        climb->margins[pair] = INFINITY;
    for (size_t b = 1, pair = 0; b < posterior->nodes; b++) {
        for (size_t a = 0; a < b; a++, pair++) {
            bool wanted = every_flip || posterior->bits[pair] || may_add(screen, b, a);
            if (!wanted || !ttmi_is_free(posterior->log_odds, pair))
                continue;
            if (!ttmi_posterior_continues(posterior))
                return posterior->status;
            ttmi_try_move(climb, &pair, 1);
            try_swaps(screen, a, b);
            try_swaps(screen, b, a);
        }
    }
    if (climb->improved || !posterior->session)
        return posterior->status;
    return ttmi_try_rewirings(climb);
}

static ttc_status climb_to_top(screening *screen, bool every_flip)
{
    for (int pass = 0; pass < MAX_PASSES; pass++) {
        ttc_status status = run_pass(screen, every_flip);
        if (status)
            return status;
        if (!screen->climb.improved)
            break;
    }
    return TTC_OK;
}

static ttc_status run_passes(screening *screen)
{
    screen->climb.value = ttmi_posterior_value(&screen->climb.posterior);
    ttc_status status = climb_to_top(screen, false);
    if (status)
        return status;

    /* An accurate solver may want a link that the relaxation had no use for. */
    if (!screen->climb.posterior.session)
        return climb_to_top(screen, true);
    return TTC_OK;
}

ttc_status ttmi_screen(const ttmi_likelihood *likelihood, size_t group, const ttmi_links *links,
                       const ttmi_screen_settings *settings, ttmi_progress *progress)
{
    size_t nodes = likelihood->data->groups[group].nodes;
    bool thorough = settings->solver == TTCME_SOLVER_APPROX &&
                    nodes <= (settings->coarse ? MEDIUM_NETWORK_NODES : SMALL_NETWORK_NODES);
    screening screen = {
        .climb = {.margins = links->margins,
                  .clear_loss = thorough ? THOROUGH_CLEAR_LOSS : CLEAR_LOSS},
        .thorough = thorough,
    };
    ttmi_posterior *posterior = &screen.climb.posterior;
    ttc_status status =
        ttmi_posterior_open(posterior, likelihood, group, links, settings->solver, progress);
    if (status)
        goto out;
    status = mark_candidates(&screen, settings->weights);
    if (status)
        goto out;
    status = posterior->session ? ttmi_node_gains_open(&screen.climb.gains, posterior) : TTC_OK;
    if (status)
        goto out;
    status = run_passes(&screen);
    ttmi_posterior_store(posterior, links);          /* the best so far, even after an error */
    progress->evaluations += posterior->evaluations; /* of an accurate solver */
out:
    ttmi_node_gains_close(&screen.climb.gains);
    ttmi_posterior_close(posterior);
    return status;
}

/* Fitting the surrogate. It needs only one row and one column of each node's table of swaps, which
 * is about one node term for each end of each pair. */
#include "sampler/surrogate.h"

#include "base/error.h"
#include "posterior/gains.h"

/* Stands in for a gain or a loss that is infinite. */
#define MAX_GAIN 1e4

static double swap_gain(ttmi_posterior *posterior, size_t node, size_t dropped, size_t added)
{
    const ttmi_swap swap = {.node = node, .dropped = dropped, .added = added};
    return fmin(fmax(ttmi_node_gain(posterior, swap, 0), -MAX_GAIN), MAX_GAIN);
}

/* Sets gains[other] to the gain of swapping `other` with `partner`, which may be TTMI_NO_NODE: for
 * each neighbour if `linked`, and else for each node that is not one. Returns the best of them. */
static size_t best_swap(ttmi_posterior *posterior, size_t node, bool linked, size_t partner,
                        double *gains)
{
    size_t best = TTMI_NO_NODE;
    for (size_t other = 0; other < posterior->nodes; other++) {
        if (other == node || ttmi_is_linked(posterior, node, other) != linked)
            continue;
        gains[other] = linked ? swap_gain(posterior, node, other, partner)
                              : swap_gain(posterior, node, partner, other);
        if (best == TTMI_NO_NODE || gains[other] > gains[best])
            best = other;
    }
    return best;
}

/* The nodes that are not neighbours are measured against one neighbour, and the neighbours against
 * the best of those. A shift then puts both on one scale, on which the weakest neighbour is 0. */
static void fit_node(ttmi_surrogate *surrogate, ttmi_posterior *posterior, size_t node,
                     double *gains)
{
    size_t reference = best_swap(posterior, node, true, TTMI_NO_NODE, gains);
    size_t outsider = best_swap(posterior, node, false, reference, gains);
    size_t weakest = best_swap(posterior, node, true, outsider, gains);
    bool has_neighbour = weakest != TTMI_NO_NODE;
    bool has_outsider = outsider != TTMI_NO_NODE;
    double best_gain = has_neighbour ? gains[weakest] : 0;
    double shift = has_neighbour && has_outsider ? best_gain - gains[outsider] : 0;

    ttmi_parabola *parabola = &surrogate->parabolas[node];
    for (size_t other = 0; other < posterior->nodes; other++) {
        if (other == node)
            continue;
        bool linked = ttmi_is_linked(posterior, node, other);
        parabola->degree += linked;
        surrogate->affinities[ttmi_pair_number(node, other)] +=
            (float)(linked ? best_gain - gains[other] : gains[other] + shift);
    }

    /* The gains of one neighbour fewer, and of one more, apart from their affinities. */
    double fewer = has_neighbour ? swap_gain(posterior, node, weakest, TTMI_NO_NODE) : 0;
    double more = -fewer;
    if (has_outsider)
        more = swap_gain(posterior, node, TTMI_NO_NODE, outsider) - gains[outsider] - shift;
    parabola->slope = (more - fewer) / 2;
    parabola->curvature = more + fewer;
}

ttc_status ttmi_fit_surrogate(ttmi_surrogate *surrogate, ttmi_posterior *posterior)
{
    double *gains = ttci_take(&posterior->pool, posterior->nodes, sizeof *gains);
    if (!gains)
        return ttci_no_memory();
    for (size_t node = 0; node < posterior->nodes && ttmi_posterior_continues(posterior); node++)
        fit_node(surrogate, posterior, node, gains);
    return posterior->status;
}

/* Counting pieces, and keeping their derivatives. */
#include "solvers/exact/pieces.h"

#include <math.h>

#define MAX_PIECES 64

/* Series over this many states take about half a millisecond. */
#define LEAST_STATES_PER_PIECE 2e4

/* For the derivatives by weight of all the pieces together. */
#define MAX_WEIGHTS 1e7

size_t ttmi_piece_count(size_t most, double states, size_t nodes, const ttmi_derivatives *like)
{
    double count = fmin(fmin((double)most, MAX_PIECES), states / LEAST_STATES_PER_PIECE);
    if (like && like->by_weight)
        count = fmin(count, MAX_WEIGHTS / ((double)nodes * (double)nodes));
    return (size_t)fmax(count, 1);
}

ttmi_derivatives *ttmi_take_derivatives(ttci_pool *pool, size_t count, size_t nodes,
                                        const ttmi_derivatives *like)
{
    ttmi_derivatives *each = ttci_take(pool, count, sizeof *each);
    for (size_t i = 0; each && like->by_weight && i < count; i++)
        each[i].by_weight = ttci_take(pool, nodes * nodes, sizeof *each[i].by_weight);
    return each;
}

void ttmi_sum_derivatives(ttmi_derivatives *sum, const ttmi_derivatives *each, size_t count,
                          size_t nodes)
{
    for (const ttmi_derivatives *term = each; term < each + count; term++) {
        for (size_t i = 0; i < TTMI_MAX_PARAMETERS; i++)
            sum->by_parameter[i] += term->by_parameter[i];
        for (size_t i = 0; sum->by_weight && i < nodes * nodes; i++)
            sum->by_weight[i] += term->by_weight[i];
    }
}

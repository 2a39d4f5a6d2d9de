/* A greedy search for two sets of three nodes with no link between them. They become the low nodes.
 * Each set is grown so as to touch few other nodes, which also keeps the tables of most high nodes
 * constant. */
#include "solvers/exact/node_order.h"

#include "solvers/exact/box.h"
#include "solvers/exact/kernel.h"

/* Sets of nodes are held as bits. */
typedef struct {
    uint32_t members;
    uint32_t touched; /* the members and their neighbours */
} node_set;

/* Adds the allowed node that leaves the fewest touched. False if none is allowed. */
static bool grow(node_set *set, const uint32_t *touched_by, uint32_t allowed)
{
    node_set best = {.touched = UINT32_MAX};
    for (uint32_t rest = allowed & ~set->members; rest; rest &= rest - 1) {
        int node = __builtin_ctz(rest);
        uint32_t touched = set->touched | touched_by[node];
        if (__builtin_popcount(touched) < __builtin_popcount(best.touched))
            best = (node_set){.members = set->members | 1U << node, .touched = touched};
    }
    *set = best;
    return best.members != 0;
}

/* Gives the nodes of a set the bits from `bit` on, and returns the next. */
static uint8_t assign_bits(uint32_t nodes, uint8_t bit, uint8_t *bit_of_node)
{
    for (uint32_t rest = nodes; rest; rest &= rest - 1)
        bit_of_node[__builtin_ctz(rest)] = bit++;
    return bit;
}

void ttmi_order_nodes(const ttcme_network *network, uint8_t *bit_of_node)
{
    uint32_t all = (1U << network->nodes) - 1, touched_by[TTMI_MAX_AXES] = {0};
    for (size_t node = 0; node < network->nodes; node++) {
        touched_by[node] = 1U << node;
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
            touched_by[node] |= 1U << network->neighbours[j];
    }
    for (size_t seed = 0; seed < network->nodes; seed++) {
        node_set lowest = {.members = 1U << seed, .touched = touched_by[seed]};
        bool found = true;
        for (size_t size = 1; found && size < TTMI_ROW_NODES; size++)
            found = grow(&lowest, touched_by, all);
        node_set low = lowest;
        for (size_t size = TTMI_ROW_NODES; found && size < TTMI_LOW_NODES; size++)
            found = grow(&low, touched_by, all & ~lowest.touched);
        if (!found)
            continue;
        uint8_t bit = assign_bits(lowest.members, 0, bit_of_node);
        bit = assign_bits(low.members & ~lowest.members, bit, bit_of_node);
        assign_bits(all & ~low.members, bit, bit_of_node);
        return;
    }
}

/* How an epidemic is laid out along a train: which node has which core, and how links cross bonds.
 *
 * A node's position is the number of its core. Bond k lies between positions k - 1 and k. Each link
 * is assigned to one of its two ends, its carrier. All the links of one carrier share the same rank
 * indices of the generator, so the rank at a bond depends only on how many carriers span it.
 */
#ifndef TTMI_LAYOUT_H
#define TTMI_LAYOUT_H

#include "solvers/solver.h"
#include "solvers/tt/mode.h"

/* The solver refuses a network of more nodes than this. */
enum { TTMI_TT_MAX_NODES = 1000 };

/* The outermost positions among a carrier and the other ends of its links. */
typedef struct {
    size_t first, last;
} ttmi_link_span;

typedef struct {
    ttci_pool pool;
    const ttmi_state_table *table;
    const ttcme_network *network;
    size_t nodes;
    ttmi_node_rates *rates; /* [nodes], by node */
    size_t *node_at;        /* [nodes], by position */
    size_t *position_of;    /* [nodes], by node */
    ttmi_link_span *spans;  /* [nodes], by position */
    size_t width;           /* the most carriers that span one bond */
} ttmi_layout;

/* The layout must be freed whether or not this succeeds. */
ttc_status ttmi_layout_init(ttmi_layout *layout, const ttmi_system *system);
void ttmi_layout_free(ttmi_layout *layout);

/* The position of the carrier of the link between positions a and b. */
size_t ttmi_link_carrier(const ttmi_layout *layout, size_t a, size_t b);

static inline bool ttmi_spans_bond(const ttmi_layout *layout, size_t carrier, size_t bond)
{
    return layout->spans[carrier].first < bond && bond <= layout->spans[carrier].last;
}

/* The rate at which the node at position k leaves its state, in a state of all the nodes. */
double ttmi_leaving_rate(const ttmi_layout *layout, size_t k, const int8_t *states);

/* The usual rate at which it leaves `state`: that with its strongest source of infection, and no
 * other, infectious. `modes`, by position, say which nodes can be infectious; NULL if all can. */
double ttmi_usual_rate(const ttmi_layout *layout, const ttmi_mode *modes, size_t k, int8_t state);

/* The sum of the rates of all its transitions, with all its neighbours infectious. */
double ttmi_total_rate(const ttmi_layout *layout, size_t k);

#endif

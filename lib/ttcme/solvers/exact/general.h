/* The chain of any model on a box of its states. It is allocated once, and can then be filled again
 * and again, for other rates or another box. */
#ifndef TTMI_GENERAL_H
#define TTMI_GENERAL_H

#include "solvers/exact/chain.h"

/* Makes room for boxes of up to `most_states`. The arrays are taken from the pool, which fails if
 * memory runs out. */
void ttmi_general_chain_init(ttmi_chain *chain, const ttmi_kernel *kernel, size_t most_states,
                             ttci_pool *pool);

/* `rates` has an entry for each node. It fails if they are too large to compute with. */
ttc_status ttmi_general_chain_fill(ttmi_chain *chain, const ttmi_box *box,
                                   const ttcme_network *network, const ttmi_node_rates *rates);

#endif

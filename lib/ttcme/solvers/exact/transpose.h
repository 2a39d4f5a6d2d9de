/* The transpose of a chain's jump matrix, which moves a function of the state back in time. */
#ifndef TTMI_TRANSPOSE_H
#define TTMI_TRANSPOSE_H

#include "solvers/exact/chain.h"
#include "solvers/exact/loops.h"

/* Makes room for boxes of up to `most_states`. The pool fails if memory runs out. */
void ttmi_transpose_init(ttmi_transpose *matrix, size_t most_states, ttci_pool *pool);

/* `rates` are those of the chain's nodes. `scratch` is two vectors with margins. */
void ttmi_transpose_fill(ttmi_transpose *matrix, const ttmi_loops *loops, const ttmi_chain *chain,
                         const ttcme_network *network, const ttmi_node_rates *rates,
                         double *const *scratch);

#endif

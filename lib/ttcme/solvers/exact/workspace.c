/* Making a workspace, and applying the kernel to it. */
#include "solvers/exact/workspace.h"

#include <string.h>

void ttmi_workspace_init(ttmi_workspace *space, const ttmi_chain *chain, ttci_pool *pool)
{
    space->term = ttci_take(pool, chain->states, sizeof *space->term);
    space->next_term = ttci_take(pool, chain->states, sizeof *space->next_term);
    space->distribution = ttci_take(pool, chain->states, sizeof *space->distribution);
    space->next_distribution = ttci_take(pool, chain->states, sizeof *space->next_distribution);
    space->visits = ttci_take(pool, chain->jump.tiles, sizeof *space->visits);
    space->work = 0;
}

void ttmi_start_in_state(ttmi_workspace *space, const ttmi_chain *chain, uint32_t state)
{
    memset(space->distribution, 0, chain->states * sizeof *space->distribution);
    space->distribution[state] = TTMI_MASS;
}

void ttmi_advance_term(ttmi_workspace *space, const ttmi_chain *chain, double shift,
                       size_t visit_count)
{
    double *product = space->next_term;
    space->work += chain->kernel->multiply(&chain->jump, shift, space->term, product, space->visits,
                                           visit_count);
    space->next_term = space->term;
    space->term = product;
}

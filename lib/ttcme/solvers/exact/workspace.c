/* Making a workspace, and applying the kernel to it. */
#include "solvers/exact/workspace.h"

#include <string.h>

/* For the four vectors of a workspace, and for a general chain. */
enum { THREAD_BYTES_PER_STATE = 64 };

/* Fewer threads are used if they would take more memory than this. */
#define MAX_THREAD_BYTES 4e9

size_t ttmi_affordable_threads(size_t wanted, size_t tasks, size_t states)
{
    size_t affordable = (size_t)(MAX_THREAD_BYTES / THREAD_BYTES_PER_STATE) / states;
    return ttci_max(ttci_min(ttci_min(wanted, tasks), affordable), 1);
}

void ttmi_workspace_init(ttmi_workspace *space, const ttmi_chain *chain, ttci_pool *pool)
{
    space->term = ttmi_take_with_margins(pool, chain->states);
    space->next_term = ttmi_take_with_margins(pool, chain->states);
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

void ttmi_swap_distributions(ttmi_workspace *space)
{
    double *old = space->distribution;
    space->distribution = space->next_distribution;
    space->next_distribution = old;
}

void ttmi_normalise(double *distribution, size_t states)
{
    double total = 0;
    for (size_t state = 0; state < states; state++)
        total += distribution[state];
    for (size_t state = 0; state < states; state++)
        distribution[state] *= TTMI_MASS / total;
}

static void swap_terms(ttmi_workspace *space)
{
    double *old = space->term;
    space->term = space->next_term;
    space->next_term = old;
}

void ttmi_advance_term(ttmi_workspace *space, const ttmi_chain *chain, const ttmi_product *product)
{
    space->work += chain->kernel->multiply(&chain->jump, product, space->term, space->next_term);
    swap_terms(space);
}

void ttmi_visit_all_tiles(ttmi_workspace *space, const ttmi_chain *chain)
{
    for (uint32_t tile = 0; tile < chain->jump.tiles; tile++)
        space->visits[tile] = (ttmi_visit){.tile = tile, .end_term = UINT8_MAX};
}

/* Those visits start at term 0, so any term from 2 on reads every tile. */
ttmi_product ttmi_whole_product(const ttmi_workspace *space, const ttmi_chain *chain)
{
    return (ttmi_product){.term = 2, .visits = space->visits, .visit_count = chain->jump.tiles};
}

void ttmi_jump(ttmi_workspace *space, const ttmi_chain *chain)
{
    if (chain->plain) {
        ttmi_product product = ttmi_whole_product(space, chain);
        ttmi_advance_term(space, chain, &product);
        return;
    }
    if (chain->multiply)
        space->work += chain->multiply(chain->context, space->term, space->next_term);
    else
        space->work +=
            chain->kernel->multiply_general(&chain->general, space->term, space->next_term);
    swap_terms(space);
}

/* Creating, sweeping and destroying a cross, whichever its core. */
#include "cross/cross.h"

#include <stdlib.h>

ttci_cross *ttci_cross_create(ttci_evaluator *ev, const ttci_core *core, double tau)
{
    ttci_cross *cross = calloc(1, core->size);
    if (!cross) {
        ttci_out_of_memory(ev);
        return NULL;
    }
    *cross = (ttci_cross){.core = core, .ev = ev, .tau = tau, .max_rank = ev->options->max_rank};
    return cross;
}

void ttci_cross_destroy(ttci_cross *cross)
{
    if (!cross)
        return;
    cross->core->release(cross);
    free(cross);
}

bool ttci_cross_sweep(ttci_cross *cross)
{
    cross->residual = 0;
    cross->grew = false;
    cross->capped = false;
    bool running = cross->core->sweep(cross);
    cross->sweeps++;
    return running;
}

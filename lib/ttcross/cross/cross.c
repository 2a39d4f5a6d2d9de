/* The life of a cross, whichever its core. */
#include "cross/cross.h"

#include <stdlib.h>

ttci_cross *ttci_cross_create(ttci_evaluator *ev, const ttci_core *core, double tau)
{
    ttci_cross *c = calloc(1, core->size);
    if (c)
        *c = (ttci_cross){.core = core, .ev = ev, .tau = tau, .max_rank = ev->options->max_rank};
    else
        ttci_out_of_memory(ev);
    return c;
}

void ttci_cross_destroy(ttci_cross *c)
{
    if (c)
        c->core->release(c);
    free(c);
}

bool ttci_cross_sweep(ttci_cross *c)
{
    c->residual = 0;
    c->grew = c->capped = false;
    bool running = c->core->sweep(c);
    c->sweeps++;
    return running;
}

/* How often the chains have drawn each node as infectious at each snapshot. */
#ifndef TTMI_INFECTED_H
#define TTMI_INFECTED_H

#include "sampler/draw.h"

#include <stdatomic.h>

/* All the chains add to one tally, since it is as large as the data. Sums of integers do not depend
 * on their order, and so neither on the threads. */
typedef struct {
    /* [tracks][snapshots]: a snapshot's count, less that of the one before. A path then adds
     * only at its moves. */
    atomic_int *changes;
    atomic_int draws;
} ttmi_infected_tally;

/* The caller checks the pool. */
void ttmi_infected_take(ttmi_infected_tally *tally, ttci_pool *pool, const ttcme_data *data);

void ttmi_count_infected(ttmi_infected_tally *tally, const ttmi_draw *draw);

/* `chances` has an array [snapshots][nodes] for each series of each group. */
void ttmi_infected_chances(const ttmi_infected_tally *tally, const ttcme_data *data,
                           float *const *chances);

/* The cells of all the series. */
size_t ttmi_cell_count(const ttcme_data *data);

#endif

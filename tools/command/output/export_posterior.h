/* The sampler's draws, and the chances of being infected, as CSV. */
#ifndef TTCME_COMMAND_EXPORT_POSTERIOR_H
#define TTCME_COMMAND_EXPORT_POSTERIOR_H

#include "front/outcome.h"

#include <stdio.h>

/* A row for each draw, and a column for each quantity that was sampled. */
bool write_draws(FILE *file, const outcome *run);

/* A row for each node at each snapshot. */
bool write_infected_chances(FILE *file, const outcome *run);

#endif

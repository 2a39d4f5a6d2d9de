/* The inferred network as CSV, GraphML or DOT. */
#ifndef TTCME_COMMAND_EXPORT_H
#define TTCME_COMMAND_EXPORT_H

#include "front/outcome.h"

#include <stdio.h>

/* In the kind of file that --output names. It returns false if memory ran out. */
bool write_network(FILE *file, const outcome *run);

#endif

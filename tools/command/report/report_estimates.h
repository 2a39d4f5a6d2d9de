/* The report's tables of estimates, each with its unit, its meaning and its forest plot. */
#ifndef TTCME_COMMAND_REPORT_ESTIMATES_H
#define TTCME_COMMAND_REPORT_ESTIMATES_H

#include "front/outcome.h"

#include <stdio.h>

void put_estimates(FILE *file, const outcome *run);

#endif

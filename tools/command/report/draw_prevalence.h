/* The report's figure of the observed prevalence, against what the fitted model simulates. */
#ifndef TTCME_COMMAND_DRAW_PREVALENCE_H
#define TTCME_COMMAND_DRAW_PREVALENCE_H

#include "front/outcome.h"

#include <stdio.h>

/* Writes a whole figure with its caption, or a sentence on why there is none. It returns false if
 * memory ran out. */
bool draw_prevalence(FILE *file, const outcome *run);

#endif

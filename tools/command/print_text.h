/* The result, for a person to read. */
#ifndef TTCME_COMMAND_PRINT_TEXT_H
#define TTCME_COMMAND_PRINT_TEXT_H

#include "front/outcome.h"

/* Prints on standard output. */
void print_text(const outcome *run);

#endif

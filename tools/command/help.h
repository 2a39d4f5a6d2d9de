/* The help texts. */
#ifndef TTCME_COMMAND_HELP_H
#define TTCME_COMMAND_HELP_H

#include "front/flags.h"

#include <stdio.h>

/* Lists the commands, with an example of each. */
void print_overview(FILE *file);

/* Prints one command's usage and flags on standard output. */
void print_help(const command_spec *command);

#endif

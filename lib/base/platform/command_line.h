/* A program's arguments in UTF-8, so that they match the names in its files. */
#ifndef TTCI_PLATFORM_COMMAND_LINE_H
#define TTCI_PLATFORM_COMMAND_LINE_H

#include <stdbool.h>

/* Replaces the arguments of main() where they come in another encoding. The new ones last as long
 * as the process. Returns false if there is no memory for them. */
bool ttci_use_utf8_arguments(int *count, char ***arguments);

#endif

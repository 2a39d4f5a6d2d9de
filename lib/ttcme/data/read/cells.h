/* What the text in a cell means. The host's locale has no say. */
#ifndef TTMI_CELLS_H
#define TTMI_CELLS_H

#include <stdbool.h>
#include <stddef.h>

/* A finite decimal number, with a point or a comma. */
bool ttmi_parse_number(const char *text, double *value);

#endif

/* The report: one HTML page, with no script and nothing to fetch. */
#ifndef TTCME_COMMAND_REPORT_H
#define TTCME_COMMAND_REPORT_H

#include "front/outcome.h"

#include <stdio.h>

/* Writes the page. It returns false if memory ran out. */
bool write_report(FILE *file, const outcome *o);

#endif

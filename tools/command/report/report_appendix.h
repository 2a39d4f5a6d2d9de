/* The report's folded last part: how the file was read, the settings, the diagnostics and the data.
 */
#ifndef TTCME_COMMAND_REPORT_APPENDIX_H
#define TTCME_COMMAND_REPORT_APPENDIX_H

#include "front/outcome.h"

#include <stdio.h>

void put_appendix(FILE *file, const outcome *run);

#endif

/* Reporting the command's own errors in the way that the libraries report theirs. */
#ifndef TTCME_COMMAND_FAILURE_H
#define TTCME_COMMAND_FAILURE_H

#include "base/platform/printf.h"

#include <ttcross/ttcross.h>

/* Sets the message for ttc_last_error(), and returns `status`. */
ttc_status failure(ttc_status status, const char *format, ...) TTCI_PRINTF(2, 3);

#endif

/* The last error, the version, and the names of the reasons to stop. */
#include "base/error.h"
#include "base/utf8.h"

#include <string.h>

static _Thread_local char last_error[TTCI_MESSAGE_SIZE];

const char *ttc_last_error(void) { return last_error; }

void ttc_set_last_error(const char *message)
{
    size_t length = message ? strnlen(message, sizeof last_error - 1) : 0;
    if (length)
        memmove(last_error, message, length);
    last_error[length] = '\0';
    ttci_mend_utf8(last_error);
}

const char *ttc_version(void) { return TTCI_VERSION; }

const char *ttc_stop_name(ttc_stop stop)
{
    static const char *const names[] = {"none",      "budget",  "tolerance", "rank",
                                        "sweeps",    "time",    "target",    "request",
                                        "exhausted", "stalled", "error",     "complete"};
    return (size_t)stop < sizeof names / sizeof *names ? names[stop] : NULL;
}

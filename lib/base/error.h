/* Reporting an error: a status for the caller, and a message for ttc_last_error(). */
#ifndef TTCI_ERROR_H
#define TTCI_ERROR_H

#include "base/platform/printf.h"

#include <errno.h>
#include <ttcross/ttcross.h>

enum { TTCI_MESSAGE_SIZE = 1024 };

/* The arguments may include ttc_last_error(), to put context before an inner message. */
void ttci_set_message(const char *format, ...) TTCI_PRINTF(1, 2);

/* Sets "cannot <action> <path>: <the words for the error>", for a code of
 * platform/file_error.h. */
void ttci_set_file_message(const char *action, const char *path, int error);

/* A failure that is put aside, since later calls or another thread would lose its message. Start
 * from {0}. */
typedef struct {
    ttc_status status;
    char message[TTCI_MESSAGE_SIZE];
} ttci_failure;

/* Keeps `status` and this thread's message, if it is a failure and the first. */
void ttci_keep_failure(ttci_failure *first, ttc_status status);

/* Returns the status that was kept, and sets its message if it is a failure. */
ttc_status ttci_report_failure(const ttci_failure *failure);

/* These are expressions, written as macros so that an analyser sees which status comes out. */
#define ttci_fail(status, ...) (ttci_set_message(__VA_ARGS__), (ttc_status)(status))
#define ttci_invalid(...) ttci_fail(TTC_ERROR_ARGUMENT, __VA_ARGS__)
#define ttci_null(name) ttci_invalid("argument '%s' is NULL", (name))
#define ttci_no_memory() ttci_fail(TTC_ERROR_MEMORY, "out of memory")
#define ttci_file_error(action, path, error)                                                       \
    ((error) == ENOMEM                                                                             \
         ? ttci_no_memory()                                                                        \
         : (ttci_set_file_message((action), (path), (error)), (ttc_status)TTC_ERROR_IO))

#endif

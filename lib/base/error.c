/* Formats error messages. */
#include "base/error.h"

#include "base/platform/file_error.h"

#include <stdarg.h>
#include <stdio.h>

void ttci_set_message(const char *format, ...)
{
    char message[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ttc_set_last_error(message);
}

void ttci_set_file_message(const char *action, const char *path, int error)
{
    char room[TTCI_FILE_ERROR_SIZE];
    ttci_set_message("cannot %s %s: %s", action, path, ttci_file_error_text(error, room));
}

void ttci_keep_failure(ttci_failure *first, ttc_status status)
{
    if (!status || first->status)
        return;
    first->status = status;
    snprintf(first->message, sizeof first->message, "%s", ttc_last_error());
}

ttc_status ttci_report_failure(const ttci_failure *failure)
{
    if (failure->status)
        ttc_set_last_error(failure->message);
    return failure->status;
}

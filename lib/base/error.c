/* Formats error messages. */
#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ttci_set_message(const char *format, ...)
{
    char message[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ttc_set_last_error(message);
}

void ttci_set_file_message(const char *action, const char *path)
{
    char reason[128] = "unknown error";
    strerror_r(errno, reason, sizeof reason);
    ttci_set_message("cannot %s %s: %s", action, path, reason);
}

/* Reporting the command's own errors in the way that the libraries report theirs. */
#include "common/failure.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 1024 };

ttc_status failure(ttc_status status, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ttc_set_last_error(message);
    return status;
}

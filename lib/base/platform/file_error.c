/* The words for the errors of files. */
#include "base/platform/file_error.h"

#include <stdio.h>
#include <string.h>

static const char *system_text(int error, char room[TTCI_FILE_ERROR_SIZE])
{
#if defined(_WIN32)
    if (strerror_s(room, TTCI_FILE_ERROR_SIZE, error) == 0)
        return room;
#elif defined(__GLIBC__) && defined(_GNU_SOURCE)
    /* This strerror_r() returns the text, and as a rule leaves the room untouched. */
    const char *text = strerror_r(error, room, TTCI_FILE_ERROR_SIZE);
    if (text)
        return text;
#else
    if (strerror_r(error, room, TTCI_FILE_ERROR_SIZE) == 0)
        return room;
#endif
    snprintf(room, TTCI_FILE_ERROR_SIZE, "system error %d", error);
    return room;
}

const char *ttci_file_error_text(int error, char room[TTCI_FILE_ERROR_SIZE])
{
    switch (error) {
    case TTCI_FILE_NOT_REGULAR:
        return "it is not a regular file";
    case TTCI_FILE_READ_ONLY:
        return "it is read-only";
    case TTCI_FILE_FOREIGN_GROUP:
        return "it would lose its group, of which this user is not a member";
    case TTCI_FILE_IN_USE:
        return "it is in use by another program";
    case TTCI_FILE_FORKED:
        return "it belongs to the process from which this one was forked";
    default:
        return system_text(error, room);
    }
}

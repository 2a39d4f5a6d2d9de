/* The codes with which the file functions fail, and the words for them. */
#ifndef TTCI_PLATFORM_FILE_ERROR_H
#define TTCI_PLATFORM_FILE_ERROR_H

/* A code is a value of errno, which is positive, or one of these. */
enum {
    TTCI_FILE_NOT_REGULAR = -1,
    TTCI_FILE_READ_ONLY = -2,
    TTCI_FILE_FOREIGN_GROUP = -3,
    TTCI_FILE_IN_USE = -4,
    TTCI_FILE_FORKED = -5,
};

enum { TTCI_FILE_ERROR_SIZE = 128 };

/* The result is a constant, or is in `room`. Threads may call this at once. */
const char *ttci_file_error_text(int error, char room[TTCI_FILE_ERROR_SIZE]);

#endif

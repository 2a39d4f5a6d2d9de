/* Opening a file under a lock that keeps out other processes and other threads. The lock ends with
 * the process, even if children that it forked live on. */
#ifndef TTCI_PLATFORM_FILE_LOCK_H
#define TTCI_PLATFORM_FILE_LOCK_H

#include "base/platform/file.h"

/* It must stay at one address while it is open. */
typedef struct ttci_locked_file {
    ttci_file file;                /* TTCI_NO_FILE if it is not open, as in a forked child */
    struct ttci_locked_file *next; /* in the list of those that fork() must close */
} ttci_locked_file;

/* As ttci_file_open_to_update(), but gives TTCI_FILE_IN_USE if the lock is taken. Some file systems
 * have no locks, or only locks that other machines do not see. That is no error, so the caller must
 * still watch for other writers. */
int ttci_locked_file_open(const char *path, ttci_locked_file *locked);

/* Accepts one whose file is TTCI_NO_FILE. */
void ttci_locked_file_close(ttci_locked_file *locked);

#endif

/* Locked files, on POSIX systems.
 *
 * The lock is flock()'s. Unlike fcntl()'s, it holds between threads, and survives when the host
 * opens and closes the same file. But it lasts as long as any copy of the descriptor, so a forked
 * child closes its copies at once. */
#include "base/platform/file_lock.h"

#include "base/platform/file_error.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/file.h>

/* fork() takes the mutex too, so a child never has a descriptor that is missing from the list. */
static pthread_mutex_t list_mutex = PTHREAD_MUTEX_INITIALIZER;
static ttci_locked_file *open_files;

static pthread_once_t handlers_once = PTHREAD_ONCE_INIT;
static int handlers_error;

static void lock_list(void) { pthread_mutex_lock(&list_mutex); }

static void unlock_list(void) { pthread_mutex_unlock(&list_mutex); }

static void close_all_in_child(void)
{
    for (ttci_locked_file *locked = open_files; locked; locked = locked->next) {
        ttci_file_close(locked->file);
        locked->file = TTCI_NO_FILE;
    }
    open_files = NULL;
    unlock_list();
}

static void install_handlers(void)
{
    handlers_error = pthread_atfork(lock_list, unlock_list, close_all_in_child);
}

/* Takes the best lock that the file system has, which may be none. */
static bool is_held_by_another(ttci_file file)
{
    if (flock(file, LOCK_EX | LOCK_NB) == 0)
        return false;
    if (errno == EWOULDBLOCK)
        return true;
    struct flock whole_file = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    return fcntl(file, F_SETLK, &whole_file) != 0 && (errno == EAGAIN || errno == EACCES);
}

static int open_and_list(const char *path, ttci_locked_file *locked)
{
    ttci_file file;
    int error = ttci_file_open_to_update(path, &file);
    if (error)
        return error;
    if (is_held_by_another(file)) {
        ttci_file_close(file);
        return TTCI_FILE_IN_USE;
    }
    *locked = (ttci_locked_file){.file = file, .next = open_files};
    open_files = locked;
    return 0;
}

int ttci_locked_file_open(const char *path, ttci_locked_file *locked)
{
    *locked = (ttci_locked_file){.file = TTCI_NO_FILE};
    pthread_once(&handlers_once, install_handlers);
    if (handlers_error)
        return handlers_error;
    lock_list();
    int error = open_and_list(path, locked);
    unlock_list();
    return error;
}

void ttci_locked_file_close(ttci_locked_file *locked)
{
    if (locked->file == TTCI_NO_FILE)
        return;
    lock_list();
    ttci_locked_file **link = &open_files;
    while (*link != locked)
        link = &(*link)->next;
    *link = locked->next;
    flock(locked->file, LOCK_UN); /* A child that has only just been forked still has its copy. */
    ttci_file_close(locked->file);
    locked->file = TTCI_NO_FILE;
    unlock_list();
}

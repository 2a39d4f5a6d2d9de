/* Open files, on POSIX systems. */
#include "base/platform/file.h"

#include "base/platform/file_error.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NEW_FILE_MODE = 0666,   /* before the umask is applied */
    MAX_TRANSFER = 1 << 30, /* macOS refuses to move more than INT_MAX bytes in one call. */
};

static size_t transfer_size(size_t left) { return left < MAX_TRANSFER ? left : MAX_TRANSFER; }

int ttci_file_open_to_read(const char *path, ttci_file *out)
{
    *out = open(path, O_RDONLY | O_CLOEXEC);
    return *out < 0 ? errno : 0;
}

int ttci_file_open_to_update(const char *path, ttci_file *out)
{
    struct stat about;
    *out = TTCI_NO_FILE;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return TTCI_FILE_NOT_REGULAR;
    *out = open(path, O_RDWR | O_CREAT | O_CLOEXEC, NEW_FILE_MODE);
    return *out < 0 ? errno : 0;
}

int ttci_file_open_standard_input(ttci_file *out)
{
    *out = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    return *out < 0 ? errno : 0;
}

void ttci_file_close(ttci_file file) { close(file); }

ttci_file ttci_file_of_stream(FILE *stream) { return fileno(stream); }

int ttci_file_read(ttci_file file, void *bytes, size_t size, size_t *got)
{
    *got = 0;
    while (*got < size) {
        ssize_t count = read(file, (char *)bytes + *got, transfer_size(size - *got));
        if (count == 0)
            break;
        if (count > 0)
            *got += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

int ttci_file_write_at(ttci_file file, uint64_t offset, const void *bytes, size_t size)
{
    int error = ttci_file_check_size_limit(offset + size);
    if (error)
        return error;
    for (size_t done = 0; done < size;) {
        ssize_t count = pwrite(file, (const char *)bytes + done, transfer_size(size - done),
                               (off_t)(offset + done));
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

int ttci_file_size(ttci_file file, uint64_t *size)
{
    struct stat about;
    *size = 0;
    if (fstat(file, &about) != 0)
        return errno;
    if (S_ISREG(about.st_mode))
        *size = (uint64_t)about.st_size;
    return 0;
}

int ttci_file_truncate(ttci_file file, uint64_t size)
{
    return ftruncate(file, (off_t)size) == 0 ? 0 : errno;
}

int ttci_file_sync(ttci_file file)
{
    while (fsync(file) != 0)
        if (errno != EINTR)
            return errno;
    return 0;
}

int ttci_file_check_size_limit(uint64_t size)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return 0;
    return size > (uint64_t)limit.rlim_cur ? EFBIG : 0;
}

void ttci_file_ignore_size_signal(void) { signal(SIGXFSZ, SIG_IGN); }

/* Open files, on Windows. */
#include "base/platform/file.h"

#include "base/platform/file_error.h"
#include "base/platform/file_wide_windows.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { MAX_TRANSFER = 1 << 30 }; /* The C runtime counts bytes in an int. */

static unsigned transfer_size(size_t left)
{
    return left < MAX_TRANSFER ? (unsigned)left : MAX_TRANSFER;
}

static HANDLE handle_of(ttci_file file) { return (HANDLE)_get_osfhandle(file); }

static int open_binary(const char *path, int flags, ttci_file *out)
{
    wchar_t *wide;
    *out = TTCI_NO_FILE;
    int error = ttci_widen_path(path, &wide);
    if (error)
        return error;
    *out = _wopen(wide, flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    if (*out < 0) {
        error = errno;
        /* The runtime's word for a folder is "permission denied". */
        DWORD attributes = GetFileAttributesW(wide);
        if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY))
            error = TTCI_FILE_NOT_REGULAR;
    }
    free(wide);
    return error;
}

int ttci_file_open_to_read(const char *path, ttci_file *out)
{
    return open_binary(path, _O_RDONLY, out);
}

int ttci_file_open_to_update(const char *path, ttci_file *out)
{
    int error = open_binary(path, _O_RDWR | _O_CREAT, out);
    if (error)
        return error;
    if (GetFileType(handle_of(*out)) == FILE_TYPE_DISK)
        return 0;
    _close(*out);
    *out = TTCI_NO_FILE;
    return TTCI_FILE_NOT_REGULAR;
}

int ttci_file_open_standard_input(ttci_file *out)
{
    *out = _dup(_fileno(stdin));
    if (*out < 0)
        return errno;
    /* Both settings belong to the copy, so the host's own descriptor stays as it is. */
    _setmode(*out, _O_BINARY);
    SetHandleInformation(handle_of(*out), HANDLE_FLAG_INHERIT, 0);
    return 0;
}

void ttci_file_close(ttci_file file) { _close(file); }

ttci_file ttci_file_of_stream(FILE *stream) { return _fileno(stream); }

int ttci_file_read(ttci_file file, void *bytes, size_t size, size_t *got)
{
    *got = 0;
    while (*got < size) {
        int count = _read(file, (char *)bytes + *got, transfer_size(size - *got));
        if (count < 0)
            return errno;
        if (count == 0)
            break;
        *got += (size_t)count;
    }
    return 0;
}

int ttci_file_write_at(ttci_file file, uint64_t offset, const void *bytes, size_t size)
{
    if (_lseeki64(file, (int64_t)offset, SEEK_SET) < 0)
        return errno;
    for (size_t done = 0; done < size;) {
        int count = _write(file, (const char *)bytes + done, transfer_size(size - done));
        if (count <= 0)
            return count < 0 ? errno : ENOSPC;
        done += (size_t)count;
    }
    return 0;
}

int ttci_file_size(ttci_file file, uint64_t *size)
{
    LARGE_INTEGER length;
    *size = 0;
    if (GetFileType(handle_of(file)) != FILE_TYPE_DISK)
        return 0;
    if (!GetFileSizeEx(handle_of(file), &length))
        return ttci_last_windows_error();
    *size = (uint64_t)length.QuadPart;
    return 0;
}

int ttci_file_truncate(ttci_file file, uint64_t size)
{
    if (_lseeki64(file, (int64_t)size, SEEK_SET) < 0)
        return errno;
    return SetEndOfFile(handle_of(file)) ? 0 : ttci_last_windows_error();
}

int ttci_file_sync(ttci_file file)
{
    return FlushFileBuffers(handle_of(file)) ? 0 : ttci_last_windows_error();
}

/* Windows has neither a limit on the size of a process's files nor a signal for it. */
int ttci_file_check_size_limit(uint64_t size)
{
    (void)size;
    return 0;
}

void ttci_file_ignore_size_signal(void) {}

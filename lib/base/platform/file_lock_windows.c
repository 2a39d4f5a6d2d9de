/* Locked files, on Windows, where no child inherits the handle or its lock. */
#include "base/platform/file_lock.h"

#include "base/platform/file_error.h"

#include <io.h>
#include <windows.h>

/* A lock also bars others from reading, so it is put on one byte far past the end of any file. */
static OVERLAPPED locked_byte(void) { return (OVERLAPPED){.OffsetHigh = 1U << 30}; }

int ttci_locked_file_open(const char *path, ttci_locked_file *locked)
{
    ttci_file file;
    *locked = (ttci_locked_file){.file = TTCI_NO_FILE};
    int error = ttci_file_open_to_update(path, &file);
    if (error)
        return error;
    OVERLAPPED place = locked_byte();
    DWORD flags = LOCKFILE_EXCLUSIVE_LOCK | LOCKFILE_FAIL_IMMEDIATELY;
    if (!LockFileEx((HANDLE)_get_osfhandle(file), flags, 0, 1, 0, &place) &&
        GetLastError() == ERROR_LOCK_VIOLATION) {
        ttci_file_close(file);
        return TTCI_FILE_IN_USE;
    }
    locked->file = file;
    return 0;
}

void ttci_locked_file_close(ttci_locked_file *locked)
{
    if (locked->file == TTCI_NO_FILE)
        return;
    /* Closing would release the lock too, but not always at once. */
    OVERLAPPED place = locked_byte();
    UnlockFileEx((HANDLE)_get_osfhandle(locked->file), 0, 1, 0, &place);
    ttci_file_close(locked->file);
    locked->file = TTCI_NO_FILE;
}

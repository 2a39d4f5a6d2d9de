/* What the Windows side of the file functions shares: paths in UTF-16, the system's errors, and
 * telling files apart. */
#ifndef TTCI_PLATFORM_FILE_WIDE_WINDOWS_H
#define TTCI_PLATFORM_FILE_WIDE_WINDOWS_H

#include <stdbool.h>
#include <windows.h>

/* A path that is not valid UTF-8 is read in the host's code page. The caller frees `*out`. */
int ttci_widen_path(const char *path, wchar_t **out);

/* Converts to UTF-8. The caller frees `*out`. */
int ttci_narrow_path(const wchar_t *path, char **out);

/* The code of file_error.h that is nearest to GetLastError(). It is never 0. */
int ttci_last_windows_error(void);

static inline bool ttci_is_same_windows_file(const BY_HANDLE_FILE_INFORMATION *a,
                                             const BY_HANDLE_FILE_INFORMATION *b)
{
    return a->dwVolumeSerialNumber == b->dwVolumeSerialNumber &&
           a->nFileIndexHigh == b->nFileIndexHigh && a->nFileIndexLow == b->nFileIndexLow;
}

#endif

/* Converting paths to and from UTF-16, and Windows errors to errno's codes. */
#include "base/platform/file_wide_windows.h"

#include "base/platform/file_error.h"

#include <errno.h>
#include <stdlib.h>

int ttci_widen_path(const char *path, wchar_t **out)
{
    *out = NULL;
    UINT page = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0) > 0 ? CP_UTF8
                                                                                          : CP_ACP;
    int length = MultiByteToWideChar(page, 0, path, -1, NULL, 0);
    if (length <= 0)
        return EILSEQ;
    *out = malloc((size_t)length * sizeof **out);
    if (!*out)
        return ENOMEM;
    MultiByteToWideChar(page, 0, path, -1, *out, length);
    return 0;
}

int ttci_narrow_path(const wchar_t *path, char **out)
{
    *out = NULL;
    int size = WideCharToMultiByte(CP_UTF8, 0, path, -1, NULL, 0, NULL, NULL);
    if (size <= 0)
        return EILSEQ;
    *out = malloc((size_t)size);
    if (!*out)
        return ENOMEM;
    WideCharToMultiByte(CP_UTF8, 0, path, -1, *out, size, NULL, NULL);
    return 0;
}

int ttci_last_windows_error(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
        return ENOENT;
    case ERROR_ACCESS_DENIED:
        return EACCES;
    case ERROR_WRITE_PROTECT:
        return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
        return TTCI_FILE_IN_USE;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
        return ENOSPC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
        return ENOMEM;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    case ERROR_INVALID_NAME:
        return EINVAL;
    case ERROR_INVALID_HANDLE:
        return EBADF;
    default:
        return EIO;
    }
}

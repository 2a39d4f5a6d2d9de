/* Files by name, on Windows. */
#include "base/platform/file_path.h"

#include "base/platform/file_error.h"
#include "base/platform/file_wide_windows.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { WIDE_PATH_SIZE = 32768 }; /* Windows takes no longer a path. */

size_t ttci_path_folder_length(const char *path)
{
    size_t length = strlen(path);
    while (length > 0 && !strchr("/\\:", path[length - 1]))
        length--;
    return length;
}

/* Opens what the path leads to, file or folder. With no access, it can only be asked about. */
static int open_existing(const char *path, DWORD access, HANDLE *out)
{
    wchar_t *wide;
    int error = ttci_widen_path(path, &wide);
    if (error)
        return error;
    *out = CreateFileW(wide, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    if (*out == INVALID_HANDLE_VALUE)
        error = ttci_last_windows_error();
    free(wide);
    return error;
}

static int describe(const char *path, BY_HANDLE_FILE_INFORMATION *about)
{
    HANDLE handle;
    int error = open_existing(path, 0, &handle);
    if (error)
        return error;
    if (GetFileType(handle) != FILE_TYPE_DISK)
        error = TTCI_FILE_NOT_REGULAR;
    else if (!GetFileInformationByHandle(handle, about))
        error = ttci_last_windows_error();
    CloseHandle(handle);
    return error;
}

static int final_name(const char *link, wchar_t name[WIDE_PATH_SIZE])
{
    HANDLE handle;
    int error = open_existing(link, 0, &handle);
    if (error)
        return error;
    if (GetFinalPathNameByHandleW(handle, name, WIDE_PATH_SIZE, 0) == 0)
        error = ttci_last_windows_error();
    CloseHandle(handle);
    return error;
}

/* The path that results is absolute. A link to a missing file gives ENOENT, since Windows tells
 * where a link leads only by opening the file. */
int ttci_path_follow_links(const char *path, char **out)
{
    *out = NULL;
    wchar_t *wide = NULL, *target = malloc(WIDE_PATH_SIZE * sizeof *target);
    int error = target ? ttci_widen_path(path, &wide) : ENOMEM;
    if (error)
        goto out;
    DWORD attributes = GetFileAttributesW(wide);
    if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_REPARSE_POINT))
        error = final_name(path, target);
    else if (GetFullPathNameW(wide, WIDE_PATH_SIZE, target, NULL) == 0)
        error = ttci_last_windows_error();
    if (error)
        goto out;
    error = ttci_narrow_path(target, out);
out:
    free(wide);
    free(target);
    return error;
}

static int widen_target(const char *path, wchar_t **out)
{
    char *target;
    int error = ttci_path_follow_links(path, &target);
    if (error)
        return error;
    error = ttci_widen_path(target, out);
    free(target);
    return error;
}

bool ttci_path_same_file(const char *a, const char *b)
{
    BY_HANDLE_FILE_INFORMATION first, second;
    if (describe(a, &first) == 0 && describe(b, &second) == 0)
        return ttci_is_same_windows_file(&first, &second);
    /* Files that do not exist yet are the same if their absolute paths differ only in case. */
    wchar_t *target_a = NULL, *target_b = NULL;
    bool same = widen_target(a, &target_a) == 0 && widen_target(b, &target_b) == 0 &&
                CompareStringOrdinal(target_a, -1, target_b, -1, TRUE) == CSTR_EQUAL;
    free(target_a);
    free(target_b);
    return same;
}

int ttci_path_check_writable(const char *path)
{
    BY_HANDLE_FILE_INFORMATION about;
    int error = describe(path, &about);
    if (error)
        return error == ENOENT ? 0 : error;
    if (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return TTCI_FILE_NOT_REGULAR;
    if (about.dwFileAttributes & FILE_ATTRIBUTE_READONLY)
        return TTCI_FILE_READ_ONLY;
    HANDLE handle;
    error = open_existing(path, GENERIC_WRITE, &handle);
    if (error)
        return error;
    CloseHandle(handle);
    return 0;
}

/* The access control list says all that a mode and a group do elsewhere. There is none to copy if
 * the model is missing, or on a file system such as FAT. */
static int copy_access_list(const wchar_t *model, const wchar_t *path)
{
    DWORD size = 0;
    GetFileSecurityW(model, DACL_SECURITY_INFORMATION, NULL, 0, &size);
    if (size == 0)
        return 0;
    PSECURITY_DESCRIPTOR list = malloc(size);
    if (!list)
        return ENOMEM;
    if (GetFileSecurityW(model, DACL_SECURITY_INFORMATION, list, size, &size))
        SetFileSecurityW(path, DACL_SECURITY_INFORMATION, list);
    free(list);
    return 0;
}

static int create_like(const wchar_t *path, const wchar_t *model, FILE **out)
{
    int flags = _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY | _O_NOINHERIT;
    int file = _wopen(path, flags, _S_IREAD | _S_IWRITE);
    if (file < 0)
        return errno;
    int error = copy_access_list(model, path);
    if (error)
        goto fail;
    *out = _fdopen(file, "wb");
    if (*out)
        return 0;
    error = EMFILE;
fail:
    _close(file);
    DeleteFileW(path);
    return error;
}

/* The caller frees both results, even after an error. */
static int widen_both(const char *a, const char *b, wchar_t *wide[2])
{
    wide[1] = NULL;
    int error = ttci_widen_path(a, &wide[0]);
    if (error)
        return error;
    return ttci_widen_path(b, &wide[1]);
}

int ttci_path_create_like(const char *path, const char *model, FILE **out)
{
    wchar_t *wide[2];
    *out = NULL;
    int error = widen_both(path, model, wide);
    if (!error)
        error = create_like(wide[0], wide[1], out);
    free(wide[0]);
    free(wide[1]);
    return error;
}

int ttci_path_rename(const char *from, const char *to)
{
    wchar_t *wide[2];
    int error = widen_both(from, to, wide);
    if (!error &&
        !MoveFileExW(wide[0], wide[1], MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH))
        error = ttci_last_windows_error();
    free(wide[0]);
    free(wide[1]);
    return error;
}

void ttci_path_remove(const char *path)
{
    wchar_t *wide;
    if (ttci_widen_path(path, &wide) == 0)
        DeleteFileW(wide);
    free(wide);
}

/* Windows has no call for this. Syncing a file, or renaming it as above, also writes its name. */
void ttci_path_sync_folder(const char *path) { (void)path; }

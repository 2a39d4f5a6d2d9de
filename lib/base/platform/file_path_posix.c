/* Files by name, on POSIX systems. */
#include "base/platform/file_path.h"

#include "base/platform/file_error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    MAX_LINKS = 40,   /* Linux follows no longer a chain. */
    PATH_SIZE = 4096, /* No supported system takes a longer path. */
    NEW_FILE_MODE = 0666,
    PERMISSION_BITS = 0777,
    WRITE_BITS = 0222,
    GROUP_SHIFT = 3, /* from the group's bits of a mode to those of others */
};

size_t ttci_path_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static int follow_links(const char *path, char target[PATH_SIZE])
{
    if (snprintf(target, PATH_SIZE, "%s", path) >= PATH_SIZE)
        return ENAMETOOLONG;
    for (int links = 0; links <= MAX_LINKS; links++) {
        char text[PATH_SIZE];
        ssize_t length = readlink(target, text, sizeof text);
        if (length <= 0) /* It is no link. Any other fault shows when the path is used. */
            return 0;
        /* A relative link starts from the folder that holds it. */
        size_t kept = text[0] == '/' ? 0 : ttci_path_folder_length(target);
        if (kept + (size_t)length >= PATH_SIZE)
            return ENAMETOOLONG;
        memcpy(target + kept, text, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

int ttci_path_follow_links(const char *path, char **out)
{
    *out = malloc(PATH_SIZE);
    if (!*out)
        return ENOMEM;
    int error = follow_links(path, *out);
    if (error) {
        free(*out);
        *out = NULL;
    }
    return error;
}

static void name_folder(const char *path, char folder[PATH_SIZE])
{
    snprintf(folder, PATH_SIZE, "%.*s.", (int)ttci_path_folder_length(path), path);
}

static bool same_inode(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool ttci_path_same_file(const char *a, const char *b)
{
    if (same_inode(a, b))
        return true;
    /* Files that do not exist yet are the same if they have one name in one folder. */
    char target_a[PATH_SIZE], target_b[PATH_SIZE], folder_a[PATH_SIZE], folder_b[PATH_SIZE];
    if (follow_links(a, target_a) != 0 || follow_links(b, target_b) != 0)
        return false;
    name_folder(target_a, folder_a);
    name_folder(target_b, folder_b);
    const char *name_a = target_a + ttci_path_folder_length(target_a);
    const char *name_b = target_b + ttci_path_folder_length(target_b);
    return strcmp(name_a, name_b) == 0 && same_inode(folder_a, folder_b);
}

int ttci_path_check_writable(const char *path)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return errno == ENOENT ? 0 : errno;
    if (!S_ISREG(about.st_mode))
        return TTCI_FILE_NOT_REGULAR;
    /* The system would let root write such a file, but its owner clearly meant to keep it. */
    if (!(about.st_mode & WRITE_BITS))
        return TTCI_FILE_READ_ONLY;
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0 ? 0 : errno;
}

/* If a file has an access control list, the group's bits of its mode are only a bound on the list's
 * entries. Copied alone, they would shut out those on the list and might let in the group. */
static int copy_access_list(const char *model, int file)
{
#ifdef __linux__
    static const char name[] = "system.posix_acl_access";
    ssize_t size = getxattr(model, name, NULL, 0);
    if (size <= 0) {
        fremovexattr(file, name); /* The new file may have inherited a list from its folder. */
        return 0;
    }
    void *list = malloc((size_t)size);
    if (!list)
        return ENOMEM;
    size = getxattr(model, name, list, (size_t)size);
    int error = size >= 0 && fsetxattr(file, name, list, (size_t)size, 0) == 0 ? 0 : errno;
    free(list);
    return error;
#else
    (void)model;
    (void)file;
    return 0;
#endif
}

static bool give_group(int file, gid_t group)
{
    struct stat about;
    return (fstat(file, &about) == 0 && about.st_gid == group) ||
           fchown(file, (uid_t)-1, group) == 0;
}

static int copy_access(const char *model, const struct stat *old, int file)
{
    bool group_matters = (old->st_mode & S_IRWXG) >> GROUP_SHIFT != (old->st_mode & S_IRWXO);
    bool group_kept = fchown(file, old->st_uid, old->st_gid) == 0 || give_group(file, old->st_gid);
    if (group_matters && !group_kept)
        return TTCI_FILE_FOREIGN_GROUP;
    int error = copy_access_list(model, file);
    if (error)
        return error;
    fchmod(file, old->st_mode & PERMISSION_BITS); /* This fails where files have no modes. */
    return 0;
}

int ttci_path_create_like(const char *path, const char *model, FILE **out)
{
    struct stat old;
    bool has_model = stat(model, &old) == 0;
    /* Until it has the model's permissions, nobody else may open the file. */
    mode_t mode = has_model ? S_IRUSR | S_IWUSR : NEW_FILE_MODE;
    *out = NULL;
    int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (file < 0)
        return errno;
    int error = has_model ? copy_access(model, &old, file) : 0;
    if (error)
        goto fail;
    *out = fdopen(file, "wb");
    if (*out)
        return 0;
    error = errno;
fail:
    close(file);
    unlink(path);
    return error;
}

int ttci_path_rename(const char *from, const char *to) { return rename(from, to) == 0 ? 0 : errno; }

void ttci_path_remove(const char *path) { unlink(path); }

void ttci_path_sync_folder(const char *path)
{
    char target[PATH_SIZE], folder[PATH_SIZE];
    if (follow_links(path, target) != 0)
        return;
    name_folder(target, folder);
    int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return;
    fsync(descriptor);
    close(descriptor);
}

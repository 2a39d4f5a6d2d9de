/* Writing a file whole or not at all: the contents go to a temporary file beside it, which is then
 * renamed. */
#include "files.h"

#include "failure.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PATH_SIZE = 4200, /* the longest path of Linux, with room for a suffix */
    PERMISSION_BITS = 0777,
    NEW_FILE_PERMISSIONS = 0666 /* before the umask is applied */
};

static ttc_status cannot_write(const char *path)
{
    return failure(TTC_ERROR_IO, "cannot write %s: %s", path, strerror(errno));
}

static mode_t new_file_permissions(void)
{
    /* The only way to read the umask is to set it. */
    mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_PERMISSIONS & ~mask;
}

/* Opens a new file beside `path`, with the permissions that `path` has or would get. */
static ttc_status open_temporary(const char *path, char temporary[PATH_SIZE], int *descriptor)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return failure(TTC_ERROR_IO, "cannot write %s: it is not a regular file", path);
    snprintf(temporary, PATH_SIZE, "%s.XXXXXX", path);
    *descriptor = mkstemp(temporary);
    if (*descriptor < 0)
        return cannot_write(path);
    fchmod(*descriptor, exists ? old.st_mode & PERMISSION_BITS : new_file_permissions());
    return TTC_OK;
}

static bool same_inode(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Returns the last part of the path. `folder` receives the rest, with "." in place of that part. */
static const char *split_path(const char *path, char folder[PATH_SIZE])
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    snprintf(folder, PATH_SIZE, "%.*s.", (int)(name - path), path);
    return name;
}

static bool same_file(const char *a, const char *b)
{
    if (same_inode(a, b))
        return true;
    /* Files that do not exist yet are the same if they have one name in one folder. */
    char folder_a[PATH_SIZE], folder_b[PATH_SIZE];
    const char *name_a = split_path(a, folder_a);
    const char *name_b = split_path(b, folder_b);
    return strcmp(name_a, name_b) == 0 && same_inode(folder_a, folder_b);
}

/* Checks one file that will be written. Any of the run's `others` may be NULL. */
static ttc_status check_destination(const char *path, const char *const *others, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (others[i] && same_file(path, others[i]))
            return failure(TTC_ERROR_ARGUMENT,
                           "writing %s would overwrite another of this run's "
                           "files; choose another name",
                           path);

    char temporary[PATH_SIZE];
    int descriptor = -1;
    ttc_status status = open_temporary(path, temporary, &descriptor);
    if (status)
        return status;
    close(descriptor);
    unlink(temporary);
    return TTC_OK;
}

ttc_status check_destinations(const request *req)
{
    /* The destinations come first, and each is compared with all the paths after it. */
    const char *const paths[] = {req->output, req->report, req->snapshots, req->journal,
                                 req->truth,  req->priors, req->absent,    req->present};
    enum { DESTINATION_COUNT = 2, PATH_COUNT = sizeof paths / sizeof *paths };
    for (size_t i = 0; i < DESTINATION_COUNT; i++) {
        if (!paths[i])
            continue;
        ttc_status status = check_destination(paths[i], paths + i + 1, PATH_COUNT - i - 1);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Writes the contents through to the disk, and closes the descriptor whatever happens. `path` is
 * the name for messages. */
static ttc_status write_and_close(int descriptor, const char *path, file_writer write_contents,
                                  const outcome *run)
{
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        ttc_status status = cannot_write(path);
        close(descriptor);
        return status;
    }
    if (!write_contents(file, run) || fflush(file) != 0 || ferror(file) || fsync(descriptor) != 0) {
        ttc_status status = cannot_write(path);
        fclose(file);
        return status;
    }
    if (fclose(file) != 0)
        return cannot_write(path);
    return TTC_OK;
}

ttc_status write_file(const char *path, file_writer write_contents, const outcome *run)
{
    char temporary[PATH_SIZE];
    int descriptor = -1;
    ttc_status status = open_temporary(path, temporary, &descriptor);
    if (status)
        return status;
    status = write_and_close(descriptor, path, write_contents, run);
    if (status)
        goto discard;
    if (rename(temporary, path) != 0) {
        status = cannot_write(path);
        goto discard;
    }
    return TTC_OK;
discard:
    unlink(temporary);
    return status;
}

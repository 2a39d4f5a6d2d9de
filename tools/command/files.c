/* Writing a file whole or not at all. */
#include "command.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATH_SIZE = 4200 };

static ttc_status cannot_write(const char *path)
{
    return failure(TTC_ERROR_IO, "cannot write %s: %s", path, strerror(errno));
}

/* Opens a new file beside `path`, with the permissions that `path` has or would get. */
static ttc_status open_beside(const char *path, char temporary[PATH_SIZE], int *descriptor)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return failure(TTC_ERROR_IO, "cannot write %s: it is not a regular file", path);
    snprintf(temporary, PATH_SIZE, "%s.XXXXXX", path);
    *descriptor = mkstemp(temporary);
    if (*descriptor < 0)
        return cannot_write(path);
    mode_t mask = umask(0);
    umask(mask);
    fchmod(*descriptor, exists ? old.st_mode & 0777 : 0666 & ~mask);
    return TTC_OK;
}

static bool same_inode(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Returns the last part of the path. */
static const char *split_path(const char *path, char folder[PATH_SIZE])
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    snprintf(folder, PATH_SIZE, "%.*s.", (int)(name - path), path);
    return name;
}

/* The files need not exist yet. */
static bool same_file(const char *a, const char *b)
{
    char folders[2][PATH_SIZE];
    return b && (same_inode(a, b) ||
                 (strcmp(split_path(a, folders[0]), split_path(b, folders[1])) == 0 &&
                  same_inode(folders[0], folders[1])));
}

ttc_status check_destinations(const request *r)
{
    const char *const files[] = {r->output, r->report, r->snapshots, r->journal,
                                 r->truth,  r->priors, r->known[0],  r->known[1]};
    for (size_t i = 0; i < 2; i++) {
        char temporary[PATH_SIZE];
        int descriptor = -1;
        if (!files[i])
            continue;
        for (size_t j = i + 1; j < sizeof files / sizeof *files; j++)
            if (same_file(files[i], files[j]))
                return failure(TTC_ERROR_ARGUMENT,
                               "writing %s would overwrite another of this run's "
                               "files; choose another name",
                               files[i]);
        ttc_status status = open_beside(files[i], temporary, &descriptor);
        if (status)
            return status;
        close(descriptor);
        unlink(temporary);
    }
    return TTC_OK;
}

ttc_status write_file(const char *path, writer write, const outcome *o)
{
    char temporary[PATH_SIZE];
    int descriptor = -1;
    ttc_status status = open_beside(path, temporary, &descriptor);
    if (status)
        return status;
    FILE *file = fdopen(descriptor, "w");
    if (!file || !write(file, o) || fflush(file) != 0 || ferror(file) || fsync(descriptor) != 0)
        status = cannot_write(path);
    bool closed = file ? fclose(file) == 0 : close(descriptor) == 0;
    if (!status && (!closed || rename(temporary, path) != 0))
        status = cannot_write(path);
    if (status)
        unlink(temporary);
    return status;
}

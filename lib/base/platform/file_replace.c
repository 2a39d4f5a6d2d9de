/* Replacing a file: the contents go to a temporary file in the same folder, which is synced and
 * then renamed. */
#include "base/platform/file_replace.h"

#include "base/platform/file.h"
#include "base/platform/file_path.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

enum { TEMPORARY_NAME_SIZE = 32 };

typedef struct {
    char *target;    /* the path, with its links followed */
    char *temporary; /* the path of the new file, until it is renamed */
    FILE *stream;
} replacement;

/* Takes the first name that is free. It is not made from the target's name, which may already be
 * as long as a name can be. */
static int create_temporary(replacement *r)
{
    size_t folder_length = ttci_path_folder_length(r->target);
    size_t size = folder_length + TEMPORARY_NAME_SIZE;
    char *name = malloc(size);
    if (!name)
        return ENOMEM;
    int error = EEXIST;
    for (int number = 0; error == EEXIST && number < INT_MAX; number++) {
        snprintf(name, size, "%.*sttcross-%d.tmp", (int)folder_length, r->target, number);
        error = ttci_path_create_like(name, r->target, &r->stream);
    }
    if (error)
        free(name);
    else
        r->temporary = name;
    return error;
}

static int begin(const char *path, replacement *r)
{
    if (!*path)
        return ENOENT;
    /* This comes first, so that the system decides whether this user may follow the links. */
    int error = ttci_path_check_writable(path);
    if (error)
        return error;
    error = ttci_path_follow_links(path, &r->target);
    if (error)
        return error;
    return create_temporary(r);
}

/* A stream may fail without setting errno. */
static int stream_error(void) { return errno ? errno : EIO; }

static int commit(replacement *r)
{
    if (fflush(r->stream) != 0 || ferror(r->stream))
        return stream_error();
    int error = ttci_file_sync(ttci_file_of_stream(r->stream));
    if (error)
        return error;
    int closed = fclose(r->stream);
    r->stream = NULL;
    if (closed != 0)
        return stream_error();
    error = ttci_path_rename(r->temporary, r->target);
    if (error)
        return error;
    free(r->temporary);
    r->temporary = NULL;
    ttci_path_sync_folder(r->target);
    return 0;
}

static void clean_up(replacement *r)
{
    if (r->stream)
        fclose(r->stream);
    if (r->temporary)
        ttci_path_remove(r->temporary);
    free(r->temporary);
    free(r->target);
}

int ttci_file_replace(const char *path, ttci_file_writer write_contents, const void *contents)
{
    replacement r = {0};
    int error = begin(path, &r);
    if (error)
        goto out;
    errno = 0;
    error = write_contents(r.stream, contents);
    if (error)
        goto out;
    error = commit(&r);
out:
    clean_up(&r);
    return error;
}

int ttci_file_check_replace(const char *path)
{
    replacement r = {0};
    int error = begin(path, &r);
    clean_up(&r);
    return error;
}

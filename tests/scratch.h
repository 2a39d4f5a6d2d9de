/* A scratch folder, in which a group of tests runs. */
#ifndef TESTS_SCRATCH_H
#define TESTS_SCRATCH_H

#include "check.h"

#include <dirent.h>
#include <unistd.h>

/* Fills in the name of a new folder, and creates it. */
static inline bool make_scratch(char *folder, size_t size)
{
#ifdef _WIN32
    snprintf(folder, size, "%s/ttcross-test-XXXXXX", getenv("TEMP"));
    return _mktemp(folder) && mkdir(folder) == 0;
#else
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, size, "%s/ttcross-test-XXXXXX", temporary ? temporary : "/tmp");
    return mkdtemp(folder) != NULL;
#endif
}

static inline int enter_scratch(void **state)
{
    static char folder[1024];
    *state = make_scratch(folder, sizeof folder) ? folder : NULL;
    return *state ? chdir(folder) : -1;
}

static inline int leave_scratch(void **state)
{
    DIR *folder = *state && chdir(*state) == 0 ? opendir(".") : NULL;
    if (!folder)
        return -1;
    for (const struct dirent *entry; (entry = readdir(folder));)
        unlink(entry->d_name);
    closedir(folder);
    /* Windows does not remove a folder that a process is in. */
    return chdir("..") == 0 ? rmdir(*state) : -1;
}

static inline const char *write_bytes(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

static inline const char *write_text(const char *path, const char *text)
{
    return write_bytes(path, text, strlen(text));
}

/* The file, with a NUL after it. Freed with free(). `size` may be NULL. */
static inline char *read_bytes(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    require(file && fseek(file, 0, SEEK_END) == 0);
    size_t length = (size_t)ftell(file);
    char *bytes = calloc(length + 1, 1);
    rewind(file);
    require(bytes && fread(bytes, 1, length, file) == length);
    fclose(file);
    if (size)
        *size = length;
    return bytes;
}

#endif

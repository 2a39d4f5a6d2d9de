/* A train in a file: consecutive NumPy .npy arrays. docs/formats.md has the layout. */
#include "base/bytes.h"
#include "base/error.h"
#include "tt/contract.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAGIC 0x73736f72637474U /* "ttcross" */

/* Every array has a header of one size, as NumPy writes for so few dimensions. */
enum { VERSION = 1, PREFIX = 10, HEADER = 128, OPENING = HEADER + 24, CLOSING = HEADER + 8 };

static void format_header(uint8_t *at, const char *type, const size_t *shape, size_t dims)
{
    static const uint8_t prefix[PREFIX] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER - PREFIX, 0};
    char text[2 * HEADER], tuple[64];
    if (dims == 1)
        snprintf(tuple, sizeof tuple, "%zu,", shape[0]);
    else
        snprintf(tuple, sizeof tuple, "%zu, %zu, %zu", shape[0], shape[1], shape[2]);
    snprintf(text, sizeof text, "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }%*s", type,
             tuple, HEADER, "");
    memcpy(at, prefix, PREFIX);
    memcpy(at + PREFIX, text, HEADER - PREFIX);
    at[HEADER - 1] = '\n';
}

static uint8_t *put_integers(uint8_t *at, const uint64_t *values, size_t count)
{
    format_header(at, "<i8", &count, 1);
    for (size_t i = 0; i < count; i++)
        ttci_put_number(at + HEADER + 8 * i, values[i], 8);
    return at + HEADER + 8 * count;
}

static void encode(const ttc_tt *tt, uint8_t *bytes)
{
    uint8_t *at = put_integers(bytes, (uint64_t[]){MAGIC, VERSION, tt->dims}, 3);
    for (size_t k = 0; k < tt->dims; k++) {
        format_header(at, "<f8", (size_t[]){tt->ranks[k], (size_t)tt->sizes[k], tt->ranks[k + 1]},
                      3);
        at += HEADER;
        for (size_t i = 0; i < ttci_core_count(tt, k); i++, at += 8)
            ttci_put_double(at, tt->cores[k][i]);
    }
    put_integers(at, (uint64_t[]){ttci_crc(0, bytes, (size_t)(at - bytes))}, 1);
}

static ttc_status replace_file(const char *path, char *temporary, size_t room, const uint8_t *bytes,
                               size_t size)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return ttci_fail(TTC_ERROR_IO, "cannot write %s: it is not a regular file", path);
    int file = -1;
    errno = EEXIST;
    for (unsigned attempt = 0; file < 0 && errno == EEXIST; attempt++) {
        snprintf(temporary, room, "%s.%ld-%u.tmp", path, (long)getpid(), attempt);
        file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (file < 0)
        return ttci_file_error("write", path);
    if (exists)
        fchmod(file, old.st_mode & 0777);
    bool written = ttci_write_all(file, bytes, size) && fsync(file) == 0;
    ttc_status status = written ? TTC_OK : ttci_file_error("write", path);
    if ((close(file) != 0 || (written && rename(temporary, path) != 0)) && !status)
        status = ttci_file_error("write", path);
    if (status)
        unlink(temporary);
    return status;
}

ttc_status ttc_tt_save(const ttc_tt *tt, const char *path)
{
    if (!tt || !path)
        return ttci_null(!tt ? "tt" : "path");
    size_t size = OPENING + CLOSING, room = strlen(path) + 48;
    for (size_t k = 0; k < tt->dims; k++)
        size += HEADER + 8 * ttci_core_count(tt, k);
    uint8_t *bytes = malloc(size + room);
    if (!bytes)
        return ttci_no_memory();
    encode(tt, bytes);
    ttc_status status = replace_file(path, (char *)bytes + size, room, bytes, size);
    free(bytes);
    return status;
}

static ttc_status damaged(const char *path, const char *cause)
{
    return ttci_fail(TTC_ERROR_FORMAT, "%s is cut short or damaged: %s", path, cause);
}

static bool has_integers(const uint8_t *at, size_t count)
{
    uint8_t expected[HEADER];
    format_header(expected, "<i8", &count, 1);
    return memcmp(at, expected, HEADER) == 0;
}

/* Reads the shape of the core at `at`, and checks that it lies before `end`. */
static bool read_shape(const uint8_t *at, const uint8_t *end, size_t shape[3])
{
    char text[HEADER + 1] = {0};
    uint8_t expected[HEADER];
    if (end - at < HEADER)
        return false;
    memcpy(text, at + PREFIX, HEADER - PREFIX);
    char *next = strchr(text, '(');
    size_t bytes = 8;
    for (int i = 0; i < 3; i++) {
        shape[i] = next && *next ? strtoul(next + 1, &next, 10) : 0;
        bytes = ttci_product(bytes, shape[i]);
    }
    format_header(expected, "<f8", shape, 3);
    return memcmp(at, expected, HEADER) == 0 && bytes > 0 && shape[1] <= INT32_MAX &&
           bytes <= (size_t)(end - at) - HEADER;
}

static ttc_status decode_cores(const char *path, const uint8_t *at, const uint8_t *end, ttc_tt *tt)
{
    for (size_t k = 0, shape[3] = {0, 0, 1}; k < tt->dims; k++) {
        size_t left = shape[2];
        if (!read_shape(at, end, shape) || shape[0] != left)
            return damaged(path,
                           "a core is not a C-ordered float64 array that fits the one before");
        tt->sizes[k] = (int32_t)shape[1];
        double *core = ttci_tt_new_core(tt, k, shape[0], shape[2]);
        if (!core)
            return ttci_no_memory();
        at += HEADER;
        for (size_t i = 0; i < ttci_core_count(tt, k); i++, at += 8)
            core[i] = ttci_get_double(at);
        if (ttci_tt_check_finite(tt, k))
            return damaged(path, ttc_last_error());
    }
    return at == end && tt->ranks[tt->dims] == 1 ? TTC_OK : damaged(path, "the cores do not end");
}

static ttc_status decode(const char *path, const uint8_t *bytes, size_t size, ttc_tt **out)
{
    uint64_t dims = ttci_get_number(bytes + HEADER + 16, 8);
    if (size < OPENING + CLOSING || !has_integers(bytes + size - CLOSING, 1))
        return damaged(path, "it does not end with its checksum");
    if (ttci_get_number(bytes + size - 8, 8) != ttci_crc(0, bytes, size - CLOSING))
        return damaged(path, "the checksum is wrong");
    if (dims == 0 || dims > size / HEADER)
        return damaged(path, "the number of cores is wrong");
    *out = ttci_tt_create_even((size_t)dims, 0);
    return *out ? decode_cores(path, bytes + OPENING, bytes + size - CLOSING, *out)
                : ttci_no_memory();
}

static ttc_status check_opening(const char *path, const uint8_t *bytes, size_t size)
{
    if (size < OPENING || !has_integers(bytes, 3) || ttci_get_number(bytes + HEADER, 8) != MAGIC)
        return ttci_fail(TTC_ERROR_FORMAT,
                         "%s is not a tensor train, or its start is cut or damaged", path);
    uint64_t version = ttci_get_number(bytes + HEADER + 8, 8);
    if (version > VERSION)
        return ttci_fail(TTC_ERROR_FORMAT,
                         "%s has format version %llu, newer than this library's %d; "
                         "upgrade ttcross",
                         path, (unsigned long long)version, VERSION);
    return version ? TTC_OK : damaged(path, "its version is 0");
}

/* Memory grows with the bytes actually read, whatever a header claims. */
static ttc_status read_file(const char *path, int file, uint8_t **bytes, size_t *size)
{
    ttc_status status = TTC_OK;
    for (size_t capacity = 0; *size == capacity && !status;) {
        if (!ttci_reserve(bytes, &capacity, capacity + 4096, 1))
            return ttci_no_memory();
        size_t got = ttci_read_some(file, *bytes + *size, capacity - *size);
        if (got == SIZE_MAX)
            return ttci_file_error("read", path);
        *size += got;
        status = check_opening(path, *bytes, *size);
    }
    return status;
}

ttc_status ttc_tt_load(const char *path, ttc_tt **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!path)
        return ttci_null("path");
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return ttci_file_error("open", path);
    uint8_t *bytes = NULL;
    size_t size = 0;
    ttc_status status = read_file(path, file, &bytes, &size);
    close(file);
    status = status ? status : decode(path, bytes, size, out);
    free(bytes);
    if (status) {
        ttci_tt_destroy(*out);
        *out = NULL;
    }
    return status;
}

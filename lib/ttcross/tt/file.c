/* Saving and loading a train. The file is a series of NumPy .npy arrays: an opening one of
 * integers, one for each core, and a closing one with the checksum. docs/formats.md has the layout.
 */
#include "base/bytes.h"
#include "base/error.h"

#include "base/platform/file.h"
#include "base/platform/file_replace.h"
#include "base/platform/floating.h"
#include "tt/validate.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC 0x73736f72637474U /* "ttcross" */

#define INTEGER_TYPE "<i8"
#define DOUBLE_TYPE "<f8"

enum { FORMAT_VERSION = 1 };

/* The integers of the opening array. */
enum { MAGIC_FIELD, VERSION_FIELD, DIMS_FIELD, OPENING_FIELDS };

/* The axes of a core's array. */
enum { LEFT_RANK, VARIABLE, RIGHT_RANK, CORE_AXES };

/* Sizes in bytes. NumPy pads the header of any array with so few axes to the same size. */
enum {
    NUMBER_SIZE = 8,
    HEADER_SIZE = 128,
    PREFIX_SIZE = 10, /* the part of a header before its text */
    OPENING_SIZE = HEADER_SIZE + OPENING_FIELDS * NUMBER_SIZE,
    CLOSING_SIZE = HEADER_SIZE + NUMBER_SIZE,
    MIN_READ_SIZE = 4096,
};

/* `axes` is 1 or CORE_AXES. */
static void format_header(uint8_t *at, const char *type, const size_t *shape, size_t axes)
{
    /* NumPy's magic string, its format version 1.0, and the length of the text. */
    static const uint8_t prefix[PREFIX_SIZE] = {
        0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, HEADER_SIZE - PREFIX_SIZE, 0};
    char text[2 * HEADER_SIZE], tuple[HEADER_SIZE / 2];
    if (axes == 1)
        snprintf(tuple, sizeof tuple, "%zu,", shape[0]);
    else
        snprintf(tuple, sizeof tuple, "%zu, %zu, %zu", shape[0], shape[1], shape[2]);
    snprintf(text, sizeof text, "{'descr': '%s', 'fortran_order': False, 'shape': (%s), }%*s", type,
             tuple, HEADER_SIZE, "");
    memcpy(at, prefix, PREFIX_SIZE);
    memcpy(at + PREFIX_SIZE, text, HEADER_SIZE - PREFIX_SIZE);
    at[HEADER_SIZE - 1] = '\n';
}

/* Writes an array of integers, and returns where it ends. */
static uint8_t *put_integers(uint8_t *at, const uint64_t *values, size_t count)
{
    format_header(at, INTEGER_TYPE, &count, 1);
    at += HEADER_SIZE;
    for (size_t i = 0; i < count; i++, at += NUMBER_SIZE)
        ttci_put_number(at, values[i], NUMBER_SIZE);
    return at;
}

/* Writes the array of core k, and returns where it ends. */
static uint8_t *put_core(uint8_t *at, const ttc_tt *tt, size_t k)
{
    const size_t shape[CORE_AXES] = {tt->ranks[k], (size_t)tt->sizes[k], tt->ranks[k + 1]};
    format_header(at, DOUBLE_TYPE, shape, CORE_AXES);
    at += HEADER_SIZE;
    for (size_t i = 0; i < ttci_core_count(tt, k); i++, at += NUMBER_SIZE)
        ttci_put_double(at, tt->cores[k][i]);
    return at;
}

static size_t encoded_size(const ttc_tt *tt)
{
    size_t size = OPENING_SIZE + CLOSING_SIZE;
    for (size_t k = 0; k < tt->dims; k++)
        size += HEADER_SIZE + NUMBER_SIZE * ttci_core_count(tt, k);
    return size;
}

static void encode(const ttc_tt *tt, uint8_t *bytes)
{
    const uint64_t opening[OPENING_FIELDS] = {
        [MAGIC_FIELD] = MAGIC, [VERSION_FIELD] = FORMAT_VERSION, [DIMS_FIELD] = tt->dims};
    uint8_t *at = put_integers(bytes, opening, OPENING_FIELDS);
    for (size_t k = 0; k < tt->dims; k++)
        at = put_core(at, tt, k);
    uint64_t checksum = ttci_crc(0, bytes, (size_t)(at - bytes));
    put_integers(at, &checksum, 1);
}

static int write_train(FILE *stream, const void *train)
{
    size_t size = encoded_size(train);
    int error = ttci_file_check_size_limit(size);
    if (error)
        return error;
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return ENOMEM;
    encode(train, bytes);
    if (fwrite(bytes, 1, size, stream) != size)
        error = errno;
    free(bytes);
    return error;
}

ttc_status ttc_tt_save(const ttc_tt *tt, const char *path)
{
    TTCI_GUARD_FLOATING();
    if (!tt)
        return ttci_null("tt");
    if (!path)
        return ttci_null("path");
    int error = ttci_file_replace(path, write_train, tt);
    if (error)
        return ttci_file_error("write", path, error);
    return TTC_OK;
}

static ttc_status damaged(const char *path, const char *cause)
{
    return ttci_fail(TTC_ERROR_FORMAT, "%s is cut short or damaged: %s", path, cause);
}

static bool is_integer_array(const uint8_t *array, size_t count)
{
    uint8_t expected[HEADER_SIZE];
    format_header(expected, INTEGER_TYPE, &count, 1);
    return memcmp(array, expected, HEADER_SIZE) == 0;
}

static uint64_t get_integer(const uint8_t *array, size_t i)
{
    return ttci_get_number(array + HEADER_SIZE + i * NUMBER_SIZE, NUMBER_SIZE);
}

/* Reads the shape of the core at `at`, and checks that the core lies before `end`. The parsing can
 * be loose, because the header must then equal the one that would be written for that shape. */
static bool read_shape(const uint8_t *at, const uint8_t *end, size_t shape[CORE_AXES])
{
    if (end - at < HEADER_SIZE)
        return false;
    char text[HEADER_SIZE + 1] = {0};
    memcpy(text, at + PREFIX_SIZE, HEADER_SIZE - PREFIX_SIZE);
    char *separator = strchr(text, '(');
    size_t data_size = NUMBER_SIZE;
    for (size_t axis = 0; axis < CORE_AXES; axis++) {
        if (!separator || !*separator)
            return false;
        shape[axis] = strtoul(separator + 1, &separator, 10);
        data_size = ttci_product(data_size, shape[axis]);
    }
    uint8_t expected[HEADER_SIZE];
    format_header(expected, DOUBLE_TYPE, shape, CORE_AXES);
    return memcmp(at, expected, HEADER_SIZE) == 0 && data_size > 0 &&
           shape[VARIABLE] <= INT32_MAX && data_size <= (size_t)(end - at) - HEADER_SIZE;
}

static ttc_status decode_cores(const char *path, const uint8_t *at, const uint8_t *end, ttc_tt *tt)
{
    size_t rank = 1; /* where the cores so far end */
    for (size_t k = 0; k < tt->dims; k++) {
        size_t shape[CORE_AXES];
        if (!read_shape(at, end, shape) || shape[LEFT_RANK] != rank)
            return damaged(path,
                           "a core is not a C-ordered float64 array that fits the one before");
        tt->sizes[k] = (int32_t)shape[VARIABLE];
        double *core = ttci_tt_new_core(tt, k, shape[LEFT_RANK], shape[RIGHT_RANK]);
        if (!core)
            return ttci_no_memory();
        at += HEADER_SIZE;
        for (size_t i = 0; i < ttci_core_count(tt, k); i++, at += NUMBER_SIZE)
            core[i] = ttci_get_double(at);
        if (ttci_tt_check_finite(tt, k))
            return damaged(path, ttc_last_error());
        rank = shape[RIGHT_RANK];
    }
    if (at != end || rank != 1)
        return damaged(path, "the cores do not end");
    return TTC_OK;
}

/* The opening array has been checked already. */
static ttc_status decode(const char *path, const uint8_t *bytes, size_t size, ttc_tt **out)
{
    if (size < OPENING_SIZE + CLOSING_SIZE || !is_integer_array(bytes + size - CLOSING_SIZE, 1))
        return damaged(path, "it does not end with its checksum");
    const uint8_t *closing = bytes + size - CLOSING_SIZE;
    if (get_integer(closing, 0) != ttci_crc(0, bytes, size - CLOSING_SIZE))
        return damaged(path, "the checksum is wrong");
    uint64_t dims = get_integer(bytes, DIMS_FIELD);
    if (dims == 0 || dims > size / HEADER_SIZE)
        return damaged(path, "the number of cores is wrong");
    ttc_tt *tt = ttci_tt_create_even((size_t)dims, 0);
    if (!tt)
        return ttci_no_memory();
    ttc_status status = decode_cores(path, bytes + OPENING_SIZE, closing, tt);
    if (status) {
        ttci_tt_destroy(tt);
        return status;
    }
    *out = tt;
    return TTC_OK;
}

static ttc_status check_opening(const char *path, const uint8_t *bytes, size_t size)
{
    if (size < OPENING_SIZE || !is_integer_array(bytes, OPENING_FIELDS) ||
        get_integer(bytes, MAGIC_FIELD) != MAGIC)
        return ttci_fail(TTC_ERROR_FORMAT,
                         "%s is not a tensor train, or its start is cut or damaged", path);
    uint64_t version = get_integer(bytes, VERSION_FIELD);
    if (version > FORMAT_VERSION)
        return ttci_fail(TTC_ERROR_FORMAT,
                         "%s has format version %llu, newer than this library's %d; "
                         "upgrade ttcross",
                         path, (unsigned long long)version, FORMAT_VERSION);
    if (version == 0)
        return damaged(path, "its version is 0");
    return TTC_OK;
}

/* Reads the whole file, but stops at once if it does not open as a train. Memory grows with the
 * bytes actually read, whatever a header claims. The caller frees *bytes even on failure. */
static ttc_status read_file(const char *path, ttci_file file, uint8_t **bytes, size_t *size)
{
    size_t capacity = 0;
    do {
        if (!ttci_reserve(bytes, &capacity, capacity + MIN_READ_SIZE, 1))
            return ttci_no_memory();
        size_t got;
        int error = ttci_file_read(file, *bytes + *size, capacity - *size, &got);
        if (error)
            return ttci_file_error("read", path, error);
        *size += got;
        ttc_status status = check_opening(path, *bytes, *size);
        if (status)
            return status;
    } while (*size == capacity);
    return TTC_OK;
}

ttc_status ttc_tt_load(const char *path, ttc_tt **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!path)
        return ttci_null("path");
    ttci_file file;
    int error = ttci_file_open_to_read(path, &file);
    if (error)
        return ttci_file_error("open", path, error);
    uint8_t *bytes = NULL;
    size_t size = 0;
    ttc_status status = read_file(path, file, &bytes, &size);
    ttci_file_close(file);
    if (status)
        goto out;
    status = decode(path, bytes, size, out);
out:
    free(bytes);
    return status;
}

/* Loading a file, and decoding UTF-8, UTF-16 and Windows-1252. */
#include "read/text.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/file.h"
#include "base/utf8.h"
#include "read/foreign.h"
#include "read/format.h"

#include <stdlib.h>
#include <string.h>

enum {
    READ_SIZE = 1 << 16,
    UTF16_SAMPLE_BYTES = 1 << 16,
    UTF16_BYTES_PER_ZERO = 8, /* Text with zero bytes more often than this is taken for UTF-16. */
    MAX_EXPANSION = 3,        /* One byte of a file becomes at most so many bytes of UTF-8. */
};

/* UTF-16 writes a code point past 0xffff as a high and a low surrogate, each with ten of its bits.
 */
enum {
    FIRST_HIGH_SURROGATE = 0xd800,
    FIRST_LOW_SURROGATE = 0xdc00,
    SURROGATE_RANGE = 0x400,
    FIRST_PAIRED_CODE = 0x10000,
};

static const char utf8_mark[] = "\xef\xbb\xbf";
static const char little_endian_mark[] = "\xff\xfe";
static const char big_endian_mark[] = "\xfe\xff";

typedef struct {
    const char *name;
    const uint8_t *bytes; /* [size]: those of `buffer`, or of a format's text */
    uint8_t *buffer;
    size_t size, capacity;
} raw_file;

static bool is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

const char *ttmi_file_name(const char *path)
{
    return is_standard_input(path) ? "standard input" : path;
}

static ttc_status refuse_size(const raw_file *file)
{
    return ttci_fail(TTC_ERROR_LIMIT, "%s: the file is past the limit of %d MiB; thin or split it",
                     file->name, TTMI_MAX_FILE_BYTES >> 20);
}

static ttc_status read_to_end(ttci_file source, raw_file *file)
{
    uint64_t size;
    if (ttci_file_size(source, &size) == 0 && size > TTMI_MAX_FILE_BYTES)
        return refuse_size(file);
    /* A pipe does not tell its size, so the limit is also checked while reading. */
    size_t got;
    do {
        if (!ttci_reserve(&file->buffer, &file->capacity, file->size + READ_SIZE, 1))
            return ttci_no_memory();
        int error = ttci_file_read(source, file->buffer + file->size, READ_SIZE, &got);
        if (error)
            return ttci_file_error("read", file->name, error);
        file->size += got;
        if (file->size > TTMI_MAX_FILE_BYTES)
            return refuse_size(file);
    } while (got == READ_SIZE);
    file->bytes = file->buffer;
    return TTC_OK;
}

static ttc_status load(const char *path, const ttcme_format *format, raw_file *file)
{
    const ttmi_given_text *given = ttmi_find_text(format, path);
    if (given) {
        file->bytes = given->bytes;
        file->size = given->size;
        return file->size > TTMI_MAX_FILE_BYTES ? refuse_size(file) : TTC_OK;
    }
    ttci_file source;
    int error = is_standard_input(path) ? ttci_file_open_standard_input(&source)
                                        : ttci_file_open_to_read(path, &source);
    if (error)
        return ttci_file_error("open", file->name, error);
    ttc_status status = read_to_end(source, file);
    ttci_file_close(source);
    return status;
}

static bool is_high_surrogate(uint32_t code)
{
    return code >= FIRST_HIGH_SURROGATE && code < FIRST_HIGH_SURROGATE + SURROGATE_RANGE;
}

static bool is_low_surrogate(uint32_t code)
{
    return code >= FIRST_LOW_SURROGATE && code < FIRST_LOW_SURROGATE + SURROGATE_RANGE;
}

static bool is_utf8(const raw_file *file)
{
    size_t i = 0;
    while (i < file->size) {
        if (file->bytes[i] < 0x80) {
            i++;
            continue;
        }
        size_t length = ttci_utf8_length(file->bytes + i, file->size - i);
        if (length == 0)
            return false;
        i += length;
    }
    return true;
}

/* Returns the end of the text that it writes. */
static char *convert_windows_1252(const raw_file *file, char *out)
{
    /* These are the code points of the bytes 0x80 to 0x9f. Any other byte is its own code point. */
    static const uint16_t codes[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    for (size_t i = 0; i < file->size; i++) {
        uint8_t byte = file->bytes[i];
        out = ttci_put_utf8(out, byte >= 0x80 && byte <= 0x9f ? codes[byte - 0x80] : byte);
    }
    return out;
}

static uint32_t utf16_unit(const uint8_t *bytes, bool little_endian)
{
    return little_endian ? bytes[0] + 256U * bytes[1] : 256U * bytes[0] + bytes[1];
}

/* Returns the end of the text that it writes, or NULL if the file is cut or damaged. */
static char *convert_utf16(const raw_file *file, bool little_endian, char *out)
{
    if (file->size % 2)
        return NULL;
    for (size_t i = 0; i < file->size; i += 2) {
        uint32_t code = utf16_unit(file->bytes + i, little_endian);
        if (is_low_surrogate(code))
            return NULL;
        if (is_high_surrogate(code)) {
            i += 2;
            if (i == file->size)
                return NULL;
            uint32_t low = utf16_unit(file->bytes + i, little_endian);
            if (!is_low_surrogate(low))
                return NULL;
            code = FIRST_PAIRED_CODE + (code - FIRST_HIGH_SURROGATE) * SURROGATE_RANGE +
                   (low - FIRST_LOW_SURROGATE);
        }
        out = ttci_put_utf8(out, code);
    }
    return out;
}

static bool starts_with(const raw_file *file, const char *prefix)
{
    return file->size >= strlen(prefix) && memcmp(file->bytes, prefix, strlen(prefix)) == 0;
}

static bool is_utf16(const raw_file *file, bool *little_endian)
{
    *little_endian = starts_with(file, little_endian_mark);
    if (*little_endian || starts_with(file, big_endian_mark))
        return true;
    /* Without a byte order mark, UTF-16 shows by the zero high bytes of digits and separators. */
    size_t sample = ttci_min(file->size, UTF16_SAMPLE_BYTES);
    size_t zeros[2] = {0}; /* at even and at odd places */
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += file->bytes[i] == 0;
    *little_endian = zeros[1] > zeros[0];
    return UTF16_BYTES_PER_ZERO * ttci_max(zeros[0], zeros[1]) > sample;
}

/* Returns the end of the text that it writes, or NULL if the file is cut or damaged. */
static char *convert_to_utf8(const raw_file *file, char *out)
{
    bool little_endian;
    if (is_utf16(file, &little_endian))
        return convert_utf16(file, little_endian, out);
    if (is_utf8(file)) {
        memcpy(out, file->bytes, file->size);
        return out + file->size;
    }
    if (starts_with(file, utf8_mark))
        return NULL;
    return convert_windows_1252(file, out);
}

static void remove_byte_order_marks(char *text, size_t length)
{
    size_t skipped = 0;
    while (strncmp(text + skipped, utf8_mark, strlen(utf8_mark)) == 0)
        skipped += strlen(utf8_mark);
    memmove(text, text + skipped, length - skipped + 1);
}

static ttc_status refuse_content(const raw_file *file, const char *cause)
{
    return ttci_fail(TTC_ERROR_FORMAT, "%s: %s; save it as CSV in UTF-8", file->name, cause);
}

static ttc_status decode(const raw_file *file, char *text)
{
    ttc_status status = ttmi_refuse_foreign_bytes(file->name, file->bytes, file->size);
    if (status)
        return status;
    char *end = convert_to_utf8(file, text);
    if (!end)
        return refuse_content(file, "the text is cut or damaged in the middle of a character");
    *end = '\0';
    size_t length = (size_t)(end - text);
    if (strlen(text) != length)
        return refuse_content(
            file, "it holds NUL bytes, so it is binary, damaged or in an unknown encoding");
    remove_byte_order_marks(text, length);
    return ttmi_refuse_foreign_text(file->name, text);
}

ttc_status ttmi_text_read(const char *path, const ttcme_format *format, char **out)
{
    *out = NULL;
    char *text = NULL;
    raw_file file = {.name = ttmi_file_name(path)};
    ttc_status status = load(path, format, &file);
    if (status)
        goto out;
    text = malloc(MAX_EXPANSION * file.size + 1);
    if (!text) {
        status = ttci_no_memory();
        goto out;
    }
    status = decode(&file, text);
    if (status)
        goto out;
    *out = text;
    text = NULL;
out:
    free(text);
    free(file.buffer);
    return status;
}

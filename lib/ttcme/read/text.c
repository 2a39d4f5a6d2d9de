/* Loading a file, and decoding UTF-8, UTF-16 and Windows-1252. */
#include "read/text.h"

#include "base/error.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 16 };

typedef struct {
    const char *name;
    uint8_t *bytes;
    size_t size, capacity;
} raw_file;

const char *ttmi_file_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static ttc_status too_large(const raw_file *f)
{
    return ttci_fail(TTC_ERROR_LIMIT, "%s: the file is past the limit of %d MiB; thin or split it",
                     f->name, TTMI_MAX_FILE_BYTES >> 20);
}

static ttc_status load(int descriptor, raw_file *f)
{
    struct stat about;
    if (fstat(descriptor, &about) == 0 && about.st_size > TTMI_MAX_FILE_BYTES)
        return too_large(f);
    while (f->size <= TTMI_MAX_FILE_BYTES) {
        if (!ttci_reserve(&f->bytes, &f->capacity, f->size + CHUNK, 1))
            return ttci_no_memory();
        ssize_t got = read(descriptor, f->bytes + f->size, CHUNK);
        if (got == 0)
            return TTC_OK;
        if (got < 0 && errno != EINTR)
            return ttci_file_error("read", f->name);
        f->size += got > 0 ? (size_t)got : 0;
    }
    return too_large(f);
}

static char *put(char *at, uint32_t code)
{
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    static const uint8_t lead[] = {0, 0xc0, 0xe0, 0xf0};
    *at++ = (char)(lead[more] | code >> 6 * more);
    while (more-- > 0)
        *at++ = (char)(0x80 | (code >> 6 * more & 0x3f));
    return at;
}

/* The length of the longest prefix that is valid UTF-8. */
static size_t valid_utf8(const uint8_t *bytes, size_t size)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] < 0x80)
            continue;
        size_t more = 1U + (bytes[i] >= 0xe0) + (bytes[i] >= 0xf0);
        uint32_t code = bytes[i] & 0x3fU >> more;
        if (bytes[i] < 0xc0 || bytes[i] > 0xf4 || more >= size - i)
            return i;
        for (size_t j = 1; j <= more; j++) {
            if (bytes[i + j] >> 6 != 2)
                return i;
            code = code << 6 | (bytes[i + j] & 0x3fU);
        }
        if (code < smallest[more] || code > 0x10ffff || code >> 11 == 0x1b)
            return i;
        i += more;
    }
    return size;
}

static char *from_windows(const uint8_t *bytes, size_t size, char *at)
{
    /* Bytes 0x80 to 0x9f; the rest are as in Latin-1. */
    static const uint16_t codes[32] = {
        0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
        0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
    for (size_t i = 0; i < size; i++)
        at = put(at, bytes[i] >> 5 == 4 ? codes[bytes[i] % 32] : bytes[i]);
    return at;
}

/* `high` is the place of the high byte in a unit. NULL if the text is cut or damaged. */
static char *from_utf16(const uint8_t *bytes, size_t size, size_t high, char *at)
{
    uint32_t lead = 0;
    for (size_t i = 0; i + 1 < size; i += 2) {
        uint32_t unit = (uint32_t)bytes[i + high] << 8 | bytes[i + 1 - high];
        if ((lead != 0) != (unit >> 10 == 0x37))
            return NULL;
        if (lead)
            at = put(at, 0x10000 + (lead % 1024) * 1024 + unit % 1024);
        else if (unit >> 10 != 0x36)
            at = put(at, unit);
        lead = unit >> 10 == 0x36 ? unit : 0;
    }
    return lead || size % 2 ? NULL : at;
}

static bool starts_with(const raw_file *f, const char *mark)
{
    return f->size >= strlen(mark) && memcmp(f->bytes, mark, strlen(mark)) == 0;
}

/* Without a mark, UTF-16 shows by the zero bytes in its digits and separators. */
static bool is_utf16(const raw_file *f, size_t *high)
{
    size_t zeros[2] = {0}, size = ttci_min(f->size, CHUNK);
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += f->bytes[i] == 0;
    *high = starts_with(f, "\xff\xfe") || (!starts_with(f, "\xfe\xff") && zeros[1] > zeros[0]);
    return starts_with(f, "\xff\xfe") || starts_with(f, "\xfe\xff") || 8 * zeros[*high] > size;
}

static ttc_status refuse(const raw_file *f, const char *cause)
{
    return ttci_fail(TTC_ERROR_FORMAT, "%s: %s; save it as CSV in UTF-8", f->name, cause);
}

static ttc_status decode(const raw_file *f, char *text)
{
    if (starts_with(f, "PK\3\4") || starts_with(f, "\xd0\xcf\x11\xe0") ||
        starts_with(f, "\x1f\x8b"))
        return refuse(f, "this is a workbook or a compressed file, not text");
    size_t high;
    char *end;
    if (is_utf16(f, &high))
        end = from_utf16(f->bytes, f->size, high, text);
    else if (valid_utf8(f->bytes, f->size) == f->size)
        end = (char *)memcpy(text, f->bytes, f->size) + f->size;
    else
        end = starts_with(f, "\xef\xbb\xbf") ? NULL : from_windows(f->bytes, f->size, text);
    if (!end)
        return refuse(f, "the text is cut or damaged in the middle of a character");
    *end = '\0';
    if (text + strlen(text) != end)
        return refuse(f, "it holds NUL bytes, so it is binary, damaged or in an unknown encoding");
    size_t marks = 0;
    while (strncmp(text + marks, "\xef\xbb\xbf", 3) == 0)
        marks += 3;
    memmove(text, text + marks, (size_t)(end - text) - marks + 1);
    return TTC_OK;
}

ttc_status ttmi_text_read(const char *path, char **out)
{
    *out = NULL;
    bool piped = strcmp(path, "-") == 0;
    int descriptor = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return ttci_file_error("open", path);
    raw_file f = {.name = ttmi_file_name(path)};
    ttc_status status = load(descriptor, &f);
    if (!piped)
        close(descriptor);
    char *text = status ? NULL : malloc(3 * f.size + 1);
    if (!status)
        status = text ? decode(&f, text) : ttci_no_memory();
    free(f.bytes);
    if (status)
        free(text);
    else
        *out = text;
    return status;
}

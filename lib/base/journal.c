/* Reading and writing the journal. */
#include "base/journal.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/platform/clock.h"
#include "base/platform/file_error.h"
#include "base/platform/file_lock.h"
#include "base/platform/file_path.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { FORMAT_VERSION = 1 };

/* Sizes in bytes. */
enum { FIELD_SIZE = 4, CHECKSUM_SIZE = 4, VALUE_SIZE = 8, READ_SIZE = 1 << 16 };

/* Where the header's fields start. The label and a checksum follow the variables' sizes. */
enum { VERSION_AT = 16, DIMS_AT = 20, LABEL_LENGTH_AT = 24, SIZES_AT = 28 };

#define SYNC_SECONDS 1.0

struct ttci_journal {
    ttci_pool pool;
    const char *path;
    const int32_t *sizes;
    ttci_locked_file locked;
    ttci_point_table records;
    ttci_record *sequence; /* [record_count] */
    size_t record_count, record_capacity;
    pthread_mutex_t mutex; /* held while a record is found or appended */
    uint8_t *header, *buffer;
    size_t header_size, record_size;
    size_t buffer_size; /* a whole number of records, and more than the header */
    uint64_t size;      /* of the header and the sound records in the file */
    double synced;      /* when the file was last synced */
    bool broken;        /* A write failed. A part of its record may be there, so nothing follows. */
};

static void format_header(ttci_journal *j, const char *label)
{
    size_t dims = j->records.dims, length = strlen(label);
    size_t label_at = SIZES_AT + FIELD_SIZE * dims, checksum_at = label_at + length;
    j->header_size = checksum_at + CHECKSUM_SIZE;
    uint8_t *at = j->header = ttci_take(&j->pool, j->header_size, 1);
    if (!at)
        return;
    /* Each text is copied with its NUL, which the next field overwrites. */
    memcpy(at, "ttcross journal\n", VERSION_AT + 1);
    ttci_put_number(at + VERSION_AT, FORMAT_VERSION, FIELD_SIZE);
    ttci_put_number(at + DIMS_AT, dims, FIELD_SIZE);
    ttci_put_number(at + LABEL_LENGTH_AT, length, FIELD_SIZE);
    for (size_t k = 0; k < dims; k++)
        ttci_put_number(at + SIZES_AT + FIELD_SIZE * k, (uint32_t)j->sizes[k], FIELD_SIZE);
    memcpy(at + label_at, label, length + 1);
    ttci_put_number(at + checksum_at, ttci_crc(0, at, checksum_at), CHECKSUM_SIZE);
}

/* The checksum of the record that follows the sound ones. It starts from the record's offset, so a
 * record that has moved is damage too. */
static uint32_t checksum_of(const ttci_journal *j, const uint8_t *record)
{
    return ttci_crc((uint32_t)j->size, record, j->record_size - CHECKSUM_SIZE);
}

static void encode(const ttci_journal *j, const int32_t *index, double value, uint8_t *record)
{
    memset(record, 0, j->record_size);
    ttci_put_double(record, value);
    for (size_t k = 0, bit = 0; k < j->records.dims; k++)
        for (unsigned i = 0; i < j->records.widths[k]; i++, bit++)
            record[VALUE_SIZE + bit / 8] |= (uint8_t)((index[k] >> i & 1) << bit % 8);
    ttci_put_number(record + j->record_size - CHECKSUM_SIZE, checksum_of(j, record), CHECKSUM_SIZE);
}

static bool decode(const ttci_journal *j, const uint8_t *record, int32_t *index)
{
    bool valid = ttci_get_number(record + j->record_size - CHECKSUM_SIZE, CHECKSUM_SIZE) ==
                 checksum_of(j, record);
    for (size_t k = 0, bit = 0; k < j->records.dims && valid; k++) {
        index[k] = 0;
        for (unsigned i = 0; i < j->records.widths[k]; i++, bit++)
            index[k] |= (record[VALUE_SIZE + bit / 8] >> bit % 8 & 1) << i;
        valid = index[k] < j->sizes[k];
    }
    return valid;
}

static ttc_status cannot_read(const ttci_journal *j, int error)
{
    return ttci_file_error("read the journal", j->path, error);
}

static ttc_status cannot_write(const ttci_journal *j, int error)
{
    return ttci_file_error("write the journal", j->path, error);
}

static ttc_status in_use(const ttci_journal *j)
{
    return ttci_fail(TTC_ERROR_IO, "the journal %s is in use by another run", j->path);
}

static ttc_status sync_file(ttci_journal *j)
{
    int error = ttci_file_sync(j->locked.file);
    if (error)
        return cannot_write(j, error);
    j->synced = ttci_now();
    return TTC_OK;
}

/* Where the lock does not hold, another run shows by the file's size. If two runs pass this check
 * at once, one record overwrites the other, and the file is still sound. */
static ttc_status check_sole_writer(const ttci_journal *j)
{
    if (j->locked.file == TTCI_NO_FILE)
        return cannot_write(j, TTCI_FILE_FORKED);
    uint64_t size;
    int error = ttci_file_size(j->locked.file, &size);
    if (error)
        return cannot_write(j, error);
    return size == j->size ? TTC_OK : in_use(j);
}

static ttc_status append_record(ttci_journal *j, const int32_t *index, double value)
{
    if (j->broken)
        return ttci_fail(TTC_ERROR_IO, "cannot write the journal %s", j->path);
    ttc_status status = check_sole_writer(j);
    if (status)
        return status;
    encode(j, index, value, j->buffer);
    int error = ttci_file_write_at(j->locked.file, j->size, j->buffer, j->record_size);
    if (error)
        return cannot_write(j, error);
    j->size += j->record_size;
    return ttci_now() < j->synced + SYNC_SECONDS ? TTC_OK : sync_file(j);
}

/* The table keeps the key of the point that it looks up, so even reading it takes the lock. */
bool ttci_journal_find(ttci_journal *j, const int32_t *index, double *value)
{
    pthread_mutex_lock(&j->mutex);
    size_t entry = ttci_point_table_find(&j->records, index);
    pthread_mutex_unlock(&j->mutex);
    if (entry == TTCI_NO_ENTRY)
        return false;
    *value = ttci_point_table_value(&j->records, entry);
    return true;
}

ttc_status ttci_journal_append(ttci_journal *j, const int32_t *index, double value)
{
    pthread_mutex_lock(&j->mutex);
    ttc_status status = append_record(j, index, value);
    j->broken = status != TTC_OK;
    pthread_mutex_unlock(&j->mutex);
    return status;
}

static bool all_zero(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0)
            return false;
    return true;
}

/* After a power cut a file may have its full length, with zeros where its last bytes should be.
 * This tells whether there are only zeros in the buffer from `from` to `to`, and in the unread part
 * of the file. It overwrites the buffer. */
static ttc_status only_zeros_follow(ttci_journal *j, size_t from, size_t to, bool *zeros)
{
    *zeros = all_zero(j->buffer + from, to - from);
    for (size_t got = j->buffer_size; *zeros && got == j->buffer_size;) {
        int error = ttci_file_read(j->locked.file, j->buffer, j->buffer_size, &got);
        if (error)
            return cannot_read(j, error);
        *zeros = all_zero(j->buffer, got);
    }
    return TTC_OK;
}

/* A bad record, which ends at `end` of the `got` bytes in the buffer, is only torn if nothing was
 * written after it. */
static ttc_status check_torn(ttci_journal *j, size_t end, size_t got)
{
    bool torn;
    ttc_status status = only_zeros_follow(j, end, got, &torn);
    if (status || torn)
        return status;
    return ttci_fail(TTC_ERROR_FORMAT,
                     "the journal %s is damaged at byte %llu; cut a copy "
                     "there to keep the records before it",
                     j->path, (unsigned long long)j->size);
}

static ttc_status remember(ttci_journal *j, const int32_t *index, double value)
{
    if (!ttci_reserve(&j->sequence, &j->record_capacity, j->record_count + 1, sizeof *j->sequence))
        return ttci_no_memory();
    size_t entry = ttci_point_table_find(&j->records, index);
    if (entry == TTCI_NO_ENTRY) {
        if (ttci_point_table_full(&j->records) || !ttci_point_table_add(&j->records))
            return ttci_no_memory();
        entry = j->records.count - 1;
        ttci_point_table_set(&j->records, entry, value);
    }
    j->sequence[j->record_count++] = (ttci_record){.entry = entry, .value = value};
    return TTC_OK;
}

static ttc_status read_records(ttci_journal *j)
{
    int32_t *index = ttci_take(&j->pool, j->records.dims, sizeof *index);
    if (!index)
        return ttci_no_memory();
    for (size_t got = j->buffer_size; got == j->buffer_size;) {
        int error = ttci_file_read(j->locked.file, j->buffer, j->buffer_size, &got);
        if (error)
            return cannot_read(j, error);
        for (size_t at = 0; at + j->record_size <= got; at += j->record_size) {
            if (!decode(j, j->buffer + at, index))
                return check_torn(j, at + j->record_size, got);
            ttc_status status = remember(j, index, ttci_get_double(j->buffer + at));
            if (status)
                return status;
            j->size += j->record_size;
        }
    }
    return TTC_OK;
}

/* Cuts the file after its sound part. */
static ttc_status drop_tail(ttci_journal *j)
{
    uint64_t size;
    int error = ttci_file_size(j->locked.file, &size);
    if (error)
        return cannot_read(j, error);
    if (size <= j->size)
        return TTC_OK;
    error = ttci_file_truncate(j->locked.file, j->size);
    if (error)
        return ttci_file_error("drop the torn end of the journal", j->path, error);
    return TTC_OK;
}

/* The header and the file's name reach the disk before any record is entrusted to them. */
static ttc_status start_file(ttci_journal *j)
{
    ttc_status status = drop_tail(j);
    if (status)
        return status;
    int error = ttci_file_write_at(j->locked.file, 0, j->header, j->header_size);
    if (error)
        return cannot_write(j, error);
    j->size = j->header_size;
    status = sync_file(j);
    if (status)
        return status;
    ttci_path_sync_folder(j->path);
    return TTC_OK;
}

/* Says what is wrong with a header of `size` bytes, of which the first `same` are as wanted. */
static ttc_status refuse_header(const ttci_journal *j, size_t same, size_t size)
{
    size_t label_at = SIZES_AT + FIELD_SIZE * j->records.dims;
    const char *cause = "has a damaged header";
    if (same < VERSION_AT || size < SIZES_AT)
        cause = "is not a journal, or is damaged";
    else if (same < DIMS_AT)
        cause = "has a newer format version than this library, or is damaged";
    else if (same < LABEL_LENGTH_AT || (same >= SIZES_AT && same < label_at))
        cause = "is another problem's, or is damaged: its sizes differ";
    else if (same < j->header_size - CHECKSUM_SIZE)
        cause = "is for another objective, data or model, or is damaged: its label differs";
    return ttci_fail(TTC_ERROR_FORMAT, "the journal %s %s; give another path", j->path, cause);
}

/* The header is not `whole` if the file is new, or was torn while it was being made. */
static ttc_status read_header(ttci_journal *j, bool *whole)
{
    size_t got, same = 0;
    int error = ttci_file_read(j->locked.file, j->buffer, j->header_size, &got);
    if (error)
        return cannot_read(j, error);
    while (same < got && j->buffer[same] == j->header[same])
        same++;
    *whole = same == j->header_size;
    if (*whole)
        return TTC_OK;
    bool torn;
    ttc_status status = only_zeros_follow(j, same, got, &torn);
    if (status || torn)
        return status;
    return refuse_header(j, same, got);
}

static ttc_status load(ttci_journal *j)
{
    int error = ttci_locked_file_open(j->path, &j->locked);
    if (error == TTCI_FILE_IN_USE)
        return in_use(j);
    if (error)
        return ttci_file_error("open the journal", j->path, error);
    bool whole = false;
    ttc_status status = read_header(j, &whole);
    if (status)
        return status;
    if (!whole)
        return start_file(j);
    j->size = j->header_size;
    status = read_records(j);
    if (status)
        return status;
    return drop_tail(j);
}

static void release(ttci_journal *j)
{
    ttci_locked_file_close(&j->locked);
    pthread_mutex_destroy(&j->mutex);
    ttci_point_table_free(&j->records);
    free(j->sequence);
    ttci_pool_free(&j->pool);
}

ttc_status ttci_journal_open(const char *path, const char *label, size_t dims, const int32_t *sizes,
                             ttci_journal **out)
{
    ttci_pool pool = {0};
    ttci_journal *j = ttci_take(&pool, 1, sizeof *j);
    *out = NULL;
    if (!j)
        return ttci_no_memory();
    *j = (ttci_journal){.pool = pool,
                        .locked = {.file = TTCI_NO_FILE},
                        .mutex = PTHREAD_MUTEX_INITIALIZER,
                        .synced = ttci_now()};
    j->path = ttci_take_text(&j->pool, path);
    j->sizes = ttci_take_copy(&j->pool, sizes, dims, sizeof *sizes);
    if (j->sizes && ttci_point_table_init(&j->records, dims, sizes, SIZE_MAX)) {
        size_t bits = 0;
        for (size_t k = 0; k < dims; k++)
            bits += j->records.widths[k];
        format_header(j, label);
        j->record_size = VALUE_SIZE + (bits + 7) / 8 + CHECKSUM_SIZE;
        j->buffer_size =
            (ttci_max(READ_SIZE, j->header_size) / j->record_size + 1) * j->record_size;
        j->buffer = ttci_take(&j->pool, j->buffer_size, 1);
    }
    ttc_status status = j->buffer ? load(j) : ttci_no_memory();
    if (status)
        release(j);
    else
        *out = j;
    return status;
}

ttc_status ttci_journal_close(ttci_journal *j)
{
    if (!j)
        return TTC_OK;
    /* A broken journal has given its error already, and a forked child has written nothing. */
    bool needs_sync = !j->broken && j->locked.file != TTCI_NO_FILE;
    ttc_status status = needs_sync ? sync_file(j) : TTC_OK;
    release(j);
    return status;
}

ttci_point_table *ttci_journal_records(ttci_journal *j) { return &j->records; }

size_t ttci_journal_record_count(const ttci_journal *j) { return j->record_count; }
ttci_record ttci_journal_record(const ttci_journal *j, size_t i) { return j->sequence[i]; }

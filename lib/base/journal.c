/* Reading and writing the journal. */

/* For flock(), whose lock, unlike fcntl()'s, also holds between threads. */
#define _DEFAULT_SOURCE
#include "base/journal.h"

#include "base/bytes.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/platform/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAGIC = 16, VERSION = 1, FIXED = MAGIC + 12, CHECKSUM = 4, VALUE = 8, READ_BYTES = 1 << 16 };

#define SYNC_SECONDS 1.0

struct ttci_journal {
    ttci_pool pool;
    const char *path;
    const int32_t *sizes;
    int file;
    ttci_point_table records;
    pthread_mutex_t lock;
    uint8_t *header, *buffer;
    size_t header_size, record_size, buffer_size;
    uint64_t size; /* of the file, in whole records */
    double synced;
    bool broken;
};

static void format_header(ttci_journal *j, const char *label)
{
    size_t dims = j->records.dims, length = strlen(label);
    j->header_size = FIXED + 4 * dims + length + CHECKSUM;
    uint8_t *at = j->header = ttci_take(&j->pool, j->header_size, 1);
    if (!at)
        return;
    memcpy(at, "ttcross journal\n", MAGIC + 1);
    ttci_put_number(at + MAGIC, VERSION, 4);
    ttci_put_number(at + MAGIC + 4, dims, 4);
    ttci_put_number(at + MAGIC + 8, length, 4);
    for (size_t k = 0; k < dims; k++)
        ttci_put_number(at + FIXED + 4 * k, (uint32_t)j->sizes[k], 4);
    memcpy(at + FIXED + 4 * dims, label, length + 1);
    ttci_put_number(at + j->header_size - CHECKSUM, ttci_crc(0, at, j->header_size - CHECKSUM),
                    CHECKSUM);
}

/* It starts from the record's offset, so a record that has moved is damage too. */
static uint32_t checksum_of(const ttci_journal *j, const uint8_t *record, uint64_t offset)
{
    return ttci_crc((uint32_t)offset, record, j->record_size - CHECKSUM);
}

static ttc_status write_bytes(ttci_journal *j, const uint8_t *bytes, size_t size)
{
    struct rlimit limit; /* writing past it would raise a signal that ends the host */
    errno = EFBIG;
    if ((getrlimit(RLIMIT_FSIZE, &limit) != 0 || j->size + size <= limit.rlim_cur) &&
        ttci_write_all(j->file, bytes, size) &&
        (ttci_now() < j->synced + SYNC_SECONDS || fsync(j->file) == 0)) {
        j->synced = ttci_now() < j->synced + SYNC_SECONDS ? j->synced : ttci_now();
        j->size += size;
        return TTC_OK;
    }
    j->broken = true; /* a part of the record may be there, and nothing may follow it */
    return ttci_file_error("write the journal", j->path);
}

ttc_status ttci_journal_append(ttci_journal *j, const int32_t *index, double value)
{
    pthread_mutex_lock(&j->lock);
    uint8_t *record = memset(j->buffer, 0, j->record_size);
    ttci_put_double(record, value);
    for (size_t k = 0, bit = 0; k < j->records.dims; k++)
        for (unsigned i = 0; i < j->records.widths[k]; i++, bit++)
            record[VALUE + bit / 8] |= (uint8_t)((index[k] >> i & 1) << bit % 8);
    ttci_put_number(record + j->record_size - CHECKSUM, checksum_of(j, record, j->size), CHECKSUM);
    ttc_status status = j->broken ? ttci_fail(TTC_ERROR_IO, "cannot write the journal %s", j->path)
                                  : write_bytes(j, record, j->record_size);
    pthread_mutex_unlock(&j->lock);
    return status;
}

static bool decode(const ttci_journal *j, const uint8_t *record, int32_t *index)
{
    bool valid = ttci_get_number(record + j->record_size - CHECKSUM, CHECKSUM) ==
                 checksum_of(j, record, j->size);
    for (size_t k = 0, bit = 0; k < j->records.dims && valid; k++) {
        index[k] = 0;
        for (unsigned i = 0; i < j->records.widths[k]; i++, bit++)
            index[k] |= (record[VALUE + bit / 8] >> bit % 8 & 1) << i;
        valid = index[k] < j->sizes[k];
    }
    return valid;
}

static ttc_status read_records(ttci_journal *j, uint64_t file_size)
{
    int32_t *index = ttci_take(&j->pool, j->records.dims, sizeof *index);
    for (size_t got = j->buffer_size; index && got == j->buffer_size;) {
        got = ttci_read_some(j->file, j->buffer, j->buffer_size);
        if (got == SIZE_MAX)
            return ttci_file_error("read the journal", j->path);
        for (const uint8_t *at = j->buffer; at + j->record_size <= j->buffer + got;
             at += j->record_size) {
            if (!decode(j, at, index))
                return j->size + j->record_size == file_size
                           ? TTC_OK
                           : ttci_fail(TTC_ERROR_FORMAT,
                                       "the journal %s is damaged at byte %llu; cut a copy "
                                       "there to keep the records before it",
                                       j->path, (unsigned long long)j->size);
            j->size += j->record_size;
            if (ttci_point_table_find(&j->records, index) != TTCI_NO_ENTRY)
                continue;
            if (ttci_point_table_full(&j->records) || !ttci_point_table_add(&j->records))
                return ttci_no_memory();
            ttci_point_table_set(&j->records, j->records.count - 1, ttci_get_double(at));
        }
    }
    return index ? TTC_OK : ttci_no_memory();
}

/* Says why the first `size` bytes, in the buffer, are not the header that is wanted. */
static ttc_status refuse_header(const ttci_journal *j, size_t size)
{
    size_t same = 0;
    while (j->buffer[same] == j->header[same])
        same++;
    const char *cause = "has a damaged header";
    if (same < MAGIC || size < FIXED)
        cause = "is not a journal, or is damaged";
    else if (same < MAGIC + 4)
        cause = "has a newer format version than this library, or is damaged";
    else if (same < MAGIC + 8 || (same >= FIXED && same < FIXED + 4 * j->records.dims))
        cause = "is another problem's, or is damaged: its sizes differ";
    else if (same < j->header_size - CHECKSUM)
        cause = "is for another objective, data or model, or is damaged: its label differs";
    return ttci_fail(TTC_ERROR_FORMAT, "the journal %s %s; give another path", j->path, cause);
}

static ttc_status load(ttci_journal *j)
{
    struct stat about;
    j->file = open(j->path, O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (j->file < 0 || fstat(j->file, &about) != 0)
        return ttci_file_error("open the journal", j->path);
    if (!S_ISREG(about.st_mode))
        return ttci_fail(TTC_ERROR_IO, "the journal %s is not a regular file", j->path);
    if (flock(j->file, LOCK_EX | LOCK_NB) != 0)
        return errno == EWOULDBLOCK
                   ? ttci_fail(TTC_ERROR_IO, "the journal %s is in use by another run", j->path)
                   : ttci_file_error("lock the journal", j->path);
    size_t got =
        fstat(j->file, &about) == 0 ? ttci_read_some(j->file, j->buffer, j->header_size) : SIZE_MAX;
    if (got == SIZE_MAX)
        return ttci_file_error("read the journal", j->path);
    if (memcmp(j->buffer, j->header, got) != 0)
        return refuse_header(j, got);
    j->size = got;
    if (got < j->header_size) /* new, or torn while it was being made */
        return write_bytes(j, j->header + got, j->header_size - got);
    ttc_status status = read_records(j, (uint64_t)about.st_size);
    if (!status && j->size < (uint64_t)about.st_size && ftruncate(j->file, (off_t)j->size) != 0)
        return ttci_file_error("drop the torn last record of the journal", j->path);
    return status;
}

static void release(ttci_journal *j)
{
    if (j->file >= 0) {
        flock(j->file, LOCK_UN); /* a child that the objective forked may still have it open */
        close(j->file);
    }
    pthread_mutex_destroy(&j->lock);
    ttci_point_table_free(&j->records);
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
    *j = (ttci_journal){
        .pool = pool, .file = -1, .lock = PTHREAD_MUTEX_INITIALIZER, .synced = ttci_now()};
    j->path = ttci_take_text(&j->pool, path);
    j->sizes = ttci_take_copy(&j->pool, sizes, dims, sizeof *sizes);
    if (j->sizes && ttci_point_table_init(&j->records, dims, sizes, SIZE_MAX)) {
        size_t bits = 0;
        for (size_t k = 0; k < dims; k++)
            bits += j->records.widths[k];
        format_header(j, label);
        j->record_size = VALUE + (bits + 7) / 8 + CHECKSUM;
        j->buffer_size =
            (ttci_max(READ_BYTES, j->header_size) / j->record_size + 1) * j->record_size;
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
    ttc_status status =
        j->broken || fsync(j->file) == 0 ? TTC_OK : ttci_file_error("write the journal", j->path);
    release(j);
    return status;
}

ttci_point_table *ttci_journal_records(ttci_journal *j) { return &j->records; }

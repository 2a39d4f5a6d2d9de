/* A libFuzzer target that gives each input to every file reader. */
#define _GNU_SOURCE /* for memfd_create() */
#include "base/bytes.h"
#include "base/journal.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ttcross/ttcme.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* A refusal must be one of the documented kinds, and say something. */
static void check(ttc_status status)
{
    if (status && ((status != TTC_ERROR_FORMAT && status != TTC_ERROR_LIMIT) || !*ttc_last_error()))
        abort();
}

static void read_as_text(const char *path, size_t size)
{
    ttcme_format *format;
    ttcme_data *data;
    ttcme_network *network;
    if (ttcme_format_create(&format) ||
        ttcme_format_set_column(format, TTCME_COLUMN_GROUP, size % 2 ? "pen" : NULL))
        abort();
    check(ttcme_data_read(path, format, &data));
    ttcme_data_destroy(data);
    check(ttcme_data_read_nodes(path, &data));
    if (data) {
        check(ttcme_network_read(path, format, data, &network));
        ttcme_network_destroy(network);
    }
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    enum { CLOSING = 136 };
    char path[64];
    uint8_t checksum[8];
    int file = memfd_create("input", 0);
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (!ttci_write_all(file, bytes, size))
        abort();
    read_as_text(path, size);

    /* A train gets its checksum put right, so that the fuzzer reaches what lies behind that. */
    ttci_put_number(checksum, ttci_crc(0, bytes, size > CLOSING ? size - CLOSING : 0), 8);
    if (size > CLOSING && bytes[0] == 0x93 && pwrite(file, checksum, 8, (off_t)size - 8) != 8)
        abort();
    ttc_tt *tt;
    check(ttc_tt_load(path, &tt));
    ttc_tt_destroy(tt);

    ttci_journal *journal;
    check(ttci_journal_open(path, "x + 10 y + 100 z", 3, (int32_t[]){2, 5, 3}, &journal));
    ttci_journal_close(journal);
    close(file);
    return 0;
}

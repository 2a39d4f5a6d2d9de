/* A libFuzzer target that gives each input to every file reader. */
#define _GNU_SOURCE /* for memfd_create() */
#include "base/bytes.h"
#include "base/journal.h"
#if WITH_GRAPHML
#include "graphml/graphml_tables.h"
#endif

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

static void read_as_snapshots(const char *path, const ttcme_format *format)
{
    ttcme_data *data;
    check(ttcme_data_read(path, format, &data));
    ttcme_data_destroy(data);
}

/* A short log of changes can make a large grid, so few inputs are read as one. */
static void read_in_layouts(const char *path, ttcme_format *format, size_t size)
{
    enum { INPUTS_PER_LOG = 15 };
    ttcme_layout named = size % INPUTS_PER_LOG ? TTCME_LAYOUT_INDIVIDUALS : TTCME_LAYOUT_CHANGES;
    if (ttcme_format_set_layout(format, named))
        abort();
    read_as_snapshots(path, format);
    if (ttcme_format_set_layout(format, TTCME_LAYOUT_AUTO))
        abort();
    read_as_snapshots(path, format);
}

/* The network is read over the nodes that the file itself names. */
static void read_as_network(const char *path, const ttcme_format *format)
{
    ttcme_data *data;
    check(ttcme_data_read_network_nodes(path, format, &data));
    if (!data)
        return;
    ttcme_network *network;
    check(ttcme_network_read(path, format, data, &network));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
}

/* Over other nodes, ids may be places, and contacts may be left out. */
static void read_over_other_nodes(const char *path, const ttcme_format *format)
{
    ttcme_data *data;
    if (ttcme_data_create(3, &data) || ttcme_data_set_node_name(data, 0, "Anna") ||
        ttcme_data_set_node_name(data, 1, "Boris"))
        abort();
    ttcme_network *network;
    check(ttcme_network_read(path, format, data, &network));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
}

#if WITH_GRAPHML
/* As the command does for simulate. */
static void read_as_graphml(const uint8_t *bytes, size_t size)
{
    buffer text = {0};
    ttcme_format *format;
    ttcme_data *data = NULL;
    graphml graph = {.file_name = "graph", .weight_key = size % 2 ? "weight" : NULL};
    append_bytes(&text, bytes, size);
    if (text.failed || ttcme_format_create(&format) ||
        ttcme_format_set_weights(format, graph.weight_key) ||
        ttcme_format_set_directed(format, size % 3 == 0))
        abort();
    ttc_status status = parse_graphml(text.bytes, size, &graph);
    if (!status && graph.is_graphml)
        status = read_graph_nodes(&graph, &data);
    if (data)
        status = add_graph_links(&graph, data, size % 5 == 0, "graph", format);
    check(status);
    if (data && !status) {
        read_as_network("graph", format);
        read_over_other_nodes("graph", format);
    }
    ttcme_data_destroy(data);
    free_graphml(&graph);
    ttcme_format_destroy(format);
    free(text.bytes);
}
#endif

/* The nodes are those of the file of nodes among the fixtures. */
static void read_as_covariates(const char *path, const ttcme_format *format)
{
    ttcme_data *data;
    if (ttcme_data_create(2, &data) || ttcme_data_add_group(data, 1))
        abort();
    check(ttcme_data_read_covariates(path, format, data));
    ttcme_data_destroy(data);
}

/* Adds to a format all that the general model can. */
static void set_general_model(ttcme_format *format, bool directed)
{
    ttcme_model *model;
    if (ttcme_model_create(TTCME_SEIR, &model) ||
        ttcme_model_set_first(model, TTCME_FIRST_PREVALENCE, 0.5) ||
        ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age") ||
        ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "season") ||
        ttcme_format_set_model(format, model) ||
        ttcme_format_set_codes(format, TTCME_AWAY, "left") ||
        ttcme_format_set_weights(format, "weight") || ttcme_format_set_directed(format, directed))
        abort();
    ttcme_model_destroy(model);
}

/* Columns are listed by number, so that most inputs have them. */
static void read_with_listed_columns(const char *path, bool several_tests)
{
    ttcme_format *format;
    if (ttcme_format_create(&format) ||
        ttcme_format_set_ignored(format, several_tests ? "notes" : "3,1") ||
        ttcme_format_set_column(format, TTCME_COLUMN_STATE, several_tests ? "pcr,5" : NULL))
        abort();
    read_as_snapshots(path, format);
    ttcme_format_destroy(format);
}

static void read_as_text(const char *path, size_t size)
{
    bool grouped = size % 2 == 1; /* Half the inputs are read with a group column. */
    ttcme_format *format;
    if (ttcme_format_create(&format))
        abort();
    if (ttcme_format_set_column(format, TTCME_COLUMN_GROUP, grouped ? "pen" : NULL))
        abort();
    read_in_layouts(path, format, size);
    read_as_network(path, format);
    read_over_other_nodes(path, format);
    set_general_model(format, grouped);
    read_in_layouts(path, format, size);
    read_as_network(path, format);
    read_over_other_nodes(path, format);
    read_as_covariates(path, format);
    if (ttcme_format_set_weights(format, "count"))
        abort();
    read_over_other_nodes(path, format);
    ttcme_format_destroy(format);
}

/* If the input looks like a tensor train, this puts its checksum right, so that the fuzzer reaches
 * the checks that come after that one. The checksum ends the file, and covers all but the trailer.
 */
static void repair_train_checksum(int file, const uint8_t *bytes, size_t size)
{
    enum { FIRST_BYTE = 0x93, TRAILER_SIZE = 136, CHECKSUM_SIZE = 8 };
    if (size <= TRAILER_SIZE || bytes[0] != FIRST_BYTE)
        return;
    uint8_t checksum[CHECKSUM_SIZE];
    ttci_put_number(checksum, ttci_crc(0, bytes, size - TRAILER_SIZE), CHECKSUM_SIZE);
    if (pwrite(file, checksum, CHECKSUM_SIZE, (off_t)size - CHECKSUM_SIZE) != CHECKSUM_SIZE)
        abort();
}

static void read_as_train(const char *path)
{
    ttc_tt *tt;
    check(ttc_tt_load(path, &tt));
    ttc_tt_destroy(tt);
}

/* The problem is that of the journal among the fixtures, which the fuzzer starts from. */
static void read_as_journal(const char *path)
{
    ttci_journal *journal;
    check(ttci_journal_open(path, "x + 10 y + 100 z", 3, (int32_t[]){2, 5, 3}, &journal));
    ttci_journal_close(journal);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int file = memfd_create("input", 0);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (pwrite(file, bytes, size, 0) != (ssize_t)size)
        abort();
    read_as_text(path, size);
    read_with_listed_columns(path, false);
    read_with_listed_columns(path, true);
#if WITH_GRAPHML
    read_as_graphml(bytes, size);
#endif
    repair_train_checksum(file, bytes, size);
    read_as_train(path);
    read_as_journal(path); /* This comes last, since opening a journal may write to it. */
    close(file);
    return 0;
}

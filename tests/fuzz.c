/* A libFuzzer target that gives each input to one file reader. A signature at its start chooses the
 * reader of that format. For a table, its size chooses the reader and the settings, so a mutation
 * in place keeps them, and any other tries the same table in another way. */
#define _GNU_SOURCE /* for memfd_create() */
#include "base/bytes.h"
#include "base/journal.h"
#if WITH_GRAPHML
#include "graphml/graphml_tables.h"
#endif

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

static void read_as_members(const char *path, const ttcme_format *format)
{
    ttcme_data *data;
    check(ttcme_data_read_members(path, format, &data));
    ttcme_data_destroy(data);
}

/* Adds to a format all that the general model can. */
static void set_general_model(ttcme_format *format)
{
    ttcme_model *model;
    if (ttcme_model_create(TTCME_SEIR, &model) ||
        ttcme_model_set_first(model, TTCME_FIRST_PREVALENCE, 0.5) ||
        ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age") ||
        ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "season") ||
        ttcme_format_set_model(format, model) || ttcme_format_set_codes(format, TTCME_AWAY, "left"))
        abort();
    ttcme_model_destroy(model);
}

/* Columns are also listed by number, so that most inputs have them. */
static const struct {
    void (*read)(const char *path, const ttcme_format *format);
    const char *group, *state, *ignored, *weights;
    ttcme_layout layout;
    bool general_model, directed;
} readings[] = {
    {.read = read_as_snapshots},
    {.read = read_as_snapshots, .group = "pen"},
    {.read = read_as_snapshots, .general_model = true},
    {.read = read_as_snapshots, .general_model = true, .group = "pen"},
    {.read = read_as_snapshots, .ignored = "3,1"},
    {.read = read_as_snapshots, .ignored = "notes", .state = "pcr,5"},
    {.read = read_as_snapshots, .layout = TTCME_LAYOUT_INDIVIDUALS},
    {.read = read_as_snapshots, .layout = TTCME_LAYOUT_INDIVIDUALS, .general_model = true},
    {.read = read_as_snapshots, .layout = TTCME_LAYOUT_CHANGES, .general_model = true},
    {.read = read_as_network},
    {.read = read_as_network, .weights = "weight", .directed = true},
    {.read = read_over_other_nodes},
    {.read = read_over_other_nodes, .weights = "weight", .group = "pen"},
    {.read = read_over_other_nodes, .weights = "count"},
    {.read = read_as_covariates, .general_model = true},
    {.read = read_as_covariates, .general_model = true, .group = "pen"},
    {.read = read_as_members, .general_model = true},
};

static void read_as_table(const char *path, size_t size)
{
    size_t i = size % (sizeof readings / sizeof *readings);
    ttcme_format *format;
    if (ttcme_format_create(&format) || ttcme_format_set_layout(format, readings[i].layout) ||
        ttcme_format_set_column(format, TTCME_COLUMN_GROUP, readings[i].group) ||
        ttcme_format_set_column(format, TTCME_COLUMN_STATE, readings[i].state) ||
        ttcme_format_set_ignored(format, readings[i].ignored) ||
        ttcme_format_set_weights(format, readings[i].weights) ||
        ttcme_format_set_directed(format, readings[i].directed))
        abort();
    if (readings[i].general_model)
        set_general_model(format);
    readings[i].read(path, format);
    ttcme_format_destroy(format);
}

/* Puts a tensor train's checksum right, so that the fuzzer reaches the checks that come after that
 * one. The checksum ends the file, and covers all but the trailer. */
static void repair_train_checksum(int file, const uint8_t *bytes, size_t size)
{
    enum { TRAILER_SIZE = 136, CHECKSUM_SIZE = 8 };
    if (size <= TRAILER_SIZE)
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

static bool starts_with(const uint8_t *bytes, size_t size, const char *signature)
{
    return size >= strlen(signature) && memcmp(bytes, signature, strlen(signature)) == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int file = memfd_create("input", 0);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    if (pwrite(file, bytes, size, 0) != (ssize_t)size)
        abort();
    if (starts_with(bytes, size, "\x93")) {
        repair_train_checksum(file, bytes, size);
        read_as_train(path);
    } else if (starts_with(bytes, size, "ttc")) {
        read_as_journal(path);
#if WITH_GRAPHML
    } else if (starts_with(bytes, size, "<")) {
        read_as_graphml(bytes, size);
#endif
    } else {
        read_as_table(path, size);
    }
    close(file);
    return 0;
}

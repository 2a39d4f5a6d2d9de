/* The signatures of other formats, and what to do with a file in each. */
#include "read/foreign.h"

#include "base/error.h"
#include "read/cells.h"

#include <string.h>

#define SPACES " \t\r\n"
#define SAVE_SHEET "save the sheet as CSV"
#define UNPACK "unpack it, and give the CSV file in it"
#define EXPORT_TABLE "export the table as CSV"
#define FROM_R "load it in R, and save the table with write.csv()"
#define EXPORT_LINKS                                                                               \
    "a network must be a list of links or a matrix, or for the command GraphML, so convert it, "   \
    "as NetworkX, igraph and Gephi can"

typedef struct {
    const char *signature;
    size_t size;
    const char *kind, *remedy;
    const char *member; /* a name that an archive must also hold, or NULL */
} binary_format;

#define SIGNATURE(bytes) (bytes), sizeof(bytes) - 1

static const binary_format binary_formats[] = {
    {SIGNATURE("PK\3\4"), "an Excel workbook (.xlsx)", SAVE_SHEET, "xl/workbook"},
    {SIGNATURE("PK\3\4"), "an OpenDocument workbook (.ods)", SAVE_SHEET, "opendocument.spread"},
    {SIGNATURE("PK\3\4"), "a zip archive, or a workbook", UNPACK ", or " SAVE_SHEET, NULL},
    {SIGNATURE("\xd0\xcf\x11\xe0"), "an Excel workbook (.xls)", SAVE_SHEET, NULL},
    {SIGNATURE("\x1f\x8b"), "compressed with gzip",
     "unpack it with gunzip, or if it is R's RDS or RData, " FROM_R, NULL},
    {SIGNATURE("BZh91AY&SY"), "compressed with bzip2", UNPACK, NULL},
    {SIGNATURE("\3757zXZ\0"), "compressed with xz", UNPACK, NULL},
    {SIGNATURE("\x28\xb5\x2f\xfd"), "compressed with Zstandard", UNPACK, NULL},
    {SIGNATURE("7z\xbc\xaf"), "a 7-Zip archive", UNPACK, NULL},
    {SIGNATURE("X\n\0\0\0"), "an RDS file", FROM_R, NULL},
    {SIGNATURE("RDX2\n"), "an RData file", FROM_R, NULL},
    {SIGNATURE("RDX3\n"), "an RData file", FROM_R, NULL},
    {SIGNATURE("PAR1\x15"), "a Parquet file", EXPORT_TABLE, NULL},
    {SIGNATURE("ARROW1\0"), "an Arrow or Feather file", EXPORT_TABLE, NULL},
    {SIGNATURE("<stata_dta>"), "a Stata file", EXPORT_TABLE, NULL},
    {SIGNATURE("q\2\1"), "a Stata file", EXPORT_TABLE, NULL},
    {SIGNATURE("r\2\1"), "a Stata file", EXPORT_TABLE, NULL},
    {SIGNATURE("s\2\1"), "a Stata file", EXPORT_TABLE, NULL},
    {SIGNATURE("$FL2"), "an SPSS file", EXPORT_TABLE, NULL},
    {SIGNATURE("$FL3"), "an SPSS file", EXPORT_TABLE, NULL},
    {SIGNATURE("\0\0\0\0\0\0\0\0\0\0\0\0\xc2\xea\x81\x60"), "a SAS file", EXPORT_TABLE, NULL},
    {SIGNATURE("SQLite format 3\0"), "an SQLite database", EXPORT_TABLE, NULL},
    {SIGNATURE("\x89HDF\r\n"), "an HDF5 file", EXPORT_TABLE, NULL},
    {SIGNATURE("MATLAB 5.0 MAT-file"), "a MATLAB file", EXPORT_TABLE, NULL},
    {SIGNATURE("\x93NUMPY"), "a NumPy array", "save it with numpy.savetxt()", NULL},
    {SIGNATURE("%PDF-"), "a PDF document", EXPORT_TABLE, NULL},
};

static ttc_status refuse(const char *name, const char *kind, const char *remedy)
{
    return ttci_fail(TTC_ERROR_FORMAT, "%s: this is %s, which is not read here; %s", name, kind,
                     remedy);
}

static bool holds(const uint8_t *bytes, size_t size, const char *text)
{
    size_t length = strlen(text);
    for (size_t i = 0; i + length <= size; i++)
        if (memcmp(bytes + i, text, length) == 0)
            return true;
    return false;
}

ttc_status ttmi_refuse_foreign_bytes(const char *name, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < sizeof binary_formats / sizeof *binary_formats; i++) {
        const binary_format *format = &binary_formats[i];
        if (size >= format->size && memcmp(bytes, format->signature, format->size) == 0 &&
            (!format->member || holds(bytes, size, format->member)))
            return refuse(name, format->kind, format->remedy);
    }
    return TTC_OK;
}

/* If `*at` starts with `word` in any case, after any spaces, this moves it past the word. */
static bool take(const char **at, const char *word)
{
    const char *text = *at + strspn(*at, SPACES);
    for (; *word; word++, text++)
        if (ttmi_lower(*text) != *word)
            return false;
    *at = text;
    return true;
}

static bool starts_with(const char *text, const char *word) { return take(&text, word); }

/* Passes the comments and credits with which programs start a file of GML, DOT or Pajek. */
static const char *skip_preamble(const char *at)
{
    for (;;) {
        if (take(&at, "/*")) {
            const char *end = strstr(at, "*/");
            at = end ? end + 2 : at;
        } else if (take(&at, "#") || take(&at, "%") || take(&at, "//") || take(&at, "creator") ||
                   take(&at, "version")) {
            at += strcspn(at, "\r\n");
        } else {
            return at;
        }
    }
}

/* A table's title may start as a graph does, so the text must also end as one does. */
static bool ends_with(const char *text, char last)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]))
        length--;
    return length > 0 && text[length - 1] == last;
}

static bool is_gml(const char *at)
{
    return take(&at, "graph") && take(&at, "[") && ends_with(at, ']');
}

static bool is_dot(const char *at)
{
    take(&at, "strict");
    if (!take(&at, "graph") && !take(&at, "digraph"))
        return false;
    return starts_with(at + strcspn(at, "{,;\r\n"), "{") && ends_with(at, '}');
}

static bool is_json(const char *at)
{
    if (take(&at, "{"))
        return take(&at, "\"") && ends_with(at, '}');
    return take(&at, "[") && (take(&at, "{") || take(&at, "[")) && ends_with(at, ']');
}

/* The name of the format of graphs that the text is in, or NULL. */
static const char *graph_format(const char *text)
{
    const char *body = skip_preamble(text);
    if (starts_with(text, "<") && strstr(text, "<gexf"))
        return "GEXF";
    if (starts_with(text, "%%matrixmarket"))
        return "a Matrix Market file";
    if (starts_with(body, "*vertices") ||
        (starts_with(body, "*network") && starts_with(body + strcspn(body, "\r\n"), "*vertices")))
        return "a Pajek file";
    if (starts_with(body, "leda.graph"))
        return "a LEDA file";
    if (take(&body, "dl"))
        return take(&body, "n") && take(&body, "=") ? "a UCINET DL file" : NULL;
    if (is_gml(body))
        return "GML";
    return is_dot(body) ? "Graphviz's DOT" : NULL;
}

ttc_status ttmi_refuse_foreign_text(const char *name, const char *text)
{
    if (starts_with(text, "<") && strstr(text, "<graphml"))
        return refuse(name, "GraphML",
                      "the ttcme command takes it as a network, and all else must be a table, so "
                      "write the links as CSV with the columns source and target");
    const char *graph = graph_format(text);
    if (graph)
        return refuse(name, graph, EXPORT_LINKS);
    if (starts_with(text, "<!doctype html") || starts_with(text, "<html"))
        return refuse(name, "a web page (HTML)", "download the raw file, or " EXPORT_TABLE);
    if (starts_with(text, "<?xml"))
        return refuse(name, "XML", EXPORT_TABLE);
    if (is_json(text))
        return refuse(name, "JSON", "export the table, or the list of links, as CSV");
    return TTC_OK;
}

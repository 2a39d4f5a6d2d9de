/* Edge lists, timed contacts and formats that are refused, all read from memory. */
#include "check.h"

#include <ttcross/ttcme.h>

typedef struct {
    const char *text, *weights;
    const char *nodes; /* as in a header; NULL for a,b,c */
    const char *words; /* of the first note, or of the refusal; NULL for no note */
} input;

static ttc_status read_input(input in, ttcme_network **network)
{
    char snapshots[100];
    snprintf(snapshots, sizeof snapshots, "time,%s\n0,1,0,0\n", in.nodes ? in.nodes : "a,b,c");
    ttcme_format *format;
    ttcme_data *data;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_weights(format, in.weights));
    assert_ok(ttcme_format_add_text(format, "snapshots", snapshots, strlen(snapshots)));
    assert_ok(ttcme_format_add_text(format, "links", in.text, strlen(in.text)));
    assert_ok(ttcme_data_read("snapshots", format, &data));
    ttc_status status = ttcme_network_read("links", format, data, network);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

/* The network is a chain of three nodes, whose links have these weights. */
static void assert_chains(const input *forms, size_t count, double first, double second)
{
    for (const input *in = forms; in < forms + count; in++) {
        ttcme_network *network;
        if (read_input(*in, &network))
            fail_now("%s: %s", in->text, ttc_last_error());
        const char *note = ttcme_network_note(network, 0);
        if (ttcme_network_link_count(network) != 2 ||
            ttcme_network_weight(network, 1, 0) != first ||
            ttcme_network_weight(network, 1, 2) != second)
            fail_now("%s: other links", in->text);
        if (in->words ? !note || !strstr(note, in->words) : note != NULL)
            fail_now("%s: the note is %s", in->text, note ? note : "missing");
        ttcme_network_destroy(network);
    }
}

TEST(spaces_part_cells_where_nothing_else_does)
{
    static const input forms[] = {
        {.text = "a b\nb c\n"},
        {.text = "#x.py\n# made by me, today\n  a   b # near, dear\r\n\r\nc b  \r\n% end\n"},
        {.text = "a b {}\nb c {'kind': 'x, y; z'}\n"},
        {.text = "a,b,{}\nb,c,{'kind': 1, 'weight': 1}\n"},
        {.text = "Our own links\na b\nb c\n"},
        {.text = "# FromNodeId\tToNodeId\na\tb\nb\tc\n"},
        {.text = "\"from\" \"to\"\n\"1\" \"a x\" \"b\"\n\"2\" \"b\" \"c,y\"\n",
         .nodes = "a x,b,\"c,y\""},
        {.text = "#1 #2\n#2 #3\n", .nodes = "#1,#2,#3"},
        {.text = "0 1 0\n1 0 1\n0 1 0\n"},
        {.text = "The links of the study\na x,b y\nb y,c z\n", .nodes = "a x,b y,c z"},
        {.text = "My links\n# 1,# 2\n# 2,# 3\n", .nodes = "# 1,# 2,# 3"},
        {.text = "a b 2\nb c 0.5\na c 0\n", .words = "third column, which are not used"},
        {.text = "a b {'weight': 2}\nb c {}\na c {'weight': 0}\n", .words = "--weights"}};
    assert_chains(forms, COUNT(forms), 1, 1);
}

TEST(edge_lists_have_weights)
{
    static const input forms[] = {
        {.text = "a b 2.0\nb c 3\n", .weights = "any"},
        {.text = "a b 2\nb c 3\nc a 0\n", .weights = "count"},
        {.text = "a\tb\t2\nb\tc\t3\nc\ta\t0\nb\ta\t2\n", .weights = "any"},
        {.text = "one other hours\na b 2\nb c 3\n", .weights = "hours"},
        {.text = "a b {'x': {'w': 7}, 'y': \"'w': 8\", 'w': 2}\nb c {'w': np.int64(3)}\n",
         .weights = "w"},
        {.text = "1 2 2\n2 3 3\n", .weights = "any", .nodes = "1,2,3"},
        {.text = "0 1 2\n1 2 3\n", .weights = "any", .nodes = "1,2,3", .words = "0 is \"1\""},
        {.text = "0.0e+00 2.0e+00 0\n2 0 3\n0 3 0\n", .weights = "any"}};
    assert_chains(forms, COUNT(forms), 2, 3);
}

TEST(the_names_decide_what_ids_are)
{
    static const input forms[] = {{.text = "0 2\n0 1\n2 0\n", .nodes = "2,0,1"},
                                  {.text = "0 1\n1 2\n", .words = "0 is \"a\", and 2 is \"c\""},
                                  {.text = "1 2\n2 3\n", .words = "1 is \"a\", and 3 is \"c\""}};
    assert_chains(forms, COUNT(forms), 1, 1);
}

TEST(numbers_of_rows_are_not_taken_for_nodes_silently)
{
    static const input forms[] = {
        {.text = "\"\",\"x\",\"y\"\n\"1\",2,3\n\"2\",2,1\n\"3\",1,2\n", .nodes = "1,2,3"},
        {.text = ",x,y\n0,a,b\n1,b,c\n2,c,b\n"},
        {.text = "x,y,z\n1,2,3\n2,3,1\n3,2,1\n",
         .nodes = "1,2,3",
         .words = "\"z\" could hold nodes"}};
    assert_chains(forms, COUNT(forms), 1, 1);
}

TEST(timed_contacts_are_counted_or_summed)
{
    static const input forms[] = {
        {"20 a b\n40 b a\n40 b c\n", "count", NULL, "timed contacts"},
        {"20\t7\t8\tMED\tPAT\n40\t7\t8\tMED\tPAT\n40\t8\t9\tPAT\tNUR\n", "count", "7,8,9", "timed"},
        {"20 7 8\n40 7 8\n40 8 9\n", "count", "7,8,9", "timed contacts"},
        {"t node node\n0 a b\n1 a b\n1 b c\n", "count", NULL, "timed contacts"},
        {"ward,j,i,t\nA,a,b,0\nA,a,b,5\nB,b,c,5\n", "count", NULL, NULL},
        {"Our contacts\nNA a b\n40 a b\n40 b c\n", "count", NULL, "timed contacts"},
        {"i,j,t\na,b,0\na,b,5\nb,c,5\n", "count", NULL, NULL},
        {"2024-01-31 10:00 a b\n2024-01-31 10:20 a b\n2024-02-01 9:00 b c\n", "count", NULL,
         "3 and 4"},
        {"date,from,to,hours\n1,a,b,0.5\n2,a,b,1.5\n2,b,c,1\n", "hours", NULL, NULL},
        {"time,id1,id2\n1,a,b\n2,a,z\n3,a,b\n4,b,c\n", "count", NULL, "1 of the 4 contacts"}};
    assert_chains(forms, COUNT(forms), 2, 1);
}

TEST(a_zero_in_an_unused_column_gets_a_note)
{
    static const input forms[] = {
        {.text = "from,to,met\na,b,yes\nb,c,no\n", .words = "\"met\" is not used, so line 3"},
        {.text = ",id,day,from,to,sex\n0,0,0,a,b,F\n1,1,0,b,c,M\n"}};
    assert_chains(forms, COUNT(forms), 1, 1);
}

TEST(what_would_need_a_guess_is_refused)
{
    static const input cases[] = {
        {"a,b,friend\nb,c,friend\nc,a,kin\n", NULL, NULL, "seems to be a list of links"},
        {"1 2\n", NULL, NULL, "from 0 or from 1"},
        {"0 1\n1 3\n", NULL, NULL, "unknown node \"0\""},
        {"0 1\n1 2\n", NULL, "1,2,7", "unknown node \"0\""},
        {"a b\nb z\n", NULL, NULL, "links, line 2: unknown node \"z\""},
        {"a x b y\nb y c z\n", NULL, "a x,b y,c z", "quote names with spaces"},
        {"a x b y\nc b\n", NULL, "a x,b,c", "line 1"},
        {"20 a b\n40 b C\n", NULL, NULL, "line 2: unknown node \"C\": the snapshots spell it"},
        {"1 2 7\n2 3 x\n1 3 2\n", NULL, "1,2,3", "\"x\", is no weight"},
        {"20 x y\n40 y z\n", NULL, NULL, "unknown node \"x\""},
        {"1 2 3\n2 3 1\n9 1 2\n3 1 2\n1 3 2\n", NULL, "1,2,3", "add the header"},
        {"20 a b\n", "hours", NULL, "--weights count"},
        {"a b {'w': 1}\nb c {}\n", "w", NULL, "line 2: the link has no attribute 'w'"},
        {"t,from,to,w\n1,a,b,1e100\n2,a,b,1e100\n", "w", NULL, "add up"},
        {"0 2 0\n2 0 1\n0 1 0\n", NULL, NULL, "weighted matrix, give --weights"},
        {"0 1 0\n1 0 1\n", NULL, NULL, "neither a square matrix"},
        {",a,b,c\n1x,0,1,0\n2x,1,0,1\n3x,0,1,0\n", NULL, NULL, "needs exactly one row"}};
    ttcme_network *network;
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_error(read_input(cases[i], &network), TTC_ERROR_FORMAT, cases[i].words);
}

#define BYTES(text) (text), sizeof(text) - 1

TEST(other_formats_are_refused_by_name)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *name;
    } cases[] = {{BYTES("Creator \"igraph\"\nVersion 1\ngraph\n[\n  node [ id 0 ]\n]\n"), "GML"},
                 {BYTES("% made up\n*Vertices 2\n1 \"a\"\n"), "Pajek"},
                 {BYTES("/* made up */\nstrict digraph \"G\" {\n a -> b;\n}\n"), "DOT"},
                 {BYTES("<?xml version='1.0'?>\n<gexf></gexf>"), "GEXF"},
                 {BYTES("<?xml version='1.0'?>\n<graphml></graphml>"), "GraphML"},
                 {BYTES("{\"nodes\": [], \"links\": []}\n"), "JSON"},
                 {BYTES("[\n {\"day\": 0}\n]"), "JSON"},
                 {BYTES("%%MatrixMarket matrix coordinate\n2 2 1\n1 2 1\n"), "Matrix Market"},
                 {BYTES("PK\3\4\0\0xl/workbook.xml"), ".xlsx"},
                 {BYTES("PK\3\4\0\0application/vnd.oasis.opendocument.spreadsheet"), ".ods"},
                 {BYTES("\x1f\x8b\x08\0"), "gzip"},
                 {BYTES("X\n\0\0\0\3"), "RDS"},
                 {BYTES("PAR1\x15\4"), "Parquet"},
                 {BYTES("<stata_dta><header>"), "Stata"},
                 {BYTES("$FL2@(#) IBM"), "SPSS"}};
    ttcme_format *format;
    ttcme_data *data;
    assert_ok(ttcme_format_create(&format));
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_ok(ttcme_format_add_text(format, "x", cases[i].bytes, cases[i].size));
        assert_error(ttcme_data_read("x", format, &data), TTC_ERROR_FORMAT, cases[i].name);
        assert_error(ttcme_data_read_network_nodes("x", format, &data), TTC_ERROR_FORMAT,
                     cases[i].name);
    }
    ttcme_format_destroy(format);
    static const input titles[] = {{.text = "Graph [draft]\na,b\nb,c\n"},
                                   {.text = "*Network of the ward\na,b\nb,c\n"}};
    assert_chains(titles, COUNT(titles), 1, 1);
}

TEST(a_text_is_copied_and_needs_no_nul)
{
    char text[] = "20 b a\n40 b c\nand more";
    ttcme_format *format;
    ttcme_data *data;
    assert_ok(ttcme_format_create(&format));
    assert_error(ttcme_format_add_text(format, "x", NULL, 1), TTC_ERROR_ARGUMENT, "text");
    assert_ok(ttcme_format_add_text(format, "x", text, strlen(text) - strlen("and more")));
    memset(text, 0, sizeof text);
    assert_ok(ttcme_data_read_network_nodes("x", format, &data));
    assert_int_equal(ttcme_data_node_count(data), 3);
    assert_string_equal(ttcme_data_node_name(data, 0), "a");
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spaces_part_cells_where_nothing_else_does),
        cmocka_unit_test(edge_lists_have_weights),
        cmocka_unit_test(the_names_decide_what_ids_are),
        cmocka_unit_test(numbers_of_rows_are_not_taken_for_nodes_silently),
        cmocka_unit_test(timed_contacts_are_counted_or_summed),
        cmocka_unit_test(a_zero_in_an_unused_column_gets_a_note),
        cmocka_unit_test(what_would_need_a_guess_is_refused),
        cmocka_unit_test(other_formats_are_refused_by_name),
        cmocka_unit_test(a_text_is_copied_and_needs_no_nul),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Files of links that have weights, or a direction. */
#include "scratch.h"

#include <ttcross/ttcme.h>

enum { NODES = 3 };

typedef struct {
    const char *text, *weights;
    int directed;
} input;

/* Reads the network over the nodes that its own file names. */
static ttc_status read_input(input in, ttcme_network **network)
{
    ttcme_format *format;
    ttcme_data *data;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_weights(format, in.weights));
    assert_ok(ttcme_format_set_directed(format, in.directed));
    assert_ok(ttcme_data_read_nodes(write_text("links.csv", in.text), &data));
    ttc_status status = ttcme_network_read("links.csv", format, data, network);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

/* `weights` has a row for each source. */
static void assert_weights(input in, size_t nodes, const double weights[NODES][NODES])
{
    ttcme_network *network;
    assert_ok(read_input(in, &network));
    assert_int_equal(ttcme_network_node_count(network), nodes);
    for (size_t source = 0; source < nodes; source++)
        for (size_t target = 0; target < nodes; target++)
            assert_near(ttcme_network_weight(network, source, target), weights[source][target], 0);
    ttcme_network_destroy(network);
}

TEST(weights_go_both_ways)
{
    static const double weights[NODES][NODES] = {{0, 2.5, 0}, {2.5, 0, 1}, {0, 1, 0}};
    static const input forms[] = {
        {.text = "source,target,hours\na,b,2.5\nc,b,1\nb,a,2.5\na,c,0\na,a,0\n",
         .weights = "hours"},
        {.text = "from;to;Weight\na;b;2,5\nb;c;1\nc;d;0\n", .weights = "weight"},
        {.text = "from,to,weight,hours,linked\na,b,7,2.5,1\nb,c,8,1,yes\na,c,9,4,0\n",
         .weights = "hours"},
        {.text = ",a,b,c\na,NA,2.5,\nb,2.5,0,1\nc,0,1,0\n", .weights = "any"},
        {.text = "0,2.5,0\n2.5,0,1\n0,1,0\n", .weights = "any"}};
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_weights(forms[i], NODES, weights);
    assert_weights((input){.text = "a,b\n0,2.5\n2.5,0\n", .weights = "any"}, 2, weights);
}

TEST(a_source_or_a_row_infects_its_target)
{
    static const double weights[NODES][NODES] = {{0, 2, 0}, {3, 0, 0}, {0, 1, 0}};
    assert_weights((input){"target,source,w\nb,a,2\na,b,3\nb,c,1\nc,b,0\n", "w", 1}, NODES,
                   weights);
    assert_weights((input){",a,b,c\nc,0,1,0\na,0,2,0\nb,3,0,0\n", "w", 1}, NODES, weights);
    static const double ones[NODES][NODES] = {{0, 1, 0}, {1, 0, 0}, {0, 1, 0}};
    assert_weights((input){"a,b\nb,a\nc,b\nc,b\n", NULL, 1}, NODES, ones);
    assert_weights((input){"a,b,c\n0,1,0\n1,0,0\n0,1,0\n", NULL, 1}, NODES, ones);
}

TEST(a_bad_weight_is_refused)
{
    static const char *const cases[][2] = {
        {"from,to,w\na,b,1\nb,c,-2\n", "links.csv, line 3: the weight -2 is negative"},
        {"from,to,w\na,b,\n", "line 2: the weight is missing"},
        {"from,to,w\na,b,NA\n", "line 2: the weight is missing"},
        {"from,to,w\na,b,long\n", "line 2: the weight \"long\" is not a number"},
        {"from,to,w\na,b,1e-200\n", "line 2: the weight 1e-200 is not 0, or from"},
        {"from,to,w\na,b,\"1,500\"\n", "line 2: the comma in \"1,500\""},
        {"from,to,w\na,a,1\n", "line 2: node \"a\" is linked to itself"},
        {"from,to,w\na,b,1\nb,a,2\n",
         "line 3: the link from \"b\" to \"a\" has the weight 2 here, but 1 on line 2"},
        {"from,to,w\na,b,0\nb,a,2\n", "--directed"},
        {"from,to,hours\na,b,1\n", "line 1: the header has no column \"w\""},
        {"a,b\nb,c\n", "line 1: weights need the columns"},
        {"a,b,c\n0,1,0\n2,0,0\n0,0,0\n", "line 3: the matrix is asymmetric"},
        {"a,b,c\n0,-1,0\n-1,0,0\n0,0,0\n", "line 2: the weight -1 is negative"}};
    ttcme_network *network;
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_error(read_input((input){.text = cases[i][0], .weights = "w"}, &network),
                     TTC_ERROR_FORMAT, cases[i][1]);
        assert_null(network);
    }
    assert_error(read_input((input){.text = "from,to,weight\na,b,2\n"}, &network), TTC_ERROR_FORMAT,
                 "--weights");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_go_both_ways),
        cmocka_unit_test(a_source_or_a_row_infects_its_target),
        cmocka_unit_test(a_bad_weight_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

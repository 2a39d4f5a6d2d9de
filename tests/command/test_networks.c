/* The command's files of links: GraphML, and the lists that studies publish. */
#include "shell.h"

#define FILE_OF(name) " '" FIXTURES "/" name "' "
#define LOGLIK                                                                                     \
    "ttcme loglik" FILE_OF("clean.csv") "--beta .4 --gamma .3 --epsilon .08 --json --network "
#define NODES "<node id='Anna'/><node id='Boris'/><node id='Clara'/>"

static double likelihood(const char *line) { return number_in(run_json(line), "log_likelihood"); }

TEST(every_kind_of_file_gives_the_chain)
{
    static const char *const lines[] = {
        LOGLIK FILE_OF("links.edgelist"),
        LOGLIK FILE_OF("attributes.edgelist"),
        LOGLIK FILE_OF("contacts.tsv"),
        LOGLIK FILE_OF("links.graphml"),
        LOGLIK FILE_OF("weights.graphml"),
        "cat" FILE_OF("links.graphml") "|" LOGLIK "-",
        "cat" FILE_OF("links.edgelist") "|" LOGLIK "-",
        "iconv -f UTF-8 -t UTF-16" FILE_OF("links.graphml") "|" LOGLIK "-",
        LOGLIK "labels.xml",
        LOGLIK "places.xml"};
    write_text("labels.xml",
               "<graphml><key id='label' for='node'/><graph>"
               "<node id='1'><data key='label'>Boris</data></node>"
               "<node id='2'><data key='label'>Anna</data></node>"
               "<node id='3'><data key='label'>Clara</data></node>"
               "<edge source='1' target='2'/><edge source='1' target='3'/></graph></graphml>");
    write_text("places.xml",
               "<graphml><graph><node id='n0'/><node id='n1'/><node id='n2'/>"
               "<edge source='n0' target='n1'/><edge source='n1' target='n2'/></graph></graphml>");
    for (size_t i = 0; i < COUNT(lines); i++)
        assert_near(likelihood(lines[i]), -20.327145, 1e-6);
    assert_contains(out, "taken as places");
}

TEST(weights_and_directions_match_those_of_a_matrix)
{
    write_text("counts.csv", "0,2,0\n2,0,2\n0,2,0\n");
    write_text("directed.csv", "0,2,0\n0,0,.5\n0,.5,0\n");
    double counted = likelihood(LOGLIK "counts.csv --weights any");
    assert_near(likelihood(LOGLIK FILE_OF("contacts.tsv") "--weights count"), counted, 1e-12);
    double directed = likelihood(LOGLIK "directed.csv --weights any --directed");
    assert_near(likelihood(LOGLIK FILE_OF("weights.graphml") "--weights weight --directed"),
                directed, 1e-12);
    assert_fails(LOGLIK FILE_OF("weights.graphml") "--weights hours", 1, "no attribute \"hours\"");
}

TEST(notes_on_links_reach_the_user)
{
    run_json(LOGLIK FILE_OF("zero-contacts.csv"));
    assert_contains(out, "the column \\\"contacts\\\" is not used");
    assert_contains(err, "the column \"contacts\" is not used");
    run_json(LOGLIK FILE_OF("weights.graphml"));
    assert_contains(out, "the graph is directed");
    run_json("ttcme infer" FILE_OF("clean.csv") RATES "--json --truth" FILE_OF("weights.graphml"));
    assert_contains(err, "the graph is directed");
}

#define INFER "ttcme infer pens.csv --group pen --json" RATES

TEST(the_graphml_of_output_reads_back)
{
    write_text("pens.csv", "pen,day,a b,''=c,\"<\"\"\1>\"\nx,0,1,0,0\nx,1,1,1,0\nx,2,1,1,1\n"
                           "y z,0,0,0,1\ny z,1,1,0,1\ny z,2,1,0,0\n");
    double best = likelihood(INFER "--probabilities --output found.graphml");
    assert_contains(out, "\"a b\"");
    assert_near(
        likelihood("ttcme loglik pens.csv --group pen --json --network found.graphml" RATES), best,
        1e-9);
    json_t *again = run_json(INFER "--truth found.graphml --start found.graphml "
                                   "--priors found.graphml --present found.graphml");
    assert_near(number_in(again, "wrong_links"), 0, 0);
    require(number_in(run_json(INFER "--truth found.graphml --absent found.graphml"),
                      "wrong_links") >= 3);
}

TEST(simulate_keeps_nodes_without_links)
{
    assert_int_equal(
        run("ttcme simulate --duration 1 --step 1 --network - <" FILE_OF("weights.graphml") RATES),
        0);
    assert_contains(out, "time,Anna,Boris,Clara,Dora & Co\n");
}

TEST(bad_graphml_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"<graphml><graph>" NODES "\n<edge source='Anna'", "line 2: the GraphML is cut"},
        {"<graphml><graph>" NODES "\n<edge source='Anna' target='x'/></graph></graphml>",
         "line 2: an edge ends at \"x\""},
        {"<graphml><graph>" NODES
         "<node id='x'/>\n\n\n<edge source='Anna' target='x'/></graph></graphml>",
         "line 4: unknown node \"x\""},
        {"<graphml><graph>" NODES NODES "</graph></graphml>", "empty or repeated"},
        {"<graphml><graph>" NODES "</graph><graph/></graphml>", "a second graph"},
        {"<graphml><graph>" NODES "<hyperedge/></graph></graphml>", "hyperedge"},
        {"<graphml><key id='name'/><graph><node id='Anna'><data key='name'>Boris</data></node>"
         "<node id='Boris'><data key='name'>Anna</data></node></graph></graphml>",
         "both match"},
        {"<!DOCTYPE graphml [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><graphml>&b;</graphml>",
         "entities"},
        {"<!DOCTYPE graphml SYSTEM 'own.dtd'><graphml>&a;</graphml>", "in another file"},
        {"<?xml version='1.0'?><gexf/>", "this is GEXF"}};
    write_text("own.dtd", "<!ENTITY a 'b'>");
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_text("bad.xml", cases[i][0]);
        assert_fails(LOGLIK "bad.xml", 1, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_file_gives_the_chain),
        cmocka_unit_test(weights_and_directions_match_those_of_a_matrix),
        cmocka_unit_test(notes_on_links_reach_the_user),
        cmocka_unit_test(the_graphml_of_output_reads_back),
        cmocka_unit_test(simulate_keeps_nodes_without_links),
        cmocka_unit_test(bad_graphml_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

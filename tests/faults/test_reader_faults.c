/* Fails each allocation in turn in the readers of studies and networks. */
#include "harness.h"
#if WITH_GRAPHML
#include "graphml/graphml_tables.h"
#endif

#include <ttcross/ttcme.h>

static ttc_status read_study(int directed)
{
    ttcme_model *model = NULL;
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttc_status status = ttcme_model_create(TTCME_SIR, &model);
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "season"));
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "sex"));
    TRY(ttcme_format_create(&format));
    TRY(ttcme_format_set_model(format, model));
    TRY(ttcme_format_set_codes(format, TTCME_AWAY, "left"));
    TRY(ttcme_format_set_weights(format, "hours"));
    TRY(ttcme_format_set_directed(format, directed));
    TRY(ttcme_data_read("study.csv", format, &data));
    TRY(ttcme_data_read_covariates("nodes.csv", format, data));
    TRY(ttcme_network_read("hours.csv", format, data, &network));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}

TEST(reading_for_a_model_survives_every_fault)
{
    write_text("study.csv",
               "day,id,state,season,age\n0,a,S,dry,1\n0,b,1,dry,2\n1,a,R,wet,1\n1,b,left,,\n");
    write_text("nodes.csv", "id,sex\na,F\nb,M\n");
    write_text("hours.csv", "source,target,hours\na,b,2\nb,a,2\n");
    fail_in_turn(read_study, 0);
    fail_in_turn(read_study, 1);
}

/* The first two are read with notes, and the others are refused. */
static const char *const doubtful_files[] = {
    "day,ann,bo,sex,notes\n0,1,0,1,x\n1,0,0,1,\n",
    "t,on,id,lab_id,result,pcr,run,notes\n1,2024-01-01,a,1,0,1,1,\n2,2024-01-05,a,2,1,0,1,\n",
    "day,lab_id,pid,result,notes\n0,1,a,0,\n1,2,a,1,\n",
    "day,pid,pcr,notes\n0,a,0,\n0,b,1,\n",
    "taken,id,result,notes\n2024-01-01,a,0,\n2024-01-02,a,1,\n",
};

static ttc_status read_doubtful(int variant)
{
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_set_ignored(format, "notes"));
    TRY(ttcme_data_read("doubtful.csv", format, &data));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return variant >= 2 && status == TTC_ERROR_FORMAT ? TTC_OK : status;
}

TEST(checking_columns_survives_every_fault)
{
    for (size_t i = 0; i < COUNT(doubtful_files); i++) {
        write_text("doubtful.csv", doubtful_files[i]);
        fail_in_turn(read_doubtful, (int)i);
    }
}

static ttc_status read_layout(int layout)
{
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_set_layout(format, (ttcme_layout)layout));
    TRY(ttcme_data_read("layout.csv", format, &data));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

TEST(reading_individuals_and_changes_survives_every_fault)
{
    write_text("layout.csv", "calf,baseline,day 1,day 3\na,0,1,0\nb,1,,\n");
    fail_in_turn(read_layout, TTCME_LAYOUT_AUTO);
    write_text("layout.csv", "node,time,state\na,0,I\nb,1,I\na,2,S\n");
    fail_in_turn(read_layout, TTCME_LAYOUT_AUTO);
    fail_in_turn(read_layout, TTCME_LAYOUT_CHANGES);
}

static const char *const link_texts[] = {
    "0 1 {'weight': 2.0}\n1 2 {'weight': 1.0}\n",
    "20\ta\tb\n40\ta\tz\n60\tb\tc\n",
    "from,to,hours,type\na,b,0,Directed\n",
};

/* Each of these networks has notes, which its result takes. */
static ttc_status read_links_from_memory(int variant)
{
    static const char snapshots[] = "time,a,b,c\n0,1,0,0\n1,1,1,0\n";
    ttcme_format *format = NULL;
    ttcme_data *data = NULL, *nodes = NULL;
    ttcme_network *network = NULL;
    ttcme_model *model = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_add_text(format, "snapshots", snapshots, strlen(snapshots)));
    TRY(ttcme_format_add_text(format, "links", "", 0));
    TRY(ttcme_format_add_text(format, "links", link_texts[variant], strlen(link_texts[variant])));
    TRY(ttcme_format_set_weights(format, variant == 1 ? "count" : NULL));
    TRY(ttcme_data_read("snapshots", format, &data));
    TRY(ttcme_data_read_network_nodes("links", format, &nodes));
    TRY(ttcme_network_read("links", format, data, &network));
    TRY(ttcme_model_create_sis(1, 0.5, 0.1, &model));
    TRY(ttcme_loglik(data, model, network, NULL, &r));
    ttcme_result_destroy(r);
    ttcme_model_destroy(model);
    ttcme_network_destroy(network);
    ttcme_data_destroy(nodes);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

#if WITH_GRAPHML
static ttc_status read_graphml(int variant)
{
    static const char text[] =
        "<graphml><key id='name'><default>x</default></key><graph edgedefault='directed'>"
        "<node id='a'><data key='name'>A</data></node><node id='b'/>"
        "<edge source='a' target='b'/></graph></graphml>";
    graphml graph = {.file_name = "graph"};
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = parse_graphml(text, strlen(text), &graph);
    TRY(ttcme_format_create(&format));
    TRY(read_graph_nodes(&graph, &data));
    TRY(add_graph_links(&graph, data, variant, "graph", format));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    free_graphml(&graph);
    return status;
}
#endif

TEST(reading_links_survives_every_fault)
{
    for (int variant = 0; variant < (int)COUNT(link_texts); variant++)
        fail_in_turn(read_links_from_memory, variant);
#if WITH_GRAPHML
    fail_in_turn(read_graphml, 0);
#endif
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reading_for_a_model_survives_every_fault),
        cmocka_unit_test(checking_columns_survives_every_fault),
        cmocka_unit_test(reading_individuals_and_changes_survives_every_fault),
        cmocka_unit_test(reading_links_survives_every_fault),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

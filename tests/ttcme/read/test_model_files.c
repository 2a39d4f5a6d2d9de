/* Files of snapshots and of nodes, read for a model: states, absences and covariates. */
#include "base/platform/floating.h"
#include "data/study.h"
#include "scratch.h"

enum {
    S = TTCME_SUSCEPTIBLE,
    E = TTCME_EXPOSED,
    INF = TTCME_INFECTED,
    R = TTCME_RECOVERED,
    NEG = TTCME_NEGATIVE,
    POS = TTCME_POSITIVE,
    NA = TTCME_MISSING,
    AWAY = TTCME_AWAY
};

/* The files' text, and what the user says about them. The code for away is "left". */
typedef struct {
    const char *text, *nodes_text;
    ttcme_compartments compartments;
    bool first_is_prevalence;
    const char *covariates[2];
    const char *time, *node, *group;  /* columns */
    const char *infected, *recovered; /* codes */
} input;

static ttcme_model *model_of(input in)
{
    ttcme_model *model;
    assert_ok(ttcme_model_create(in.compartments, &model));
    if (in.first_is_prevalence)
        assert_ok(ttcme_model_set_first(model, TTCME_FIRST_PREVALENCE, 0.2));
    for (size_t i = 0; i < COUNT(in.covariates) && in.covariates[i]; i++)
        assert_ok(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, in.covariates[i]));
    return model;
}

/* The format outlives its model. */
static ttcme_format *format_of(input in)
{
    ttcme_format *format;
    ttcme_model *model = model_of(in);
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_model(format, model));
    ttcme_model_destroy(model);
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_TIME, in.time));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_NODE, in.node));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, in.group));
    assert_ok(ttcme_format_set_codes(format, TTCME_INFECTED, in.infected));
    assert_ok(ttcme_format_set_codes(format, TTCME_RECOVERED, in.recovered));
    assert_ok(ttcme_format_set_codes(format, TTCME_AWAY, "left"));
    return format;
}

static ttc_status try_reading(input in, ttcme_data **data)
{
    ttcme_format *format = format_of(in);
    ttc_status status = ttcme_data_read(write_text("tests.csv", in.text), format, data);
    if (!status && in.nodes_text)
        status = ttcme_data_read_covariates(write_text("nodes.csv", in.nodes_text), format, *data);
    ttcme_format_destroy(format);
    return status;
}

static ttcme_data *read_input(input in)
{
    ttcme_data *data;
    assert_ok(try_reading(in, &data));
    return data;
}

static void assert_refused(input in, const char *message)
{
    ttcme_data *data;
    assert_error(try_reading(in, &data), TTC_ERROR_FORMAT, message);
    ttcme_data_destroy(data);
}

static void assert_cells(input in, const int8_t *cells, size_t count)
{
    ttcme_data *data = read_input(in);
    assert_int_equal(ttcme_data_series_length(data, 0, 0) * ttcme_data_group_size(data, 0), count);
    assert_memory_equal(ttcme_data_series_states(data, 0, 0), cells, count);
    ttcme_data_destroy(data);
}

/* The effect must multiply these values, by group, series, snapshot and node. */
static void assert_covariate(input in, const char *effect, const double *values, size_t count)
{
    TTCI_GUARD_FLOATING(); /* as the entry points that open a study do */
    ttcme_data *data = read_input(in);
    ttcme_model *model = model_of(in);
    ttmi_study study;
    assert_ok(ttmi_study_open(&study, data, model));
    size_t effects = study.model.effect_count, e = 0, seen = 0;
    while (e < effects && strcmp(study.effect_names[e], effect) != 0)
        e++;
    require(e < effects);
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &study.data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            for (size_t i = 0; i < group->series[s].length * group->nodes; i++) {
                const double *row = ttmi_covariates_at(&study.model, &group->series[s],
                                                       group->nodes, i / group->nodes);
                require(seen < count);
                assert_near(row[i % group->nodes * effects + e], values[seen++], 0);
            }
        }
    }
    assert_int_equal(seen, count);
    ttmi_study_close(&study);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
}

#define CELLS(...) (const int8_t[]){__VA_ARGS__}, sizeof((const int8_t[]){__VA_ARGS__})
#define VALUES(...) (const double[]){__VA_ARGS__}, COUNT(((const double[]){__VA_ARGS__}))

TEST(letters_are_states_and_other_codes_are_tests)
{
    input in = {.text = "time,a,b,c,d\n0,s,Exposed,0,NA\n1,I,recovered,pos,-\n",
                .compartments = TTCME_SEIR};
    assert_cells(in, CELLS(S, E, NEG, NA, INF, R, POS, NEG));
    in = (input){.text = "time,a,b,c,d\n0,sick,I,immune,0\n",
                 .compartments = TTCME_SIR,
                 .infected = "sick,I",
                 .recovered = "immune"};
    assert_cells(in, CELLS(POS, INF, R, NEG));
    assert_cells((input){.text = "time,a,b,c,d\n0,S,I,neg,1\n"}, CELLS(S, INF, S, INF));
    assert_cells((input){.text = "time,a\n0,R\n1,S\n", .compartments = TTCME_SIRS}, CELLS(R, S));
    in = (input){.text = "run,time,a\n1,0,R\n2,1,S\n", .compartments = TTCME_SIR};
    assert_cells(in, CELLS(R));
}

TEST(a_state_that_the_model_lacks_or_cannot_reach_is_refused)
{
    assert_refused(
        (input){.text = "time,a\n0,I\n1,R\n"},
        "tests.csv, line 3: \"R\" in column \"a\" is the state R, which the model sis lacks");
    assert_refused((input){.text = "time,a\n0,E\n", .compartments = TTCME_SIR}, "--model seir");
    assert_refused((input){.text = "time,a\n3,S\n0,I\n1,NA\n2,0\n", .compartments = TTCME_SIR},
                   "line 2: node \"a\" is S after I on line 3");
    assert_refused((input){.text = "time,a\n0,I\n1,E\n", .compartments = TTCME_SEIR}, "E after I");
    assert_refused((input){.text = "time,a,b\n0,S,R\n",
                           .compartments = TTCME_SIR,
                           .first_is_prevalence = true},
                   "line 2: node \"b\" is R in the first snapshot");
    assert_refused((input){.text = "time,id,state\n0,a,1\n0,a,left\n"}, "disagrees with line 2");
}

TEST(a_node_is_away_until_its_next_row)
{
    input in = {.text = "time,id,state\n0,a,1\n1,a,left\n3,a,NA\n1,b,left\n2,b,0\n4,c,1\n"};
    assert_cells(in, CELLS(INF, AWAY, NA, AWAY, AWAY, NA, AWAY, S, NA, NA, NA, NA, NA, NA, INF));
    in.text = "time,a,b\n0,1,\n1,left,left\n2,,0\n3,NA,\n";
    assert_cells(in, CELLS(INF, AWAY, AWAY, AWAY, AWAY, S, NA, NA));
}

TEST(a_category_has_a_covariate_for_each_value_but_the_first)
{
    input in = {.text = "time,id,state,Kind\n0,a,0,pig\n0,b,0,cow\n0,c,0,hen\n1,c,0,pig\n",
                .covariates = {"kind"}};
    assert_covariate(in, "outside:kind:hen", VALUES(0, 0, 1, 0, 0, 0));
    assert_covariate(in, "outside:kind:pig", VALUES(1, 0, 0, 1, 0, 1));
    ttcme_data *data = read_input(in);
    assert_int_equal(data->covariate_count, 2);
    ttcme_data_destroy(data);
}

TEST(a_covariate_is_neither_a_node_nor_guessed_for_a_role)
{
    input in = {.text = "day,a,wet,b\n0,0,1,0\n1,0,0,1\n", .covariates = {"wet"}};
    assert_cells(in, CELLS(S, S, S, INF));
    assert_covariate(in, "outside:wet", VALUES(1, 1, 0, 0));
    in = (input){.text = "day,month,id,status,result\n0,5,a,2,1\n",
                 .covariates = {"month", "status"}};
    assert_cells(in, CELLS(INF));
    in = (input){.text = "day,a\n3,0\n7,1\n", .covariates = {"day"}, .time = "day"};
    assert_covariate(in, "outside:day", VALUES(3, 7));
}

TEST(a_node_without_values_in_a_series_keeps_those_of_another)
{
    input in = {.text = "run,time,id,state,z\n1,0,a,0,1\n1,0,b,0,2\n2,0,a,0,3\n2,0,c,left,\n",
                .covariates = {"z"}};
    assert_covariate(in, "outside:z", VALUES(1, 2, 0, 3, 2, 0));
}

enum { NODES = 4, SNAPSHOTS = 6, CELL_COUNT = NODES * SNAPSHOTS };

typedef enum { ABSENT_ROW, SWAB_ROW, AWAY_ROW, BARE_AWAY_ROW, ROW_KINDS } row_kind;

/* The cell whose row holds at this one: the node's last that counts, or else its first. */
static size_t cell_that_holds(const row_kind *kinds, size_t cell, bool needs_value)
{
    size_t found = SIZE_MAX;
    for (size_t other = cell % NODES; other < CELL_COUNT; other += NODES) {
        bool counts = kinds[other] != ABSENT_ROW && !(needs_value && kinds[other] == BARE_AWAY_ROW);
        if (counts && (other <= cell || found == SIZE_MAX))
            found = other;
    }
    return found;
}

/* Each row's covariate is the number of its cell. The first node has a swab at every time, and each
 * other node at least one. */
TEST(random_rows_in_any_order_hold_until_the_next)
{
    for (uint64_t seed = 0; seed < 100; seed++) {
        row_kind kinds[CELL_COUNT];
        char text[1024] = "time,id,state,z\n";
        for (size_t i = 0; i < CELL_COUNT; i++) {
            size_t cell = (7 * i + seed) % CELL_COUNT, time = cell / NODES, node = cell % NODES;
            bool needed = node == 0 || time == (seed + node) % SNAPSHOTS;
            kinds[cell] =
                needed ? SWAB_ROW : (row_kind)((int)(1000 * fabs(noise(seed, cell))) % ROW_KINDS);
            size_t used = strlen(text);
            if (kinds[cell] == BARE_AWAY_ROW)
                snprintf(text + used, sizeof text - used, "%zu,n%zu,left,\n", time, node);
            else if (kinds[cell] != ABSENT_ROW)
                snprintf(text + used, sizeof text - used, "%zu,n%zu,%s,%zu\n", time, node,
                         kinds[cell] == SWAB_ROW ? "1" : "left", cell);
        }
        int8_t cells[CELL_COUNT];
        double values[CELL_COUNT];
        for (size_t cell = 0; cell < CELL_COUNT; cell++) {
            cells[cell] = kinds[cell] == SWAB_ROW ? INF : NA;
            if (kinds[cell_that_holds(kinds, cell, false)] != SWAB_ROW)
                cells[cell] = AWAY;
            values[cell] = (double)cell_that_holds(kinds, cell, true);
        }
        input in = {.text = text, .covariates = {"z"}};
        assert_cells(in, cells, CELL_COUNT);
        assert_covariate(in, "outside:z", values, CELL_COUNT);
    }
}

TEST(a_bad_covariate_is_refused)
{
    static const char *const cases[][2] = {
        {"time,a,z\n0,0,1\n1,0,\n", "tests.csv, line 3: the covariate \"z\" is missing"},
        {"time,id,state,z\n0,a,NA,NA\n", "line 2: the covariate \"z\" is missing"},
        {"time,a,z\n0,0,old\n1,0,2\n2,0,3\n",
         "line 2: the covariate \"z\" is \"old\", which is not a number"},
        {"time,a,z\n0,0,F\n1,0,2\n2,0,M\n",
         "line 3: the covariate \"z\" is \"2\", which is a number"},
        {"time,a,z\n0,0,F\n1,0,F\n", "line 2: the category \"z\" has only one value"},
        {"time,a,z\n0,0,1e200\n", "line 2: the covariate \"z\" is 1e200, which is too large"},
        {"time,a,z\n0,0,900\n1,0,\"1,200\"\n", "line 3: the comma in \"1,200\""},
        {"time,a,z\n0,0,1\n0,0,2\n", "line 3: the covariate \"z\" at time 0 disagrees with line 2"},
        {"time,a,z,z\n0,0,1,2\n", "line 1: two columns are named \"z\""}};
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_refused((input){.text = cases[i][0], .covariates = {"z"}}, cases[i][1]);

    char text[1024] = "time,a,z\n";
    for (int row = 0; row <= TTMI_MAX_EFFECTS + 1; row++) {
        if (row == TTMI_MAX_EFFECTS + 1)
            ttcme_data_destroy(read_input((input){.text = text, .covariates = {"z"}}));
        snprintf(text + strlen(text), sizeof text - strlen(text), "%d,0,w%d\n", row, row);
    }
    assert_refused((input){.text = text, .covariates = {"z"}}, "line 67: with \"w65\"");
}

static const char houses[] = "house,time,id,state,wet\nA,0,a,0,1\nA,0,b,0,1\nB,0,a,0,0\n";

TEST(a_file_of_nodes_is_matched_by_group_and_name)
{
    input in = {.text = houses, .group = "house", .covariates = {"age", "wet"}};
    in.nodes_text = "Ages\nage;person;House\n3;a;B\n2,5;b;A\n1;a;A\n";
    assert_covariate(in, "outside:age", VALUES(1, 2.5, 3));
    assert_covariate(in, "outside:wet", VALUES(1, 1, 0));
    in.nodes_text = "who,age\nb,young\na,old\n";
    assert_covariate(in, "outside:age:young", VALUES(0, 1, 0));
    in.nodes_text = "group,age\nB,7\nA,8\n";
    assert_covariate(in, "outside:age", VALUES(8, 8, 7));
}

TEST(a_bad_file_of_nodes_is_refused_whole)
{
    static const char *const cases[][2] = {
        {"id,age\na,1\n", "nodes.csv, line 1: node \"b\" of group A has no row"},
        {"id,age\na,1\nb,1\nc,1\n", "line 4: unknown node \"c\""},
        {"house,id,age\nB,b,1\n", "line 2: unknown node \"b\""},
        {"house,id,age\nC,a,1\n", "line 2: group \"C\""},
        {"id,age\na,1\nb,1\na,1\n", "line 4: node \"a\" already has a row, on line 2"},
        {"id,age\na,1\nb,\n", "line 3: the covariate \"age\" is missing"},
        {"id,years\na,1\nb,1\n", "line 1: the header has no column \"age\""},
        {"id,age,wet\na,1,0\nb,1,0\n",
         "line 1: the covariate \"wet\" is both here and in the snapshots"}};
    input in = {.text = houses, .group = "house", .covariates = {"age", "wet"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        in.nodes_text = cases[i][0];
        assert_error(try_reading(in, &data), TTC_ERROR_FORMAT, cases[i][1]);
        assert_int_equal(data->covariate_count, 1);
        ttcme_data_destroy(data);
    }
}

TEST(data_with_no_series_take_a_file_of_nodes)
{
    ttcme_data *data;
    ttcme_format *format = format_of((input){.covariates = {"age"}});
    assert_ok(ttcme_data_read_nodes(write_text("links.csv", "from,to\nb,a\n"), &data));
    assert_ok(
        ttcme_data_read_covariates(write_text("nodes.csv", "node,age\nb,4\na,9\n"), format, data));
    assert_memory_equal(data->covariates[0].constant, ((const double[]){9, 4}), 2 * sizeof(double));
    ttcme_format_destroy(format);
    ttcme_data_destroy(data);
}

TEST(one_column_may_be_both_group_and_node)
{
    input in = {.text = "day,person,result,wet\n2,p1,S,0\n9,p1,R,1\n5,p2,I,1\n",
                .compartments = TTCME_SIRS,
                .group = "person"};
    for (int named = 0; named < 2; named++) {
        in.node = named ? "person" : NULL;
        ttcme_data *data = read_input(in);
        require(ttcme_data_group_count(data) == 2 && ttcme_data_node_count(data) == 2);
        assert_string_equal(ttcme_data_node_name(data, 1), "p2");
        assert_near(ttcme_data_series_times(data, 1, 0)[0], 5, 0);
        ttcme_data_destroy(data);
    }

    /* For SIS alone, a file that can be read as a wide one is wide. */
    ttcme_format *format = format_of((input){.group = "person"});
    assert_ok(ttcme_format_set_codes(format, TTCME_AWAY, NULL));
    const char *const texts[] = {"day,person,result,age\n0,p,1,30\n",
                                 "day,person,result,partner\n0,p,1,0\n"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        ttcme_data *data;
        assert_ok(ttcme_data_read(write_text("tests.csv", texts[i]), format, &data));
        assert_int_equal(ttcme_data_node_count(data), i + 1);
        require(data->read_for_sis);
        ttcme_data_destroy(data);
    }
    ttcme_format_destroy(format);
}

TEST(a_cohort_that_is_read_as_one_group_gets_a_warning)
{
    input in = {.text = "day,id,state\n0,a,S\n1,b,S\n2,c,S\n3,d,S\n4,e,S\n5,f,S\n6,g,S\n7,h,S\n",
                .compartments = TTCME_SIR};
    ttcme_data *data = read_input(in);
    assert_non_null(data->reading.notes.late_starts);
    assert_contains(data->reading.notes.late_starts,
                    "7 of the 8 nodes are not seen in the first snapshot");
    ttcme_data_destroy(data);
    in.group = "id";
    data = read_input(in);
    assert_null(data->reading.notes.late_starts);
    ttcme_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters_are_states_and_other_codes_are_tests),
        cmocka_unit_test(a_state_that_the_model_lacks_or_cannot_reach_is_refused),
        cmocka_unit_test(a_node_is_away_until_its_next_row),
        cmocka_unit_test(a_category_has_a_covariate_for_each_value_but_the_first),
        cmocka_unit_test(a_covariate_is_neither_a_node_nor_guessed_for_a_role),
        cmocka_unit_test(a_node_without_values_in_a_series_keeps_those_of_another),
        cmocka_unit_test(random_rows_in_any_order_hold_until_the_next),
        cmocka_unit_test(a_bad_covariate_is_refused),
        cmocka_unit_test(a_file_of_nodes_is_matched_by_group_and_name),
        cmocka_unit_test(a_bad_file_of_nodes_is_refused_whole),
        cmocka_unit_test(data_with_no_series_take_a_file_of_nodes),
        cmocka_unit_test(one_column_may_be_both_group_and_node),
        cmocka_unit_test(a_cohort_that_is_read_as_one_group_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

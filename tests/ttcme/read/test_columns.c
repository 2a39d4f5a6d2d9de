/* No column is guessed silently: rivals and doubts get a note or a refusal, and harmless columns
 * get neither. */
#include "scratch.h"

#include <ttcross/ttcme.h>

enum { PEOPLE = 4, VISITS = 6, TEXT_SIZE = 4096 };

/* What the user says about a file. The code for away is "left". */
typedef struct {
    const char *time, *node, *state, *ignored;
    ttcme_layout layout;
} flags;

static ttc_status read_text(const char *text, flags given, ttcme_data **data)
{
    ttcme_format *format;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_TIME, given.time));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_NODE, given.node));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_STATE, given.state));
    assert_ok(ttcme_format_set_ignored(format, given.ignored));
    assert_ok(ttcme_format_set_layout(format, given.layout));
    assert_ok(ttcme_format_set_codes(format, TTCME_AWAY, "left"));
    ttc_status status = ttcme_data_read(write_text("input.csv", text), format, data);
    ttcme_format_destroy(format);
    return status;
}

static bool is_infected(int person, int visit) { return (person + visit) % 3 == 0; }

/* Writes the cell of a made-up study. Each letter is a kind of column. */
static int write_cell(char *cell, size_t size, char kind, int person, int visit)
{
    static const char *const words[] = {"Negative", "Positive"};
    switch (kind) {
    case 'p': /* the person */
        return snprintf(cell, size, "P%d", person);
    case 'h': /* a household of two */
        return snprintf(cell, size, "H%d", person / 2);
    case 'n': /* the sample's number */
        return snprintf(cell, size, "L%d", person * VISITS + visit);
    case 'a': /* an age */
        return snprintf(cell, size, "%d", 20 + 3 * person);
    case 'b': /* a date of birth */
        return snprintf(cell, size, "%d-05-01", 1990 + person);
    case 'v': /* the visit's number */
        return snprintf(cell, size, "%d", visit + 1);
    case 't': /* its day */
        return snprintf(cell, size, "%d", 4 * visit);
    case 'd': /* its date */
        return snprintf(cell, size, "2024-03-%02d", 1 + 4 * visit);
    case 'e': /* a date that differs between people */
        return snprintf(cell, size, "2024-03-%02d", 1 + 4 * visit + person);
    case 's': /* the state, as a digit */
        return snprintf(cell, size, "%d", is_infected(person, visit));
    case 'w': /* the state, as a word */
        return snprintf(cell, size, "%s", words[is_infected(person, visit)]);
    case 'f': /* a symptom that comes and goes */
        return snprintf(cell, size, "%d", visit % 2);
    default: /* a lasting condition */
        return snprintf(cell, size, "%s", words[person % 2]);
    }
}

/* A long file with this header, and a letter of `kinds` for each column. */
static const char *study(const char *header, const char *kinds)
{
    static char text[TEXT_SIZE];
    size_t used = (size_t)snprintf(text, sizeof text, "%s\n", header);
    for (int row = 0; row < PEOPLE * VISITS; row++) {
        for (const char *kind = kinds; *kind; kind++) {
            used += (size_t)write_cell(text + used, sizeof text - used, *kind, row % PEOPLE,
                                       row / PEOPLE);
            text[used++] = kind[1] ? ',' : '\n';
        }
    }
    text[used] = '\0';
    return text;
}

static void assert_is_the_study(const ttcme_data *data)
{
    assert_int_equal(ttcme_data_node_count(data), PEOPLE);
    assert_int_equal(ttcme_data_series_length(data, 0, 0), VISITS);
    const double *times = ttcme_data_series_times(data, 0, 0);
    assert_near(times[1] - times[0], 4, 0);
    for (int cell = 0; cell < PEOPLE * VISITS; cell++)
        assert_int_equal(ttcme_data_series_states(data, 0, 0)[cell],
                         is_infected(cell % PEOPLE, cell / PEOPLE));
}

typedef struct {
    const char *header, *kinds, *message;
} study_case;

TEST(harmless_columns_get_no_note)
{
    ttcme_data *data;
    assert_ok(read_text(study("house,person,age,hiv,birth_date,sample_id,date,result", "hpacbndw"),
                        (flags){0}, &data));
    assert_is_the_study(data);
    assert_int_equal(ttcme_data_note_count(data), 0);
    ttcme_data_destroy(data);
}

TEST(a_safe_guess_is_read_with_one_note)
{
    static const study_case cases[] = {
        {"day,person_id,result,age", "tpsa", "\"person_id\", for part of its header: confirm"},
        {"day,person,pcr_result,hiv", "tpwc", "\"pcr_result\", for part of its header: confirm"},
        {"day,person,pcr_result,fever", "tpwf", "but \"fever\" could be the state"},
        {"day,person,pcr_result,carrier", "tpws", "but \"carrier\" could be the state"},
        {"day,person,result,hiv_status", "tpsc", "but \"hiv_status\" could be the state"},
        {"day,person,hiv_status,test", "tpcs", "from \"test\", but \"hiv_status\" could be"},
        {"day,person,result,culture,swab", "tpsff", "\"culture\" or \"swab\" could be the state"},
        {"day,person,id,result", "tpas", "from \"person\", but \"id\" could be the node"},
        {"study_day,person,result,taken", "tpsd", "but \"taken\" could be the time"},
        {"sample_date,person,result,visit_no", "dpsv", "but \"visit_no\" could be the time"},
        {"day,person,result,taken", "tpse", "repeat across different dates, and \"taken\""},
        {"study_day,person,result,taken", "tpse", "repeat across different dates, and \"taken\""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_ok(read_text(study(cases[i].header, cases[i].kinds), (flags){0}, &data));
        assert_is_the_study(data);
        assert_int_equal(ttcme_data_note_count(data), 1);
        assert_contains(ttcme_data_note(data, 0), cases[i].message);
        assert_null(ttcme_data_note(data, 1));
        ttcme_data_destroy(data);
    }
}

TEST(a_doubtful_guess_is_read_with_a_note)
{
    static const study_case cases[] = {
        {"day,id,pid,result", "tnps", "seen once each, like the numbers of samples, and \"pid\""},
        {"day,person,status", "tpc", "never changes within a node: choose with --state"},
        {"day,person,status,ecoli", "tpcs", "within a node, and \"ecoli\" could be the state"},
        {"day,person,pcr_result,fever", "tpcf", "within a node, and \"fever\" could be the state"},
        {"day,person,result,run", "tpsv", "each series then has only one time"},
        {"day,person,fever_status,ecoli", "tpfw", "\"ecoli\" could be the state"},
        {"day,person,fever_status,qPCR", "tpfs", "\"qPCR\" could be the state"},
        {"day,person,hiv_status", "tpc", "never changes within a node: choose with --state"},
        {"week_no,person,result,taken", "vpsd",
         "\"taken\" could be the time too: choose with --time"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_ok(read_text(study(cases[i].header, cases[i].kinds), (flags){0}, &data));
        require(ttcme_data_note_count(data) > 0);
        assert_contains(ttcme_data_note(data, 0), cases[i].message);
        ttcme_data_destroy(data);
    }
}

/* So many rows are judged by a sample. */
TEST(a_long_file_is_judged_as_a_short_one)
{
    enum { ROWS = 45000, NODES = 300, ROW_SIZE = 32 };
    char *text = malloc((size_t)ROWS * ROW_SIZE);
    require(text);
    int used = snprintf(text, ROW_SIZE, "day,lab_id,pid,result\n");
    for (int row = 0; row < ROWS; row++)
        used += snprintf(text + used, ROW_SIZE, "%d,L%d,P%d,%d\n", row / NODES, row, row % NODES,
                         row % 7 == 0);
    ttcme_data *data;
    assert_error(read_text(text, (flags){0}, &data), TTC_ERROR_FORMAT,
                 "seen once each, like the numbers of samples, and \"pid\" could be");
    free(text);
}

TEST(a_refusal_names_a_fault_of_the_whole_file)
{
    static const struct {
        const char *text, *message;
    } cases[] = {
        {"id day result\na 0 1\n", "line 1: the file has only one column"},
        {"ann,0,pos\nann,3,neg\n", "Line 1 was taken for the header, but looks like data"},
        {"id,day,result\n,days,pos/neg\na,0,1\nb,0,0\n", "Line 2 was taken for the header: if"},
        {"id,day,result\na,0,1\nTotal,,1\n", "line 3: the time in column \"day\" is missing"},
    };
    ttcme_data *data;
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_error(read_text(cases[i].text, (flags){0}, &data), TTC_ERROR_FORMAT,
                     cases[i].message);
    assert_error(read_text("A study\nid,day,result\na,0,weak\n", (flags){0}, &data),
                 TTC_ERROR_FORMAT, "\"weak\"");
    assert_null(strstr(ttc_last_error(), "taken for the header"));

    const flags numbered = {.time = "2", .node = "1", .state = "3"};
    assert_ok(read_text("ann,0,pos\nann,5,neg\nann,7,neg\n", numbered, &data));
    assert_contains(ttcme_data_note(data, 0), "Line 1 is read as the header, but looks like data");
    ttcme_data_destroy(data);
}

TEST(an_unsafe_guess_is_refused)
{
    static const study_case cases[] = {
        {"day,person,hiv_status,ecoli", "tpcs",
         "\"ecoli\" could be the state too; choose with --state"},
        {"day,lab_id,code,result", "tnps", "\"code\" could be the node too; choose with --node"},
        {"day,lab_id,result", "tns", "seen once each"},
        {"day,house_id,pid,result", "thps", "repeat within a time, and \"pid\""},
        {"day,id,person_id,result", "tnps", "either \"id\" or \"person_id\""},
        {"birth_date,person,result,taken", "bpsd", "\"taken\" could be the time"},
        {"day,person,state,pcr", "tphs", "if the state is in \"pcr\", choose it with --state"},
        {"taken,person,result", "dps", "as the time, though \"taken\" could be"},
        {"day,age,pid,pcr", "taps", "the node in \"pid\", with its state in \"pcr\""},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_error(read_text(study(cases[i].header, cases[i].kinds), (flags){0}, &data),
                     TTC_ERROR_FORMAT, cases[i].message);
    }
}

TEST(naming_or_ignoring_columns_settles_every_doubt)
{
    const char *text = study("visit,taken,lab_id,pid,status,pcr", "vdnpcw");
    ttcme_data *data;
    assert_ok(read_text(text, (flags){.time = "taken", .node = "pid", .state = "pcr"}, &data));
    assert_is_the_study(data);
    assert_int_equal(ttcme_data_note_count(data), 0);
    ttcme_data_destroy(data);

    text = study("visit,date,id,person,status,result", "vdppcw");
    assert_ok(read_text(text, (flags){.ignored = "1, ID,status"}, &data));
    assert_is_the_study(data);
    assert_int_equal(ttcme_data_note_count(data), 0);
    const ttcme_role roles[] = {TTCME_ROLE_IGNORED, TTCME_ROLE_TIME,    TTCME_ROLE_IGNORED,
                                TTCME_ROLE_NODE,    TTCME_ROLE_IGNORED, TTCME_ROLE_STATE};
    assert_int_equal(ttcme_data_layout(data), TTCME_LAYOUT_LONG);
    assert_int_equal(ttcme_data_column_count(data), COUNT(roles));
    for (size_t i = 0; i < COUNT(roles); i++)
        assert_int_equal(ttcme_data_column_role(data, i), roles[i]);
    assert_string_equal(ttcme_data_column_name(data, 3), "person");
    assert_null(ttcme_data_column_name(data, COUNT(roles)));
    ttcme_data_destroy(data);
}

TEST(a_wide_file_names_the_columns_that_may_be_no_nodes)
{
    static const char *const cases[][2] = {
        {"day,ann,bo,cy,dosed", "\"dosed\" never changes"},
        {"day,ann,bo,Vaccinated,m4", "\"Vaccinated\" is named like a covariate"},
        {"day,m1,m2,wet,m4", "\"wet\" is named unlike the others"},
        {"day,m1,m2,m3,m4", NULL},
        {"day,a,b,c,d", NULL},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, "%s\n0,1,0,0,1\n1,1,1,0,1\n2,0,1,1,1\n3,0,0,1,1\n4,1,0,0,1\n",
                 cases[i][0]);
        ttcme_data *data;
        assert_ok(read_text(text, (flags){0}, &data));
        assert_int_equal(ttcme_data_node_count(data), 4);
        assert_int_equal(ttcme_data_note_count(data), cases[i][1] != NULL);
        if (cases[i][1])
            assert_contains(ttcme_data_note(data, 0), cases[i][1]);
        ttcme_data_destroy(data);
    }
}

TEST(a_name_that_says_missing_gets_a_note)
{
    ttcme_data *data;
    assert_ok(
        read_text("day,person,result\n0,ann,1\n0,NA,0\n7,ann,0\n7,NA,1\n", (flags){0}, &data));
    assert_int_equal(ttcme_data_node_count(data), 2);
    assert_int_equal(ttcme_data_note_count(data), 1);
    assert_contains(ttcme_data_note(data, 0), "\"NA\" is read as the name of a node");
    ttcme_data_destroy(data);
}

TEST(the_suggested_columns_can_be_ignored)
{
    const char *text = "day,a,note,b,\"seen, by\",note\n0,1,wet,0,Jo,\n1,0,,0,Al,dry\n";
    ttcme_data *data;
    assert_error(read_text(text, (flags){.ignored = "6"}, &data), TTC_ERROR_FORMAT,
                 "--ignore note,5,");
    const char *const lists[] = {"note,5", "seen, by,NOTE"};
    for (size_t i = 0; i < COUNT(lists); i++) {
        assert_ok(read_text(text, (flags){.ignored = lists[i]}, &data));
        assert_int_equal(ttcme_data_node_count(data), 2);
        assert_int_equal(ttcme_data_column_role(data, 3), TTCME_ROLE_NODE_STATES);
        ttcme_data_destroy(data);
    }
}

TEST(bad_lists_and_layouts_are_refused)
{
    static const struct {
        flags given;
        const char *message;
    } cases[] = {
        {{.ignored = "b,notes"}, "no column \"notes\"; check --ignore"},
        {{.ignored = "0"}, "no column \"0\""},
        {{.ignored = "5"}, "no column \"5\""},
        {{.ignored = "99999999999999999999999"}, "no column \"9999"},
        {{.ignored = "b", .state = "a,b"}, "\"b\" is both used and ignored"},
        {{.state = "a,c"}, "no column \"c\"; check --state"},
        {{.state = "a,day", .time = "day"}, "\"day\" is the time, so it cannot be a test"},
        {{.state = "a", .layout = TTCME_LAYOUT_WIDE}, "a wide file has no column for the state"},
        {{.layout = TTCME_LAYOUT_LONG}, "no column is recognised as the state"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_error(read_text("day,id,a,b\n0,x,1,0\n", cases[i].given, &data), TTC_ERROR_FORMAT,
                     cases[i].message);
    }
}

TEST(several_tests_are_positive_if_any_is)
{
    enum { CODES = 4, NA = TTCME_MISSING, AWAY = TTCME_AWAY };
    const char *const codes[CODES] = {"pos", "0", "left", "NA"};
    const int8_t wanted[CODES][CODES] = {
        {1, 1, 1, 1}, {1, 0, 0, 0}, {1, 0, AWAY, AWAY}, {1, 0, AWAY, NA}};
    char text[TEXT_SIZE] = "day,id,\"pcr, nose\",pcr\n";
    for (int row = 0; row < CODES * CODES; row++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%d,x,%s,%s\n", row,
                 codes[row / CODES], codes[row % CODES]);
    const char *const lists[] = {"pcr, nose,pcr", "PCR,pcr, nose", "3,4"};
    ttcme_data *data;
    for (size_t i = 0; i < COUNT(lists); i++) {
        assert_ok(read_text(text, (flags){.state = lists[i]}, &data));
        assert_memory_equal(ttcme_data_series_states(data, 0, 0), wanted, sizeof wanted);
        assert_int_equal(ttcme_data_column_role(data, 2), TTCME_ROLE_STATE);
        assert_int_equal(ttcme_data_column_role(data, 3), TTCME_ROLE_STATE);
        ttcme_data_destroy(data);
    }
    assert_ok(read_text(text, (flags){.state = "pcr, nose"}, &data));
    assert_int_equal(ttcme_data_column_role(data, 3), TTCME_ROLE_IGNORED);
    ttcme_data_destroy(data);
    assert_error(read_text("day,id,a,b\n0,x,1,maybe\n", (flags){.state = "a,b"}, &data),
                 TTC_ERROR_FORMAT, "\"maybe\" in column \"b\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(harmless_columns_get_no_note),
        cmocka_unit_test(a_safe_guess_is_read_with_one_note),
        cmocka_unit_test(a_doubtful_guess_is_read_with_a_note),
        cmocka_unit_test(a_long_file_is_judged_as_a_short_one),
        cmocka_unit_test(a_refusal_names_a_fault_of_the_whole_file),
        cmocka_unit_test(an_unsafe_guess_is_refused),
        cmocka_unit_test(naming_or_ignoring_columns_settles_every_doubt),
        cmocka_unit_test(a_wide_file_names_the_columns_that_may_be_no_nodes),
        cmocka_unit_test(a_name_that_says_missing_gets_a_note),
        cmocka_unit_test(the_suggested_columns_can_be_ignored),
        cmocka_unit_test(bad_lists_and_layouts_are_refused),
        cmocka_unit_test(several_tests_are_positive_if_any_is),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

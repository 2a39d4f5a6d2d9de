/* Logs of changes: how they are recognised, and their estimates against events over time at risk.
 */
#include "data/data.h"
#include "scratch.h"

enum { MEMBERS = 4 };

typedef struct {
    double infections, recoveries;
    double pair_time, infected_time; /* the first is summed over the links from I to S */
} complete_data;

/* Simulates households that are chains, with beta 1.5, gamma 0.5 and no infection from outside, by
 * Gillespie's method. A last row marks the end of each. */
static complete_data write_log(size_t houses, char after_recovery, uint64_t seed)
{
    const double beta = 1.5, gamma = 0.5, end = 6;
    complete_data sums = {0};
    uint64_t draws = 0;
    FILE *file = fopen("log.csv", "w");
    require(file);
    fprintf(file, "house,node,time,state\n");
    for (size_t house = 0; house < houses; house++) {
        char states[] = "SISS";
        for (int node = 0; node < MEMBERS; node++)
            fprintf(file, "%zu,%d,0,%c\n", house, node, states[node]);
        for (double time = 0;;) {
            double rates[MEMBERS], pairs = 0, infected = 0;
            for (int node = 0; node < MEMBERS; node++) {
                int sources = (node > 0 && states[node - 1] == 'I') + (states[node + 1] == 'I');
                sources *= states[node] == 'S';
                pairs += sources;
                infected += states[node] == 'I';
                rates[node] = states[node] == 'I' ? gamma : beta * sources;
            }
            double total = beta * pairs + gamma * infected;
            double wait = total > 0 ? -log(1 - noise(seed, draws++)) / total : end;
            sums.pair_time += pairs * fmin(wait, end - time);
            sums.infected_time += infected * fmin(wait, end - time);
            time += wait;
            if (time >= end)
                break;
            int node = 0;
            for (double left = noise(seed, draws++) * total;
                 node + 1 < MEMBERS && left >= rates[node]; node++)
                left -= rates[node];
            sums.infections += states[node] == 'S';
            sums.recoveries += states[node] == 'I';
            states[node] = (char)(states[node] == 'S' ? 'I' : after_recovery);
            fprintf(file, "%zu,%d,%.17g,%c\n", house, node, time, states[node]);
        }
        fprintf(file, "%zu,0,%g,%c\n", house, end, states[0]);
    }
    fclose(file);
    return sums;
}

static ttc_status read_log(const char *path, const char *group, const ttcme_model *model,
                           ttcme_layout layout, ttcme_data **data)
{
    ttcme_format *format;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_model(format, model));
    assert_ok(ttcme_format_set_layout(format, layout));
    assert_ok(ttcme_format_set_codes(format, TTCME_AWAY, "left"));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, group));
    ttc_status status = ttcme_data_read(path, format, data);
    ttcme_format_destroy(format);
    return status;
}

static void check_estimates(ttcme_compartments compartments, char after_recovery, uint64_t seed)
{
    complete_data sums = write_log(20, after_recovery, seed);
    ttcme_model *model;
    ttcme_data *data;
    ttcme_network *chains;
    ttcme_result *result;
    assert_ok(ttcme_model_create(compartments, &model));
    assert_ok(ttcme_model_set_rate(model, TTCME_RATE_EPSILON, 0));
    assert_error(read_log("log.csv", "house", model, TTCME_LAYOUT_AUTO, &data), TTC_ERROR_FORMAT,
                 "--layout changes");
    assert_ok(read_log("log.csv", "house", model, TTCME_LAYOUT_CHANGES, &data));
    assert_int_equal(ttcme_data_layout(data), TTCME_LAYOUT_CHANGES);
    assert_int_equal(ttcme_data_note_count(data), 1);
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &chains));
    assert_ok(ttcme_fit(data, model, chains, NULL, &result));

    double beta = sums.infections / sums.pair_time, gamma = sums.recoveries / sums.infected_time;
    assert_near(ttcme_result_rate(result, TTCME_RATE_BETA) / beta, 1, 0.015);
    assert_near(ttcme_result_rate(result, TTCME_RATE_GAMMA) / gamma, 1, 0.015);
    assert_near(ttcme_result_standard_error(result, TTCME_RATE_GAMMA) * sqrt(sums.recoveries) /
                    gamma,
                1, 0.02);
    ttcme_result_destroy(result);

    assert_ok(ttcme_model_set_test(model, 0.9, 1));
    assert_error(ttcme_fit(data, model, chains, NULL, &result), TTC_ERROR_ARGUMENT, "true states");
    ttcme_network_destroy(chains);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
}

TEST(estimates_are_events_over_time_at_risk)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 1 : 3); seed++) {
        check_estimates(TTCME_SIS, 'S', seed);
        check_estimates(TTCME_SIR, 'R', seed);
    }
}

static int8_t cell_at(const ttcme_data *data, size_t node, double time)
{
    const ttmi_series *series = data->groups[0].series;
    size_t i = 0;
    while (series->times[i] < time)
        i++;
    return series->states[i * data->nodes + node];
}

TEST(cells_hold_and_a_late_node_was_in_the_state_before)
{
    ttcme_model *model;
    ttcme_data *data;
    assert_ok(ttcme_model_create(TTCME_SIR, &model));
    write_text("log.csv",
               "node,time,state\na,0.3,I\nb,2,I\nc,3,R\nd,0.3,left\nd,4,S\nb,5,NA\na,7.1,R\n");
    assert_ok(read_log("log.csv", NULL, model, TTCME_LAYOUT_CHANGES, &data));
    const ttmi_series *series = data->groups[0].series;
    require(series->times[0] == 0.3 && series->times[series->length - 1] == 7.1);
    const int8_t early[] = {TTCME_INFECTED, TTCME_SUSCEPTIBLE, TTCME_INFECTED, TTCME_AWAY};
    const int8_t late[] = {TTCME_INFECTED, TTCME_MISSING, TTCME_RECOVERED, TTCME_SUSCEPTIBLE};
    for (size_t node = 0; node < 4; node++) {
        assert_int_equal(cell_at(data, node, 1), early[node]);
        assert_int_equal(cell_at(data, node, 6), late[node]);
    }
    assert_int_equal(cell_at(data, 0, 7.1), TTCME_RECOVERED);
    assert_contains(ttcme_data_note(data, 1), "no row at the start of their log (2)");
    assert_contains(ttcme_data_note(data, 2), "end at its last row");
    ttcme_data_destroy(data);

    write_text("log.csv", "node,time,state\na,0,S\na,1,I\na,1,R\nb,2,S\n");
    assert_error(read_log("log.csv", NULL, model, TTCME_LAYOUT_CHANGES, &data), TTC_ERROR_FORMAT,
                 "disagrees with line 3");
    ttcme_model_destroy(model);
}

TEST(the_grid_keeps_to_its_limits)
{
    const char *texts[] = {"node,time,state\na,0,S\na,1e-9,I\na,2e-9,S\na,1e9,I\n",
                           "node,time,state\na,1e17,S\na,1.00000000000001e17,I\n",
                           "node,time,state\na,-1e100,S\na,1e-300,I\na,1e100,S\n",
                           "node,time,state\na,0,S\na,1e-300,I\n", "node,time,state\na,0,S\n"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        ttcme_data *data;
        assert_ok(
            read_log(write_text("log.csv", texts[i]), NULL, NULL, TTCME_LAYOUT_CHANGES, &data));
        require(data->groups[0].snapshots <= 500002);
        if (i == 0)
            assert_contains(ttcme_data_note(data, 0), "the closest that its size allows");
        ttcme_data_destroy(data);
    }
}

/* Tests that are so far apart as to be tosses of a coin change most often, and so are the likeliest
 * to be mistaken. Each person has times of their own. */
TEST(snapshots_are_not_taken_for_a_log)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        FILE *file = fopen("tests.csv", "w");
        require(file);
        fprintf(file, "node,time,state\n");
        uint64_t visits = 2 + seed % 4;
        for (uint64_t row = 0; row < 20 * visits; row++)
            fprintf(file, "%d,%.6f,%d\n", (int)(row / visits),
                    (double)(row % visits) + noise(seed, 2 * row), noise(seed, 2 * row + 1) < 0.5);
        fclose(file);
        ttcme_data *data;
        assert_ok(ttcme_data_read("tests.csv", NULL, &data));
        ttcme_data_destroy(data);
    }
    ttcme_data *data;
    assert_error(ttcme_data_read(FIXTURES "/events.csv", NULL, &data), TTC_ERROR_FORMAT,
                 "looks like a log of changes");
    assert_ok(read_log(FIXTURES "/events.csv", NULL, NULL, TTCME_LAYOUT_LONG, &data));
    assert_int_equal(data->groups[0].snapshots, 66);
    ttcme_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(estimates_are_events_over_time_at_risk),
        cmocka_unit_test(cells_hold_and_a_late_node_was_in_the_state_before),
        cmocka_unit_test(the_grid_keeps_to_its_limits),
        cmocka_unit_test(snapshots_are_not_taken_for_a_log),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}

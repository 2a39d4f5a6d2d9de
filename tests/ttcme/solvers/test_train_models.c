/* The tensor-train solver on models other than plain SIS, and on networks past the exact solver. */
#include "check.h"

#include <ttcross/ttcme.h>

#define PROMISED_ERROR 1e-3

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

static ttcme_options *options_for(ttcme_solver solver)
{
    ttcme_options *options;
    assert_ok(ttcme_options_create(&options));
    assert_ok(ttcme_options_set_solver(options, solver));
    return options;
}

/* `rates` is by ttcme_rate. Those that the model lacks are ignored. */
static ttcme_model *model_of(ttcme_compartments compartments, const double rates[5])
{
    ttcme_model *model;
    assert_ok(ttcme_model_create(compartments, &model));
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(model, rate))
            assert_ok(ttcme_model_set_rate(model, rate, rates[rate]));
    return model;
}

static ttcme_network *chain_of(size_t nodes)
{
    ttcme_data *data;
    ttcme_network *network;
    assert_ok(ttcme_data_create(nodes, &data));
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &network));
    ttcme_data_destroy(data);
    return network;
}

static double on_chain(const ttcme_model *model, size_t nodes, const int8_t *from, const int8_t *to,
                       double gap, ttcme_solver solver)
{
    ttcme_network *network = chain_of(nodes);
    ttcme_options *options = options_for(solver);
    double value;
    assert_ok(ttcme_transition(model, network, from, to, gap, options, &value));
    ttcme_options_destroy(options);
    ttcme_network_destroy(network);
    return value;
}

/* Under SIR, a node in R cuts the chain. This sums the exact solver's values for the pieces. */
static double sum_of_pieces(const ttcme_model *model, size_t nodes, const int8_t *from,
                            const int8_t *to, double gap)
{
    double sum = 0;
    size_t first = 0;
    for (size_t end = 0; end <= nodes; end++) {
        if (end < nodes && from[end] != R)
            continue;
        if (end > first)
            sum += on_chain(model, end - first, from + first, to + first, gap, TTCME_SOLVER_EXACT);
        first = end + 1;
    }
    return sum;
}

/* One outbreak is left to tAMEn, and many repay a propagator. */
TEST(an_sir_chain_of_30_nodes_is_the_sum_of_its_independent_parts)
{
    enum { NODES = 30, SNAPSHOTS = 6 };
    const int8_t first[NODES] = {S, S, I, S, S, S, S, R, I, S, S, S, S, S, S,
                                 R, S, S, S, I, S, I, R, S, S, S, S, S, S, I};
    const double times[SNAPSHOTS] = {0, 0.5, 1, 1.5, 2, 4};
    ttcme_model *model = model_of(TTCME_SIR, (const double[5]){1.2, 0.4, 0.02});
    ttcme_network *network = chain_of(NODES);
    ttcme_options *options = options_for(TTCME_SOLVER_TT);
    ttcme_data *data;
    assert_ok(ttcme_data_create(NODES, &data));
    double sum = 0;
    uint64_t outbreaks = SANITIZED ? 2 : 20;
    for (uint64_t seed = 1; seed <= outbreaks; seed++) {
        int8_t states[SNAPSHOTS][NODES];
        assert_ok(ttcme_simulate(model, network, first, SNAPSHOTS, times, seed, states[0]));
        assert_ok(ttcme_data_add_series(data, 0, SNAPSHOTS, times, states[0]));
        for (size_t i = 1; i < SNAPSHOTS; i++)
            sum += sum_of_pieces(model, NODES, states[i - 1], states[i], times[i] - times[i - 1]);
        if (seed > 1 && seed < outbreaks)
            continue;
        ttcme_result *result;
        assert_ok(ttcme_loglik(data, model, network, options, &result));
        assert_int_equal(ttcme_result_solver(result), TTCME_SOLVER_TT);
        require(sum < -10);
        assert_near(ttcme_result_log_likelihood(result), sum, PROMISED_ERROR);
        ttcme_result_destroy(result);
    }
    ttcme_data_destroy(data);
    ttcme_options_destroy(options);
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
}

/* Over a short gap, k moves in a row have the chance gap^k / k! times the product of their rates.
 */
TEST(a_target_many_stages_away_keeps_its_digits)
{
    const double gap = 1e-6, beta = 2, gamma = 0.5, sigma = 3;
    ttcme_model *model = model_of(TTCME_SEIR, (const double[5]){beta, gamma, 0, sigma});
    double value =
        on_chain(model, 2, (const int8_t[]){I, S}, (const int8_t[]){I, R}, gap, TTCME_SOLVER_TT);
    assert_near(value, log(beta * sigma * gamma * pow(gap, 3) / 6), PROMISED_ERROR);
    ttcme_model_destroy(model);
}

/* Nothing happens, with the chance exp(-gap * the sum of all the rates), which is 1e-565. */
TEST(a_long_standstill_is_right_far_below_the_range_of_doubles)
{
    ttcme_model *model = model_of(TTCME_SIR, (const double[5]){2, 1, 0.5});
    const int8_t still[] = {S, I, S, R, S};
    assert_near(on_chain(model, COUNT(still), still, still, 200, TTCME_SOLVER_TT),
                -200 * (2 * 2 + 1 + 3 * 0.5), PROMISED_ERROR);
    ttcme_model_destroy(model);
}

/* With beta and epsilon 0, a node in E goes through two exponential waits, and the others stay. */
TEST(a_forecast_gives_each_state_where_rates_are_zero)
{
    const double gap = 1.5, gamma = 0.5, sigma = 2;
    ttcme_model *model = model_of(TTCME_SEIRS, (const double[5]){0, gamma, 0, sigma, 0});
    const int8_t from[] = {S, E, R};
    double wanted[4][COUNT(from)] = {[S] = {1, 0, 0}, [R] = {0, 0, 1}};
    wanted[E][1] = exp(-sigma * gap);
    wanted[I][1] = sigma / (sigma - gamma) * (exp(-gamma * gap) - exp(-sigma * gap));
    wanted[R][1] = 1 - wanted[E][1] - wanted[I][1];
    ttcme_network *network = chain_of(COUNT(from));
    ttcme_options *options = options_for(TTCME_SOLVER_TT);
    for (ttcme_state asked = 0; asked <= TTCME_RECOVERED; asked++) {
        double got[COUNT(from)];
        assert_ok(ttcme_forecast_state(NULL, model, network, from, gap, asked, options, got));
        for (size_t node = 0; node < COUNT(from); node++)
            assert_near(got[node], wanted[asked][node], 1e-5);
    }
    ttcme_options_destroy(options);
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_sir_chain_of_30_nodes_is_the_sum_of_its_independent_parts),
        cmocka_unit_test(a_target_many_stages_away_keeps_its_digits),
        cmocka_unit_test(a_long_standstill_is_right_far_below_the_range_of_doubles),
        cmocka_unit_test(a_forecast_gives_each_state_where_rates_are_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

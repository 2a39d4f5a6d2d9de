/* The whole sampler, through its public functions, against posteriors that are known otherwise. */
#include "ttcme/general.h"

#include "base/variates.h"

enum { MAX_PAIRS = 12, MAX_SNAPSHOTS = 64, MAX_NODES = 8 };

/* The length of each chain, where 0 is the default, and how far off a link's probability may be. */
typedef struct {
    size_t sweeps;
    double tolerance;
} effort;

static const effort brief_run = {4000, 0.02};
static const effort default_run = {SANITIZED ? 4000 : 0, SANITIZED ? 0.03 : 0.01};

static void sample(epidemic *e, size_t sweeps)
{
    if (sweeps > 0)
        assert_ok(ttcme_options_set_max_sweeps(e->options, sweeps));
    ttcme_result_destroy(e->result);
    e->result = NULL;
    assert_ok(ttcme_sample(e->data, e->model, NULL, e->options, &e->result));
}

/* Listing all networks */

typedef struct {
    size_t count;
    int32_t ends[MAX_PAIRS][2];
    double priors[MAX_PAIRS];
} pair_list;

static pair_list pairs_within_groups(const epidemic *e)
{
    pair_list pairs = {0};
    for (size_t b = 0; b < e->nodes; b++) {
        for (size_t a = 0; a < b; a++) {
            if (ttcme_data_node_group(e->data, a) != ttcme_data_node_group(e->data, b))
                continue;
            require(pairs.count < MAX_PAIRS);
            pairs.ends[pairs.count][0] = (int32_t)a;
            pairs.ends[pairs.count][1] = (int32_t)b;
            pairs.count++;
        }
    }
    return pairs;
}

/* The sampler is told the prior too. */
static pair_list pairs_with_prior(epidemic *e, double prior)
{
    pair_list pairs = pairs_within_groups(e);
    for (size_t k = 0; k < pairs.count; k++)
        pairs.priors[k] = prior;
    assert_ok(ttcme_options_set_prior(e->options, prior));
    return pairs;
}

static void set_pair_prior(epidemic *e, pair_list *pairs, size_t pair, double prior)
{
    const int32_t *ends = pairs->ends[pair];
    pairs->priors[pair] = prior;
    assert_ok(ttcme_options_set_pair_prior(e->options, (size_t)ends[0], (size_t)ends[1], prior));
}

/* A network's number has a bit for each pair. */
static void set_network(epidemic *e, const pair_list *pairs, unsigned number)
{
    int32_t links[MAX_PAIRS][2];
    size_t link_count = 0;
    for (size_t k = 0; k < pairs->count; k++)
        if (number >> k & 1)
            memcpy(links[link_count++], pairs->ends[k], sizeof *links);
    ttcme_network_destroy(e->network);
    assert_ok(ttcme_network_create(e->nodes, link_count, *links, &e->network));
}

static double network_prior(const pair_list *pairs, unsigned number)
{
    double prior = 1;
    for (size_t k = 0; k < pairs->count; k++)
        prior *= number >> k & 1 ? pairs->priors[k] : 1 - pairs->priors[k];
    return prior;
}

static double exact_likelihood(epidemic *e)
{
    assert_ok(ttcme_options_set_solver(e->options, TTCME_SOLVER_EXACT));
    return exp(log_likelihood(e));
}

static double sampled_probability(const epidemic *e, const pair_list *pairs, size_t pair)
{
    const int32_t *ends = pairs->ends[pair];
    return ttcme_result_link_probability(e->result, (size_t)ends[0], (size_t)ends[1]);
}

/* Returns the number of pairs that are in doubt, without which the comparison shows little. */
static size_t compare_with_listing(epidemic *e, const pair_list *pairs, effort run)
{
    double sums[MAX_PAIRS] = {0}, total = 0;
    for (unsigned number = 0; number < 1U << pairs->count; number++) {
        double prior = network_prior(pairs, number);
        if (prior == 0)
            continue;
        set_network(e, pairs, number);
        double weight = prior * exact_likelihood(e);
        total += weight;
        for (size_t k = 0; k < pairs->count; k++)
            sums[k] += (number >> k & 1) * weight;
    }
    sample(e, run.sweeps);
    size_t in_doubt = 0;
    for (size_t k = 0; k < pairs->count; k++) {
        double listed = sums[k] / total;
        assert_near(sampled_probability(e, pairs, k), listed, run.tolerance);
        in_doubt += listed > 0.1 && listed < 0.9;
    }
    return in_doubt;
}

/* Studies */

typedef struct {
    size_t series, snapshots;
    double gap, missing, away; /* the last two are shares of the cells */
    bool blank_start;          /* all cells of the first snapshots are missing */
} schedule;

/* Each group is a chain. */
static epidemic study_of(ttcme_compartments compartments, size_t groups, size_t nodes)
{
    const double rates[] = {0.8, 0.6, 0.1, 1.5, 0.7};
    epidemic e = {.nodes = groups * nodes};
    assert_ok(ttcme_model_create(compartments, &e.model));
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(e.model, rate))
            assert_ok(ttcme_model_set_rate(e.model, rate, rates[rate]));
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_PREVALENCE, 0.3));
    assert_ok(ttcme_data_create(nodes, &e.data));
    for (size_t group = 1; group < groups; group++)
        assert_ok(ttcme_data_add_group(e.data, nodes));
    assert_ok(ttcme_network_create_shape(e.data, TTCME_SHAPE_CHAIN, &e.network));
    assert_ok(ttcme_options_create(&e.options));
    return e;
}

/* Data with the epidemic's groups, a covariate "age", and no series. */
static ttcme_data *blank_data(const epidemic *e)
{
    ttcme_data *data;
    assert_ok(ttcme_data_create(ttcme_data_group_size(e->data, 0), &data));
    for (size_t group = 1; group < ttcme_data_group_count(e->data); group++)
        assert_ok(ttcme_data_add_group(data, ttcme_data_group_size(e->data, group)));
    double *ages = calloc(e->nodes, sizeof *ages);
    require(ages);
    for (size_t node = 0; node < e->nodes; node++)
        ages[node] = 2 * noise(0, node) - 1;
    assert_ok(ttcme_data_set_covariate(data, "age", ages));
    free(ages);
    return data;
}

/* Replaces the epidemic's data by a simulation on its network, at uneven gaps. */
static void observe(epidemic *e, schedule plan, uint64_t seed)
{
    ttcme_data *design = blank_data(e), *data = blank_data(e);
    size_t nodes = ttcme_data_group_size(data, 0);
    require(nodes <= MAX_NODES && plan.snapshots <= MAX_SNAPSHOTS);
    for (size_t i = 0; i < ttcme_data_group_count(data) * plan.series; i++) {
        size_t group = i / plan.series;
        uint64_t own_seed = seed << 16 | i;
        double times[MAX_SNAPSHOTS] = {0};
        int8_t kinds[MAX_SNAPSHOTS * MAX_NODES], truth[sizeof kinds], cells[sizeof kinds];
        for (size_t s = 1; s < plan.snapshots; s++)
            times[s] = times[s - 1] + plan.gap * (0.5 + noise(~own_seed, s));
        for (size_t cell = 0; cell < plan.snapshots * nodes; cell++) {
            double lot = noise(own_seed, cell);
            bool missing = lot < plan.missing || (plan.blank_start && cell < nodes);
            kinds[cell] = missing ? TTCME_MISSING : TTCME_SUSCEPTIBLE;
            if (1 - lot < plan.away)
                kinds[cell] = TTCME_AWAY;
        }
        assert_ok(ttcme_data_add_series(design, group, plan.snapshots, times, kinds));
        assert_ok(ttcme_simulate_series(design, group, i % plan.series, e->model, e->network, NULL,
                                        own_seed, truth, cells));
        assert_ok(ttcme_data_add_series(data, group, plan.snapshots, times, cells));
    }
    ttcme_data_destroy(design);
    ttcme_data_destroy(e->data);
    e->data = data;
}

/* Simulates the epidemic, compares the sampler with the listing, and frees it. */
static void check_study(epidemic *e, schedule plan, double prior, effort run)
{
    observe(e, plan, 1);
    pair_list pairs = pairs_with_prior(e, prior);
    require(compare_with_listing(e, &pairs, run) >= 3);
    epidemic_free(e);
}

TEST(complete_snapshots_match_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 1, 5);
    check_study(&e, (schedule){.series = 1, .snapshots = 40, .gap = 0.5}, 0.5, default_run);
}

TEST(missing_cells_match_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 1, 5);
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_UNIFORM, 0));
    check_study(&e, (schedule){.series = 2, .snapshots = 20, .gap = 0.5, .missing = 0.3}, 0.3,
                default_run);
}

TEST(outbreaks_with_immunity_match_the_listing)
{
    epidemic e = study_of(TTCME_SIR, 1, 5);
    check_study(&e, (schedule){.series = 6, .snapshots = 5, .gap = 0.7, .missing = 0.1}, 0.4,
                default_run);
}

TEST(an_imperfect_test_matches_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 1, 4);
    assert_ok(ttcme_model_set_test(e.model, 0.8, 0.95));
    check_study(&e, (schedule){.series = 2, .snapshots = 20, .gap = 0.4, .missing = 0.1}, 0.4,
                brief_run);
}

/* With one series and an imperfect test, links are also flipped with a path summed out. */
TEST(flips_with_paths_match_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 1, 4);
    assert_ok(ttcme_model_set_test(e.model, 0.75, 0.95));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_INFECTIVITY, "age"));
    assert_ok(ttcme_model_set_effect(e.model, "infectivity:age", -0.9));
    check_study(&e, (schedule){.series = 1, .snapshots = 60, .gap = 0.6, .away = 0.05}, 0.3,
                (effort){8000, 0.015});
}

/* From a stationary start the sampler learns from the first snapshots too, while the exact
 * likelihood is conditional on them. The two agree if those are blank. */
TEST(a_stationary_start_matches_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 1, 4);
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_STATIONARY, 0));
    check_study(&e, (schedule){.series = 2, .snapshots = 12, .gap = 0.5, .blank_start = true}, 0.4,
                brief_run);
}

TEST(covariates_and_absences_match_the_listing)
{
    const char *const names[] = {"susceptibility:age", "infectivity:age", "recovery:age",
                                 "outside:age"};
    const double effects[] = {0.7, -0.9, 0.5, 1};
    epidemic e = study_of(TTCME_SEIRS, 1, 4);
    for (ttcme_hazard hazard = 0; hazard <= TTCME_HAZARD_OUTSIDE; hazard++) {
        assert_ok(ttcme_model_add_covariate(e.model, hazard, "age"));
        assert_ok(ttcme_model_set_effect(e.model, names[hazard], effects[hazard]));
    }
    check_study(&e, (schedule){.series = 2, .snapshots = 9, .gap = 0.6, .away = 0.15}, 0.4,
                brief_run);
}

TEST(groups_with_known_pairs_match_the_listing)
{
    epidemic e = study_of(TTCME_SIS, 2, 4);
    observe(&e, (schedule){.series = 1, .snapshots = 25, .gap = 0.5, .missing = 0.1}, 1);
    pair_list pairs = pairs_with_prior(&e, 0.3);
    set_pair_prior(&e, &pairs, 1, 1);
    set_pair_prior(&e, &pairs, 2, 0);
    set_pair_prior(&e, &pairs, 6, 0);
    set_pair_prior(&e, &pairs, 9, 0.9);
    require(compare_with_listing(&e, &pairs, brief_run) >= 3);
    epidemic_free(&e);
}

static void blank_first_snapshots(general_study *study)
{
    for (general_group *group = study->groups; group < study->groups + study->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                if (group->series[s].cells[0][node] != TTCME_AWAY)
                    group->series[s].cells[0][node] = TTCME_MISSING;
}

/* Every model, with covariates that change, tests beside states, and rates of 0. */
TEST(studies_of_every_kind_match_the_listing)
{
    size_t in_doubt = 0, studies = SANITIZED ? GENERAL_MODELS : 3 * GENERAL_MODELS;
    for (uint64_t seed = 0; seed < studies; seed++) {
        general_plan plan = general_draw_plan(seed, 64);
        plan.least_nodes = plan.most_nodes = 3;
        plan.longest_gap = fmin(plan.longest_gap, 3);
        general_study *study = general_draw(&plan, seed);
        if (study->first == TTCME_FIRST_STATIONARY)
            blank_first_snapshots(study);
        epidemic e = general_epidemic(study);
        pair_list pairs = pairs_with_prior(&e, 0.4);
        if (ttcme_data_series_length(e.data, 0, 0) > 1)
            in_doubt += compare_with_listing(&e, &pairs, brief_run);
        epidemic_free(&e);
        free(study);
    }
    require(in_doubt >= 2 * studies);
}

TEST(the_reference_listing_is_matched)
{
    char path[1024], line[128];
    epidemic e = {0};
    assert_ok(ttcme_data_read(reference_path(path, "simulated/short5.csv"), NULL, &e.data));
    assert_ok(ttcme_model_create_sis(1, 0.5, 0.01, &e.model));
    assert_ok(ttcme_options_create(&e.options));
    assert_ok(ttcme_options_set_prior(e.options, 0.5));
    sample(&e, default_run.sweeps);
    FILE *file = fopen(reference_path(path, "simulated/short5-probabilities.csv"), "r");
    require(file && fgets(line, sizeof line, file));
    size_t pairs = 0;
    for (char *rest; fgets(line, sizeof line, file); pairs++) {
        size_t a = strtoul(line, &rest, 10) - 1, b = strtoul(rest + 1, &rest, 10) - 1;
        assert_near(ttcme_result_link_probability(e.result, a, b), strtod(rest + 1, NULL),
                    default_run.tolerance);
    }
    assert_int_equal(pairs, 10);
    fclose(file);
    epidemic_free(&e);
}

/* Unknown rates, under the default priors of docs/sampling.md */

enum { FEW_NODES = 4, FEW_PAIRS = 6, FEW_NETWORKS = 1 << FEW_PAIRS };

/* Gives each pair its chance under one draw of the density and the nodes' activities. */
static void draw_pair_priors(ttci_random *random, size_t nodes, pair_list *pairs)
{
    double density = 4 * ttci_exponential(random) / (double)nodes;
    double spread = 0.5 * ttci_exponential(random), activities[MAX_NODES], mean = 0;
    for (size_t node = 0; node < nodes; node++) {
        activities[node] = 1e-100 + ttci_gamma(random, 1 / (spread * spread));
        mean += activities[node] / (double)nodes;
    }
    for (size_t k = 0; k < pairs->count; k++) {
        double product = activities[pairs->ends[k][0]] * activities[pairs->ends[k][1]];
        pairs->priors[k] = -expm1(-density * product / (mean * mean));
    }
}

static void average_network_priors(pair_list pairs, double priors[FEW_NETWORKS])
{
    enum { DRAWS = 100000 };
    ttci_random random = ttci_seeded(1);
    for (int draw = 0; draw < DRAWS; draw++) {
        draw_pair_priors(&random, FEW_NODES, &pairs);
        for (unsigned number = 0; number < FEW_NETWORKS; number++)
            priors[number] += network_prior(&pairs, number) / DRAWS;
    }
}

/* Integrals of the likelihood, and of the likelihood times each rate. */
typedef struct {
    double mass, beta, epsilon;
} integrals;

/* Over the priors of beta and epsilon, on the epidemic's network. A rate times the typical gap is
 * the square of a standard normal, over which the midpoint rule converges fast. */
static integrals integrate_rates(epidemic *e, double typical_gap)
{
    enum { BETA_POINTS = 20, EPSILON_POINTS = 14 };
    const double beta_step = 0.17, epsilon_step = 0.09, two_over_pi = 0.6366197723675814;
    integrals sums = {0};
    for (int i = 0; i < BETA_POINTS; i++) {
        for (int j = 0; j < EPSILON_POINTS; j++) {
            double x = (i + 0.5) * beta_step, y = (j + 0.5) * epsilon_step;
            double beta = x * x / typical_gap, epsilon = y * y / typical_gap;
            assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_BETA, beta));
            assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_EPSILON, epsilon));
            double prior = two_over_pi * exp(-(x * x + y * y) / 2) * beta_step * epsilon_step;
            double weight = prior * exact_likelihood(e);
            sums.mass += weight;
            sums.beta += weight * beta;
            sums.epsilon += weight * epsilon;
        }
    }
    return sums;
}

static void assert_mean(const epidemic *e, const char *name, double expected)
{
    double deviation = ttcme_result_quantity(e->result, name, TTCME_STATISTIC_ERROR);
    double draws = ttcme_result_quantity(e->result, name, TTCME_STATISTIC_EFFECTIVE_DRAWS);
    assert_near(ttcme_result_quantity(e->result, name, TTCME_STATISTIC_VALUE), expected,
                4 * deviation / sqrt(draws));
}

TEST(unknown_rates_and_density_match_quadrature)
{
    enum { SNAPSHOTS = 10 };
    epidemic e = study_of(TTCME_SIS, 1, FEW_NODES);
    observe(&e, (schedule){.series = 1, .snapshots = SNAPSHOTS, .gap = 0.5}, 1);
    double typical_gap = ttcme_data_series_times(e.data, 0, 0)[SNAPSHOTS - 1] / (SNAPSHOTS - 1);
    pair_list pairs = pairs_within_groups(&e);
    double priors[FEW_NETWORKS] = {0}, linked[FEW_PAIRS] = {0};
    average_network_priors(pairs, priors);

    /* No transmission has the prior weight of all the networks, and the empty one's likelihood. */
    set_network(&e, &pairs, 0);
    integrals none = integrate_rates(&e, typical_gap), all = {none.mass, 0, none.epsilon};
    for (unsigned number = 0; number < FEW_NETWORKS; number++) {
        set_network(&e, &pairs, number);
        integrals own = integrate_rates(&e, typical_gap);
        all.mass += priors[number] * own.mass;
        all.beta += priors[number] * own.beta;
        all.epsilon += priors[number] * own.epsilon;
        for (size_t k = 0; k < FEW_PAIRS; k++)
            linked[k] += (number >> k & 1) * priors[number] * own.mass;
    }
    double transmits = 1 - none.mass / all.mass;
    require(transmits > 0.1 && transmits < 0.9);

    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_BETA, NAN));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, NAN));
    assert_ok(ttcme_options_set_effective_draws(e.options, 20000));
    sample(&e, 12000);
    assert_near(ttcme_result_transmission_probability(e.result), transmits, brief_run.tolerance);
    for (size_t k = 0; k < FEW_PAIRS; k++)
        assert_near(sampled_probability(&e, &pairs, k), linked[k] / all.mass, brief_run.tolerance);
    assert_mean(&e, "beta", all.beta / all.mass);
    assert_mean(&e, "epsilon", all.epsilon / all.mass);
    epidemic_free(&e);
}

/* Ranks */

/* The bin of the true value among a quantity's draws. */
static size_t rank_bin(const ttcme_result *result, const char *name, double truth, size_t bins)
{
    const double *draws = ttcme_result_draws(result, name);
    size_t count = ttcme_result_chain_count(result) * ttcme_result_draw_count(result), below = 0;
    require(draws);
    for (size_t i = 0; i < count; i++)
        below += draws[i] < truth;
    return below * bins / (count + 1);
}

/* With networks and rates drawn from the prior, the ranks of the true rates are uniform. */
TEST(true_rates_have_uniform_ranks)
{
    enum { RATES = 3, BINS = 5, STUDIES = SANITIZED ? 25 : 100 };
    const char *const names[RATES] = {"beta", "gamma", "epsilon"};
    const double medians[RATES] = {0.6, 0.6, 0.2}, factor = 4, normal_quantile = 1.959964;
    const double chi_squared_limit = 18.47; /* at 99.9%, for 4 degrees of freedom */
    double counts[RATES][BINS] = {{0}}, truths[RATES];
    ttci_random random = ttci_seeded(1);
    for (uint64_t seed = 0; seed < STUDIES; seed++) {
        epidemic e = study_of(TTCME_SIS, 1, FEW_NODES);
        pair_list pairs = pairs_with_prior(&e, 0.5);
        set_network(&e, &pairs, (unsigned)ttci_below(&random, FEW_NETWORKS));
        for (ttcme_rate rate = 0; rate <= TTCME_RATE_EPSILON; rate++) {
            truths[rate] = medians[rate] * pow(factor, ttci_normal(&random) / normal_quantile);
            assert_ok(ttcme_model_set_rate(e.model, rate, truths[rate]));
            assert_ok(ttcme_options_set_parameter_prior(
                e.options, names[rate], medians[rate] / factor, medians[rate] * factor));
        }
        observe(&e, (schedule){.series = 1, .snapshots = 25, .gap = 0.7, .missing = 0.1}, seed);
        for (ttcme_rate rate = 0; rate <= TTCME_RATE_EPSILON; rate++)
            assert_ok(ttcme_model_set_rate(e.model, rate, NAN));
        assert_ok(ttcme_options_set_transmission_prior(e.options, 1));
        assert_ok(ttcme_options_set_seed(e.options, seed));
        sample(&e, 200);
        for (size_t rate = 0; rate < RATES; rate++)
            counts[rate][rank_bin(e.result, names[rate], truths[rate], BINS)]++;
        epidemic_free(&e);
    }
    for (size_t rate = 0; rate < RATES; rate++) {
        double expected = (double)STUDIES / BINS, chi_squared = 0;
        for (size_t bin = 0; bin < BINS; bin++)
            chi_squared += pow(counts[rate][bin] - expected, 2) / expected;
        assert_near(chi_squared, 0, chi_squared_limit);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(complete_snapshots_match_the_listing),
        cmocka_unit_test(missing_cells_match_the_listing),
        cmocka_unit_test(outbreaks_with_immunity_match_the_listing),
        cmocka_unit_test(an_imperfect_test_matches_the_listing),
        cmocka_unit_test(flips_with_paths_match_the_listing),
        cmocka_unit_test(a_stationary_start_matches_the_listing),
        cmocka_unit_test(covariates_and_absences_match_the_listing),
        cmocka_unit_test(groups_with_known_pairs_match_the_listing),
        cmocka_unit_test(studies_of_every_kind_match_the_listing),
        cmocka_unit_test(the_reference_listing_is_matched),
        cmocka_unit_test(unknown_rates_and_density_match_quadrature),
        cmocka_unit_test(true_rates_have_uniform_ranks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

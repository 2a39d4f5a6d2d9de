/* Planning a household study from arrays: simulate its swabs, and see how well they tell the effect
 * of being a child on recovery. */
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <ttcross/ttcme.h>

enum { HOUSEHOLDS = 200, SIZE = 4, ADULTS = 2, VISITS = 10, DAYS_APART = 7 };

/* Households of two adults and two children, with no series yet. */
static int recruit(ttcme_data **data)
{
    static double child[HOUSEHOLDS * SIZE];
    for (int person = 0; person < HOUSEHOLDS * SIZE; person++)
        child[person] = person % SIZE >= ADULTS;
    ttc_status failed = ttcme_data_create(SIZE, data);
    for (int household = 1; household < HOUSEHOLDS && !failed; household++)
        failed = ttcme_data_add_group(*data, SIZE);
    return failed || ttcme_data_set_covariate(*data, "child", child);
}

/* Carriage that is already endemic, and a swab that misses a fifth of it. The rates are unknown. */
static int describe(ttcme_model **model)
{
    return ttcme_model_create(TTCME_SIS, model) ||
           ttcme_model_add_covariate(*model, TTCME_HAZARD_RECOVERY, "child") ||
           ttcme_model_set_first(*model, TTCME_FIRST_STATIONARY, 0) ||
           ttcme_model_set_test(*model, 0.8, 0.99);
}

static int assume_values(ttcme_model *model)
{
    return ttcme_model_set_rate(model, TTCME_RATE_BETA, 0.01) ||
           ttcme_model_set_rate(model, TTCME_RATE_GAMMA, 0.06) ||
           ttcme_model_set_rate(model, TTCME_RATE_EPSILON, 0.005) ||
           ttcme_model_set_effect(model, "recovery:child", log(0.5));
}

/* The design's cells say only what is done: here, everyone is tested at every visit. */
static int swab(ttcme_data *design, const ttcme_model *truth, const ttcme_network *network,
                ttcme_data *study)
{
    double times[VISITS];
    int8_t tests[VISITS * SIZE], states[VISITS * SIZE], results[VISITS * SIZE];
    for (int visit = 0; visit < VISITS; visit++)
        times[visit] = DAYS_APART * visit;
    memset(tests, TTCME_NEGATIVE, sizeof tests);
    int failed = 0;
    for (size_t home = 0; home < HOUSEHOLDS && !failed; home++)
        failed = ttcme_data_add_series(design, home, VISITS, times, tests) ||
                 ttcme_simulate_series(design, home, 0, truth, network, NULL, /* seed */ home,
                                       states, results) ||
                 ttcme_data_add_series(study, home, VISITS, times, results);
    return failed;
}

static double hazard_ratio(const ttcme_result *result, ttcme_statistic statistic)
{
    return exp(ttcme_result_quantity(result, "recovery:child", statistic));
}

int main(void)
{
    ttcme_data *design = NULL, *study = NULL;
    ttcme_model *truth = NULL, *model = NULL;
    ttcme_network *network = NULL;
    ttcme_result *result = NULL;
    int failed = recruit(&design) || recruit(&study) || describe(&truth) || assume_values(truth) ||
                 ttcme_network_create_shape(design, TTCME_SHAPE_COMPLETE, &network) ||
                 swab(design, truth, network, study) || describe(&model) ||
                 ttcme_fit(study, model, network, NULL, &result);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    else
        printf("children recover %.2f times as fast (95%% interval %.2f to %.2f; truth 0.50)\n",
               hazard_ratio(result, TTCME_STATISTIC_VALUE),
               hazard_ratio(result, TTCME_STATISTIC_LOW),
               hazard_ratio(result, TTCME_STATISTIC_HIGH));
    ttcme_result_destroy(result);
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    ttcme_model_destroy(truth);
    ttcme_data_destroy(study);
    ttcme_data_destroy(design);
    return failed;
}

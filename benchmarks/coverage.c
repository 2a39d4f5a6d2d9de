/* Simulates household studies, fits each, and prints the estimates and their 95% intervals as JSON.
 * The test's sensitivity is given to the fit, or estimated.
 *
 *     interval_coverage given|estimated FIRST_SEED STUDIES
 */
#include "measure.h"

#include <math.h>
#include <ttcross/ttcme.h>

enum { HOUSEHOLDS = 80, MEMBERS = 3, PEOPLE = HOUSEHOLDS * MEMBERS, SWABS = 10 };

#define DAYS_BETWEEN_SWABS 7.0
#define SPECIFICITY 0.99

enum { BETA, GAMMA, EPSILON, CHILD, AGE, SENSITIVITY, QUANTITIES };

static const struct {
    const char *name;
    double value;
} truth[QUANTITIES] = {
    [BETA] = {"beta", 0.02},        [GAMMA] = {"gamma", 0.04},
    [EPSILON] = {"epsilon", 0.006}, [CHILD] = {"susceptibility:child", 0.6},
    [AGE] = {"recovery:age", 0.01}, [SENSITIVITY] = {"sensitivity", 0.85},
};

/* Its rates and effects are unknown. */
static ttcme_model *create_model(void)
{
    ttcme_model *model;
    must(ttcme_model_create(TTCME_SIS, &model));
    must(ttcme_model_add_covariate(model, TTCME_HAZARD_SUSCEPTIBILITY, "child"));
    must(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    must(ttcme_model_set_first(model, TTCME_FIRST_STATIONARY, 0));
    must(ttcme_model_set_test(model, truth[SENSITIVITY].value, SPECIFICITY));
    return model;
}

static ttcme_model *create_true_model(void)
{
    ttcme_model *model = create_model();
    must(ttcme_model_set_rate(model, TTCME_RATE_BETA, truth[BETA].value));
    must(ttcme_model_set_rate(model, TTCME_RATE_GAMMA, truth[GAMMA].value));
    must(ttcme_model_set_rate(model, TTCME_RATE_EPSILON, truth[EPSILON].value));
    must(ttcme_model_set_effect(model, truth[CHILD].name, truth[CHILD].value));
    must(ttcme_model_set_effect(model, truth[AGE].name, truth[AGE].value));
    return model;
}

/* The households, with no swabs yet. Each has one or two children of 1 to 15 years, and adults of
 * 20 to 59. */
static ttcme_data *create_households(void)
{
    ttcme_data *data;
    must(ttcme_data_create(MEMBERS, &data));
    for (size_t house = 1; house < HOUSEHOLDS; house++)
        must(ttcme_data_add_group(data, MEMBERS));
    double child[PEOPLE], age[PEOPLE];
    for (size_t person = 0; person < PEOPLE; person++) {
        bool is_child = person % MEMBERS <= person / MEMBERS % 2;
        child[person] = is_child;
        age[person] = (double)(is_child ? 1 + 7 * (person / 2) % 15 : 20 + 7 * person % 40);
    }
    must(ttcme_data_set_covariate(data, "child", child));
    must(ttcme_data_set_covariate(data, "age", age));
    return data;
}

static ttcme_data *simulate_study(const ttcme_model *model, const ttcme_network *network,
                                  uint64_t seed)
{
    double days[SWABS];
    for (size_t i = 0; i < SWABS; i++)
        days[i] = DAYS_BETWEEN_SWABS * (double)i;
    int8_t planned[SWABS * MEMBERS], states[SWABS * MEMBERS], results[SWABS * MEMBERS];
    memset(planned, TTCME_NEGATIVE, sizeof planned);
    ttcme_data *design = create_households(), *study = create_households();
    for (size_t house = 0; house < HOUSEHOLDS; house++) {
        must(ttcme_data_add_series(design, house, SWABS, days, planned));
        must(ttcme_simulate_series(design, house, 0, model, network, NULL,
                                   seed * HOUSEHOLDS + house, states, results));
        must(ttcme_data_add_series(study, house, SWABS, days, results));
    }
    ttcme_data_destroy(design);
    return study;
}

/* Python's reader takes these spellings of what is not finite. */
static void print_number(const char *key, double value)
{
    if (isfinite(value))
        printf(", \"%s\": %.9g", key, value);
    else
        printf(", \"%s\": %s", key, isnan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
}

static void print_fit(const ttcme_result *result, size_t quantities)
{
    for (size_t i = 0; i < quantities; i++) {
        const char *name = truth[i].name;
        printf("%s\"%s\": {\"truth\": %g", i ? ", " : "{", name, truth[i].value);
        print_number("estimate", ttcme_result_quantity(result, name, TTCME_STATISTIC_VALUE));
        print_number("low", ttcme_result_quantity(result, name, TTCME_STATISTIC_LOW));
        print_number("high", ttcme_result_quantity(result, name, TTCME_STATISTIC_HIGH));
        printf("}");
    }
    printf("}");
}

int main(int argc, char **argv)
{
    if (argc != 4 || (strcmp(argv[1], "given") != 0 && strcmp(argv[1], "estimated") != 0)) {
        fputs("usage: interval_coverage given|estimated FIRST_SEED STUDIES\n", stderr);
        return 2;
    }
    bool estimated = strcmp(argv[1], "estimated") == 0;
    uint64_t first_seed = strtoull(argv[2], NULL, 10);
    size_t studies = strtoul(argv[3], NULL, 10);

    ttcme_model *true_model = create_true_model(), *model = create_model();
    must(ttcme_model_set_test_unknown(model, estimated, 0));
    ttcme_data *households = create_households();
    ttcme_network *network;
    must(ttcme_network_create_shape(households, TTCME_SHAPE_COMPLETE, &network));
    printf("[");
    for (size_t i = 0; i < studies; i++) {
        ttcme_data *study = simulate_study(true_model, network, first_seed + i);
        ttcme_result *result;
        must(ttcme_fit(study, model, network, NULL, &result));
        fputs(i ? ",\n" : "", stdout);
        print_fit(result, estimated ? QUANTITIES : SENSITIVITY);
        ttcme_result_destroy(result);
        ttcme_data_destroy(study);
    }
    printf("]\n");
    ttcme_network_destroy(network);
    ttcme_data_destroy(households);
    ttcme_model_destroy(model);
    ttcme_model_destroy(true_model);
    return 0;
}

/* Sampling a posterior from arrays: weekly swabs in a ward, some of them missed, by a test that
 * finds nine in ten infections. */
#include <stdio.h>
#include <ttcross/ttcme.h>

enum { PATIENTS = 4, WEEKS = 8, NA = TTCME_MISSING };

static const double days[WEEKS] = {0, 7, 14, 21, 28, 35, 42, 49};
static const int8_t swabs[WEEKS][PATIENTS] = {
    {1, 0, 0, 0}, {1, 1, NA, 0}, {NA, 1, 0, 0}, {1, 1, 0, NA},
    {0, 1, 1, 0}, {0, NA, 1, 0}, {0, 0, 1, 1},  {0, 0, NA, 1},
};

static void print_quantity(const ttcme_result *result, const char *name)
{
    printf("%s %.3f (95%% interval %.3f to %.3f)\n", name,
           ttcme_result_quantity(result, name, TTCME_STATISTIC_VALUE),
           ttcme_result_quantity(result, name, TTCME_STATISTIC_LOW),
           ttcme_result_quantity(result, name, TTCME_STATISTIC_HIGH));
}

static void print_result(const ttcme_result *result)
{
    printf("converged: %s\n", ttcme_result_stop(result) == TTC_STOP_COMPLETE ? "yes" : "no");
    print_quantity(result, "gamma");
    print_quantity(result, "transmitted");
    printf("patients 0 and 1 are linked with probability %.2f\n",
           ttcme_result_link_probability(result, 0, 1));
    size_t week = 2, patient = 0;
    const float *infected = ttcme_result_infected_chances(result, 0, 0);
    printf("patient %zu was infected on day %g with probability %.2f\n", patient, days[week],
           infected[week * PATIENTS + patient]);
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        puts(ttcme_result_note(result, i));
}

int main(void)
{
    ttcme_data *data = NULL;
    ttcme_model *model = NULL;
    ttcme_options *options = NULL;
    ttcme_result *result = NULL;
    int failed = ttcme_data_create(PATIENTS, &data) ||
                 ttcme_data_add_series(data, 0, WEEKS, days, (const int8_t *)swabs) ||
                 ttcme_model_create(TTCME_SIS, &model) || ttcme_model_set_test(model, 0.9, 1) ||
                 ttcme_options_create(&options) ||
                 /* Other studies say that carriage lasts from 10 to 60 days. */
                 ttcme_options_set_parameter_prior(options, "gamma", 1.0 / 60, 1.0 / 10) ||
                 ttcme_sample(data, model, /* network */ NULL, options, &result);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    else
        print_result(result);
    ttcme_result_destroy(result);
    ttcme_options_destroy(options);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    return failed;
}

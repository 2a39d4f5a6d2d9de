/* Comparing the tests with the paths, and drawing each accuracy on the scale of its logit. */
#include "sampler/accuracy.h"

#include "model/scales.h"
#include "sampler/scalar.h"

enum { NEGATIVE, POSITIVE, NOT_A_TEST, RESULTS };

static int result_of(const ttmi_model *model, int8_t cell)
{
    if (!ttmi_is_test(model, cell))
        return NOT_A_TEST;
    return cell == TTCME_INFECTED || cell == TTCME_POSITIVE ? POSITIVE : NEGATIVE;
}

ttmi_test_counts ttmi_count_tests(const ttmi_sampling *sampling)
{
    const ttcme_data *data = sampling->data;
    ttmi_test_counts tests = {0};
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t i = 0; i < group->series[s].length * group->nodes; i++) {
                int result = result_of(&sampling->model, group->series[s].states[i]);
                if (result == NOT_A_TEST)
                    continue;
                tests.all[result]++;
                tests.first[result] += i < group->nodes;
            }
    return tests;
}

/* Counts, by kind, the cells of a node at the snapshots at which it is infectious. */
static void count_cells(const ttmi_path *path, const ttmi_series *series, size_t nodes, size_t node,
                        size_t counts[TTMI_CELL_KINDS])
{
    size_t snapshot = 0;
    for (size_t i = 0; i < path->count; i++) {
        if (!ttmi_is_infectious(path->spells[i].state))
            continue;
        double end = i + 1 < path->count ? path->spells[i + 1].start : INFINITY;
        while (snapshot < series->length && series->times[snapshot] < path->spells[i].start)
            snapshot++;
        for (; snapshot < series->length && series->times[snapshot] < end; snapshot++)
            counts[series->states[snapshot * nodes + node] - TTCME_AWAY]++;
    }
}

static void count_tests_of_infectious(const ttmi_draw *draw, double results[RESULTS])
{
    const ttcme_data *data = draw->sampling->data;
    const ttmi_path *path = draw->paths;
    size_t counts[TTMI_CELL_KINDS] = {0};
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                count_cells(path++, &group->series[s], group->nodes, node, counts);
    for (int kind = 0; kind < TTMI_CELL_KINDS; kind++)
        results[result_of(&draw->model, (int8_t)(kind + TTCME_AWAY))] += (double)counts[kind];
}

/* One accuracy's distribution given all else. */
typedef struct {
    const ttmi_draw *draw;
    const ttmi_test_counts *tests;
    size_t parameter;
    double right, wrong; /* the results that it governs */
} conditional;

static double log_power(double base, double exponent)
{
    return exponent > 0 ? exponent * log(base) : 0;
}

/* With a first state that the user chose, the likelihood is conditional on the first snapshots, so
 * it is divided by their chance. That of a stationary state is not known. */
static double log_chance_of_first_tests(const conditional *c, double sensitivity,
                                        double specificity)
{
    const ttmi_model *model = &c->draw->model;
    if (!model->first_chosen || model->first == TTCME_FIRST_STATIONARY)
        return 0;
    double infectious = ttmi_first_chance(model, TTCME_INFECTED);
    double positive = infectious * sensitivity + (1 - infectious) * (1 - specificity);
    return log_power(positive, c->tests->first[POSITIVE]) +
           log_power(1 - positive, c->tests->first[NEGATIVE]);
}

static double density_of_logit(const void *context, double logit)
{
    const conditional *c = context;
    const double *parameters = c->draw->model.parameters;
    double value = ttmi_from_scale(c->parameter, logit);
    double sensitivity = c->parameter == TTMI_SENSITIVITY ? value : parameters[TTMI_SENSITIVITY];
    double specificity = c->parameter == TTMI_SPECIFICITY ? value : parameters[TTMI_SPECIFICITY];
    if (value == 1 || sensitivity + specificity <= 1)
        return -INFINITY;
    return ttmi_prior_log_density(&c->draw->sampling->priors.of[c->parameter], logit) +
           (c->right + c->wrong) * log(value) - c->wrong * logit -
           log_chance_of_first_tests(c, sensitivity, specificity);
}

static void redraw_one(ttmi_draw *draw, bool warming_up, const conditional *c)
{
    if (!ttmi_is_sampled(draw->sampling, c->parameter))
        return;
    ttmi_scalar scalar = {.log_density = density_of_logit,
                          .context = c,
                          .guess = log((c->right + 1) / (c->wrong + 1))};
    double *value = &draw->model.parameters[c->parameter];
    double logit = ttmi_to_scale(c->parameter, *value);
    *value = ttmi_from_scale(c->parameter,
                             ttmi_overrelax_scalar(&scalar, logit, warming_up, &draw->random));
}

void ttmi_redraw_accuracy(ttmi_draw *draw, const ttmi_test_counts *tests, bool warming_up)
{
    double infectious[RESULTS] = {0};
    count_tests_of_infectious(draw, infectious);
    redraw_one(draw, warming_up,
               &(conditional){.draw = draw,
                              .tests = tests,
                              .parameter = TTMI_SENSITIVITY,
                              .right = infectious[POSITIVE],
                              .wrong = infectious[NEGATIVE]});
    redraw_one(draw, warming_up,
               &(conditional){.draw = draw,
                              .tests = tests,
                              .parameter = TTMI_SPECIFICITY,
                              .right = tests->all[NEGATIVE] - infectious[NEGATIVE],
                              .wrong = tests->all[POSITIVE] - infectious[POSITIVE]});
}

/* Chooses a regression model by leave-one-out error, with its settings and which of ten features it
 * uses. Each model has settings of its own, which matter only when it is chosen. The data follow
 * Friedman's first test function, in which only the first five features matter. */
#include <math.h>
#include <stdio.h>
#include <ttcross/ttcross.h>

enum { SAMPLES = 200, FEATURES = 10 };

/* The variables. The first ten say whether each feature is used. */
enum { MODEL = FEATURES, NEIGHBOURS, POWER, SHAPE, WIDTH, DIMS };

/* The values of MODEL, and of SHAPE. */
enum { NEAREST, KERNEL, MODELS };
enum { GAUSSIAN, LAPLACE, CAUCHY, SHAPES };

typedef struct {
    double x[SAMPLES][FEATURES], y[SAMPLES];
} data;

static double width_of(const int32_t *settings) { return 0.05 * (settings[WIDTH] + 1); }

/* The nearest few samples weigh as a power of their distance, and the rest nothing. */
static void weigh_nearest(const int32_t *settings, const double *distances, double *weights)
{
    for (int taken = 0; taken <= settings[NEIGHBOURS]; taken++) {
        int nearest = -1;
        for (int i = 0; i < SAMPLES; i++)
            if (weights[i] == 0 && (nearest < 0 || distances[i] < distances[nearest]))
                nearest = i;
        weights[nearest] = pow(distances[nearest], -settings[POWER]);
    }
}

/* Every sample weighs as a kernel of its distance. */
static void weigh_by_kernel(const int32_t *settings, const double *distances, double *weights)
{
    for (int i = 0; i < SAMPLES; i++) {
        double u = distances[i] / width_of(settings);
        if (settings[SHAPE] == GAUSSIAN)
            weights[i] = exp(-u * u / 2);
        else if (settings[SHAPE] == LAPLACE)
            weights[i] = exp(-u);
        else
            weights[i] = 1 / (1 + u * u);
    }
}

/* Both models predict a weighted mean of the other samples. */
static double predict(const data *d, int left_out, const int32_t *settings)
{
    double distances[SAMPLES], weights[SAMPLES] = {0}, sum = 0, total = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double squares = 1e-9;
        for (int k = 0; k < FEATURES; k++)
            squares += settings[k] * pow(d->x[i][k] - d->x[left_out][k], 2);
        distances[i] = i == left_out ? INFINITY : sqrt(squares);
    }
    if (settings[MODEL] == NEAREST)
        weigh_nearest(settings, distances, weights);
    else
        weigh_by_kernel(settings, distances, weights);
    for (int i = 0; i < SAMPLES; i++) {
        sum += weights[i] * d->y[i];
        total += weights[i];
    }
    return sum / total;
}

static double error(const int32_t *settings, size_t dims, void *user)
{
    (void)dims;
    const data *d = user;
    double squares = 0;
    for (int i = 0; i < SAMPLES; i++)
        squares += pow(predict(d, i, settings) - d->y[i], 2);
    return sqrt(squares / SAMPLES);
}

static void make_data(data *d)
{
    uint32_t state = 1;
    for (int i = 0; i < SAMPLES; i++) {
        double *x = d->x[i];
        for (int k = 0; k < FEATURES; k++)
            x[k] = (state = 1664525 * state + 1013904223) / 4294967296.0;
        d->y[i] = 10 * sin(acos(-1) * x[0] * x[1]) + 20 * pow(x[2] - 0.5, 2) + 10 * x[3] + 5 * x[4];
    }
}

/* The search then spends nothing on the settings of a model that is not chosen, and does not take
 * neighbouring models or shapes to be alike. */
static int describe_space(ttc_problem *problem)
{
    return ttc_problem_add_condition(problem, NEIGHBOURS, MODEL, NEAREST) ||
           ttc_problem_add_condition(problem, POWER, MODEL, NEAREST) ||
           ttc_problem_add_condition(problem, SHAPE, MODEL, KERNEL) ||
           ttc_problem_add_condition(problem, WIDTH, MODEL, KERNEL) ||
           ttc_problem_set_unordered(problem, MODEL) || ttc_problem_set_unordered(problem, SHAPE);
}

static void print_settings(double value, const int32_t *settings)
{
    static const char *const shapes[SHAPES] = {"Gaussian", "Laplace", "Cauchy"};
    printf("error %.3f with features ", value);
    for (int k = 0; k < FEATURES; k++)
        printf("%d", settings[k]);
    if (settings[MODEL] == NEAREST)
        printf(", %d neighbours, power %d\n", settings[NEIGHBOURS] + 1, settings[POWER]);
    else
        printf(", %s kernel, width %.2f\n", shapes[settings[SHAPE]], width_of(settings));
}

int main(void)
{
    static data d;
    int32_t sizes[DIMS] = {
        [MODEL] = MODELS, [NEIGHBOURS] = 24, [POWER] = 8, [SHAPE] = SHAPES, [WIDTH] = 12};
    for (int k = 0; k < FEATURES; k++)
        sizes[k] = 2;
    ttc_problem *problem = NULL;
    ttc_options *options = NULL;
    ttc_result *result = NULL;
    make_data(&d);
    int failed = ttc_problem_create(DIMS, sizes, error, &d, &problem) || describe_space(problem) ||
                 ttc_options_create(&options) || ttc_options_set_max_evaluations(options, 250) ||
                 ttc_options_set_best_count(options, 3) || ttc_minimize(problem, options, &result);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    for (size_t i = 0; i < ttc_result_best_count(result); i++)
        print_settings(ttc_result_best_value(result, i), ttc_result_best_index(result, i));
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return failed;
}

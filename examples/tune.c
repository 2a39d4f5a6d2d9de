/* Tunes a nearest-neighbour regression by leave-one-out error: which of ten features to use, how
 * many neighbours, and how steeply to weigh them. The data follow Friedman's first test function,
 * in which only the first five features matter. */
#include <math.h>
#include <stdio.h>
#include <ttcross/ttcross.h>

enum { SAMPLES = 200, FEATURES = 10, NEIGHBOURS = FEATURES, POWER, DIMS, MOST = 24 };

typedef struct {
    double x[SAMPLES][FEATURES], y[SAMPLES];
} data;

static double predict(const data *d, int left_out, const int32_t *settings)
{
    double distances[SAMPLES], sum = 0, total = 0;
    for (int i = 0; i < SAMPLES; i++) {
        distances[i] = i == left_out ? INFINITY : 1e-9;
        for (int k = 0; k < FEATURES; k++)
            distances[i] += settings[k] * pow(d->x[i][k] - d->x[left_out][k], 2);
    }
    for (int taken = 0; taken <= settings[NEIGHBOURS]; taken++) {
        int nearest = 0;
        for (int i = 1; i < SAMPLES; i++)
            nearest = distances[i] < distances[nearest] ? i : nearest;
        double weight = pow(distances[nearest], -0.5 * settings[POWER]);
        sum += weight * d->y[nearest];
        total += weight;
        distances[nearest] = INFINITY;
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

int main(void)
{
    static data d;
    const int32_t sizes[DIMS] = {2, 2, 2, 2, 2, 2, 2, 2, 2, 2, MOST, 8};
    ttc_problem *problem = NULL;
    ttc_options *options = NULL;
    ttc_result *result = NULL;
    make_data(&d);
    int failed = ttc_problem_create(DIMS, sizes, error, &d, &problem) ||
                 ttc_options_create(&options) || ttc_options_set_max_evaluations(options, 150) ||
                 ttc_options_set_best_count(options, 3) || ttc_minimize(problem, options, &result);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    for (size_t i = 0; i < ttc_result_best_count(result); i++) {
        const int32_t *settings = ttc_result_best_index(result, i);
        printf("error %.3f with features ", ttc_result_best_value(result, i));
        for (int k = 0; k < FEATURES; k++)
            printf("%d", settings[k]);
        printf(", %d neighbours, power %d\n", settings[NEIGHBOURS] + 1, settings[POWER]);
    }
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return failed;
}

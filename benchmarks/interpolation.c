/* Interpolates one function, and prints one JSON object.
 *
 *     interpolation NAME greedy|maxvol TOLERANCE SEED CACHE_MB DIMS_FACTOR ROUNDS
 */
#include "base/train.h"
#include "functions.h"
#include "measure.h"

#include "base/random.h"

#include <math.h>

/* max |f - train| / max |f| over 10,000 random points. */
static double true_error(const test_function *t, const ttc_tt *tt)
{
    ttci_random random = ttci_seeded(987654321);
    int32_t *index = allocate(tt->dims, sizeof *index);
    double error = 0, largest = 0;
    for (int i = 0; i < 10000; i++) {
        ttci_random_index(&random, tt->dims, tt->sizes, index);
        double value = t->f(index, tt->dims, NULL);
        error = fmax(error, fabs(value - ttc_tt_value(tt, index)));
        largest = fmax(largest, fabs(value));
    }
    free(index);
    return error / largest;
}

static double integral(const ttc_tt *tt)
{
    double value = 0;
    const double **weights = allocate(tt->dims, sizeof *weights);
    for (size_t k = 0; k < tt->dims; k++)
        weights[k] = gauss_weights;
    if (tt->sizes[0] == GAUSS_POINTS)
        must(ttc_tt_sum(tt, weights, &value, NULL));
    free((void *)weights);
    return value;
}

int main(int argc, char **argv)
{
    const test_function *t = argc == 8 ? find_function(argv[1]) : NULL;
    if (!t) {
        fputs("usage: interpolation NAME METHOD TOLERANCE SEED CACHE_MB DIMS_FACTOR ROUNDS\n",
              stderr);
        return 2;
    }
    size_t dims = t->dims * strtoul(argv[6], NULL, 10), rounds = strtoul(argv[7], NULL, 10);
    int32_t *sizes = allocate(dims, sizeof *sizes);
    for (size_t k = 0; k < dims; k++)
        sizes[k] = t->size;
    ttc_problem *problem;
    ttc_options *o;
    ttc_result *r = NULL;
    must(ttc_problem_create(dims, sizes, t->f, NULL, &problem));
    must(ttc_options_create(&o));
    must(ttc_options_set_method(o,
                                strcmp(argv[2], "maxvol") ? TTC_METHOD_GREEDY : TTC_METHOD_MAXVOL));
    must(ttc_options_set_tolerance(o, strtod(argv[3], NULL)));
    must(ttc_options_set_seed(o, strtoul(argv[4], NULL, 10)));
    must(ttc_options_set_cache_limit(o, strtoul(argv[5], NULL, 10) << 20));
    double *seconds = allocate(rounds, sizeof *seconds), held = reset_peak();
    for (size_t i = 0; i < rounds; i++) {
        ttc_result_destroy(r);
        double begun = ttci_now();
        must(ttc_interpolate(problem, o, &r));
        seconds[i] = ttci_now() - begun;
    }
    const ttc_tt *tt = ttc_result_tt(r);
    uint64_t checks = ttc_result_check_evaluations(r);
    printf("{\"evaluations\": %llu, \"checks\": %llu, \"rank\": %zu, \"stop\": \"%s\", ",
           (unsigned long long)(ttc_result_evaluations(r) - checks), (unsigned long long)checks,
           ttci_tt_max_rank(tt), ttc_stop_name(ttc_result_stop(r)));
    printf("\"error\": %.3g, \"estimate\": %.3g, \"seconds\": %.3g, ", true_error(t, tt),
           ttc_result_error(r), median(seconds, rounds));
    printf("\"megabytes\": %.3g, \"integral\": %.12g}\n", peak_megabytes() - held, integral(tt));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(problem);
    free(seconds);
    free(sizes);
    return 0;
}

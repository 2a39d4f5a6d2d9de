/* The default search on a ring of 5,000 spins. Prints its progress and its memory as JSON. */
#include "measure.h"
#include "problems.h"

enum { BUDGET = 200000, REPORTS = 5 };

static double energy(const int32_t *x, size_t dims, void *ring)
{
    (void)dims;
    return problem_value(ring, x);
}

static int report(const ttc_result *so_far, void *user)
{
    (void)user;
    uint64_t done = ttc_result_evaluations(so_far);
    if (done == 1 || done % (BUDGET / REPORTS) == 0)
        printf("%s[%llu, %g]", done > 1 ? ", " : "", (unsigned long long)done,
               ttc_result_value(so_far));
    return 0;
}

int main(int argc, char **argv)
{
    if (argc != 2 || (strcmp(argv[1], "in-order") != 0 && strcmp(argv[1], "shuffled") != 0)) {
        fputs("usage: wide in-order|shuffled\n", stderr);
        return 2;
    }
    problem *ring = problem_new("spin-ring", 1);
    if (!ring)
        return 1;
    if (strcmp(argv[1], "shuffled") == 0)
        problem_shuffle(ring);
    int dims = problem_variables(ring);
    int32_t *sizes = allocate((size_t)dims, sizeof *sizes);
    for (int k = 0; k < dims; k++)
        sizes[k] = problem_size(ring, k);
    ttc_problem *p;
    ttc_options *options;
    ttc_result *result;
    must(ttc_problem_create((size_t)dims, sizes, energy, ring, &p));
    must(ttc_options_create(&options));
    must(ttc_options_set_max_evaluations(options, BUDGET));
    must(ttc_options_set_progress(options, report, NULL));
    double held = reset_peak();
    printf("{\"progress\": [");
    must(ttc_maximize(p, options, &result));
    printf("], \"megabytes\": %g, \"packed_megabytes\": %g}\n", peak_megabytes() - held,
           1e-6 * BUDGET * (dims / 8.0 + 8));
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(p);
    free(sizes);
    problem_free(ring);
    return 0;
}

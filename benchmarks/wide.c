/* The default search on a ring of 5,000 spins with random couplings at distances 1 and 70. Prints
 * its progress, its own time and its memory as JSON. */
#include "base/random.h"
#include "measure.h"

enum { DIMS = 5000, FAR = 70, BUDGET = 200000, REPORTS = 5 };

typedef struct {
    double couplings[DIMS][2], seconds;
} ring;

static double energy(const int32_t *x, size_t dims, void *user)
{
    ring *r = user;
    double begun = ttci_now(), sum = 0;
    for (size_t k = 0; k < dims; k++)
        sum += r->couplings[k][0] * (x[k] ^ x[(k + 1) % DIMS]) +
               r->couplings[k][1] * (x[k] ^ x[(k + FAR) % DIMS]);
    r->seconds += ttci_now() - begun;
    return sum;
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

int main(void)
{
    static ring r;
    static int32_t sizes[DIMS];
    ttci_random random = ttci_seeded(1);
    for (size_t k = 0; k < DIMS; k++) {
        sizes[k] = 2;
        for (int i = 0; i < 2; i++)
            r.couplings[k][i] = 2 * ttci_uniform(&random) - 1;
    }
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    must(ttc_problem_create(DIMS, sizes, energy, &r, &problem));
    must(ttc_options_create(&options));
    must(ttc_options_set_max_evaluations(options, BUDGET));
    must(ttc_options_set_progress(options, report, NULL));
    double held = reset_peak(), begun = ttci_now();
    printf("{\"progress\": [");
    must(ttc_maximize(problem, options, &result));
    printf("], \"own_seconds\": %g, \"megabytes\": %g, \"packed_megabytes\": %g}\n",
           (ttci_now() - begun - r.seconds) / BUDGET, peak_megabytes() - held,
           1e-6 * BUDGET * (DIMS / 8.0 + 8));
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return 0;
}

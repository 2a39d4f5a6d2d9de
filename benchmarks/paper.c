/* One data set of the paper's experiment: four sweeps from the score-based guess, by each method at
 * each temperature. Prints a JSON list of runs.
 *
 *     paper SNAPSHOTS LINKS
 *
 * The runs share their likelihoods, and each is charged the time that those first took.
 */
#include "case.h"

#include <math.h>

enum { SWEEPS = 4, DEFAULT_BUDGET = 1000, MOST_POINTS = 1 << 18 };

typedef struct {
    ttc_problem *likelihood;
    ttci_hash_table points;
    double values[MOST_POINTS], seconds[MOST_POINTS], spent;
    int32_t *truth;
    size_t dims, improvements;
} experiment;

static double objective(const int32_t *index, size_t dims, void *user)
{
    experiment *e = user;
    size_t known = e->points.count,
           number = ttci_hash_table_add(&e->points, index, dims * sizeof *index);
    must(number < MOST_POINTS ? TTC_OK : TTC_ERROR_LIMIT);
    if (number == known) {
        double begun = ttci_now();
        must(ttc_problem_evaluate(e->likelihood, index, 1, &e->values[number]));
        e->seconds[number] = ttci_now() - begun;
    }
    e->spent += e->seconds[number];
    return e->values[number];
}

static int trace(const ttc_result *so_far, void *user)
{
    experiment *e = user;
    int wrong = 0;
    if (ttc_result_history_count(so_far) == e->improvements)
        return 0;
    for (size_t k = 0; k < e->dims; k++)
        wrong += ttc_result_index(so_far)[k] != e->truth[k];
    printf("%s[%llu, %g, %d]", e->improvements++ ? ", " : "",
           (unsigned long long)ttc_result_evaluations(so_far), e->spent, wrong);
    return 0;
}

static void run(experiment *e, const ttc_problem *problem, const int32_t *guess, ttc_method method,
                double tau)
{
    static const char *const names[] = {"default", "greedy", "maxvol"};
    ttc_options *o;
    ttc_result *r;
    must(ttc_options_create(&o));
    must(ttc_options_set_method(o, method));
    must(ttc_options_set_temperature(o, tau));
    must(method ? ttc_options_set_max_sweeps(o, SWEEPS)
                : ttc_options_set_max_evaluations(o, DEFAULT_BUDGET));
    must(ttc_options_add_start(o, guess, e->dims));
    must(ttc_options_set_progress(o, trace, e));
    e->spent = 0;
    e->improvements = 0;
    printf("{\"method\": \"%s\", \"tau\": %g, \"trace\": [", names[method], tau);
    must(ttc_maximize(problem, o, &r));
    printf("], \"evaluations\": %llu, \"requests\": %llu, \"seconds\": %g",
           (unsigned long long)ttc_result_evaluations(r),
           (unsigned long long)ttc_result_requests(r), e->spent);
    ttc_result_destroy(r);
    if (method == TTC_METHOD_GREEDY && tau == 1) {
        must(ttc_options_set_progress(o, NULL, NULL));
        must(ttc_interpolate(problem, o, &r));
        printf(", \"error\": %g", fmin(ttc_result_error(r), 1e300));
        ttc_result_destroy(r);
    }
    printf("}");
    ttc_options_destroy(o);
}

int main(int argc, char **argv)
{
    static experiment e;
    if (argc != 3) {
        fputs("usage: paper SNAPSHOTS LINKS\n", stderr);
        return 2;
    }
    ttc_problem *problem;
    epidemic_case c = read_case(argv[1], argv[2]);
    must(ttcme_problem_create(c.data, c.model, NULL, &e.likelihood));
    e.dims = c.data->pairs;
    e.truth = truth_and_guess(&c);
    must(ttc_problem_create(e.dims, ttc_problem_sizes(e.likelihood), objective, &e, &problem));
    printf("[");
    for (int power = -1; power <= 2; power++) {
        run(&e, problem, e.truth + e.dims, TTC_METHOD_GREEDY, pow(10, power));
        printf(",\n");
    }
    run(&e, problem, e.truth + e.dims, TTC_METHOD_MAXVOL, 1);
    printf(",\n");
    run(&e, problem, e.truth + e.dims, TTC_METHOD_AUTO, 0);
    printf("]\n");
    ttc_problem_destroy(problem);
    ttc_problem_destroy(e.likelihood);
    free_case(&c);
    return 0;
}

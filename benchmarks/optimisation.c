/* Runs one method on instances of one problem, and prints a JSON list with an object for each.
 *
 *     optimisation METHOD PROBLEM FIRST_SEED SEEDS BUDGET [BATCH_SIZE [LEFT_OUT]]
 *
 * METHOD is auto, greedy, maxvol, annealing or local-search. LEFT_OUT has a bit for each part of
 * the default search that is switched off.
 */
#include "measure.h"
#include "peers.h"
#include "problems.h"
#include "search/search.h"

#include <math.h>

typedef struct {
    problem *instance;
    double seconds; /* in the objective */
    uint64_t rounds;
} timed;

static int objective(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    timed *t = user;
    double begun = ttci_now();
    for (size_t i = 0; i < count; i++)
        values[i] = problem_value(t->instance, indices + i * dims);
    t->seconds += ttci_now() - begun;
    t->rounds++;
    return 0;
}

static ttc_result *run(const char *method, unsigned left_out, const ttc_problem *p, ttc_options *o)
{
    bool greedy = strcmp(method, "greedy") == 0;
    if (greedy || strcmp(method, "maxvol") == 0) {
        ttc_result *r;
        must(ttc_options_set_method(o, greedy ? TTC_METHOD_GREEDY : TTC_METHOD_MAXVOL));
        must(ttc_maximize(p, o, &r));
        return r;
    }
    ttci_evaluator ev;
    if (!ttci_evaluator_init(&ev, p, o, TTCI_MAXIMIZE))
        must(ev.status);
    if (strcmp(method, "annealing") == 0)
        anneal(&ev);
    else if (strcmp(method, "local-search") == 0)
        iterate_local_search(&ev);
    else
        ttci_search_automatic(&ev, left_out);
    must(ev.status);
    ttci_evaluator_free(&ev);
    return ev.result;
}

static void run_instance(const char *method, unsigned left_out, problem *instance, ttc_options *o)
{
    timed t = {instance, 0, 0};
    size_t dims = (size_t)problem_variables(instance);
    int32_t *sizes = allocate(dims, sizeof *sizes);
    for (size_t k = 0; k < dims; k++)
        sizes[k] = problem_levels(instance);
    ttc_problem *p;
    must(ttc_problem_create_batch(dims, sizes, objective, &t, &p));
    double begun = ttci_now();
    ttc_result *r = run(method, left_out, p, o);
    double own = (ttci_now() - begun - t.seconds) / (double)ttc_result_evaluations(r);
    printf("{\"own_seconds\": %g, \"rounds\": %llu, \"history\": [", own,
           (unsigned long long)t.rounds);
    for (size_t i = 0; i < ttc_result_history_count(r); i++)
        printf("%s[%llu, %.17g]", i ? ", " : "",
               (unsigned long long)ttc_result_history_evaluations(r, i),
               ttc_result_history_value(r, i));
    printf("]}");
    ttc_result_destroy(r);
    ttc_problem_destroy(p);
    free(sizes);
}

int main(int argc, char **argv)
{
    if (argc < 6) {
        fputs("usage: optimisation METHOD PROBLEM FIRST_SEED SEEDS BUDGET [BATCH [LEFT_OUT]]\n",
              stderr);
        return 2;
    }
    uint64_t first = strtoul(argv[3], NULL, 10), seeds = strtoul(argv[4], NULL, 10);
    ttc_options *o;
    must(ttc_options_create(&o));
    must(ttc_options_set_max_evaluations(o, strtoul(argv[5], NULL, 10)));
    o->batch_size = argc > 6 ? strtoul(argv[6], NULL, 10) : 1;
    unsigned left_out = argc > 7 ? (unsigned)strtoul(argv[7], NULL, 10) : 0;
    for (uint64_t seed = first; seed < first + seeds; seed++) {
        problem *instance = problem_new(argv[2], seed);
        if (!instance)
            return 2;
        must(ttc_options_set_seed(o, seed));
        printf(seed == first ? "[" : ",\n");
        run_instance(argv[1], left_out, instance, o);
        problem_free(instance);
    }
    printf("]\n");
    ttc_options_destroy(o);
    return 0;
}

/* Runs searches on instances of one problem with a structured space, and prints JSON.
 *
 *     spaces METHOD PROBLEM FIRST_SEED SEEDS BUDGET
 *
 * The output maps names to lists with a value for each instance. METHOD is "default" for the best
 * values of the default search, "plain" for those of each plain search, or "reference" for the
 * median of random feasible points and the best of a long run.
 */
#include "measure.h"
#include "space_families.h"

typedef struct {
    const space_family *family;
    uint64_t first_seed, seeds;
    long budget;
} experiment;

typedef double (*method)(const plain_search *plain, const instance *p, uint64_t seed, long budget);

static double default_run(const plain_search *plain, const instance *p, uint64_t seed, long budget)
{
    (void)plain;
    instance user = *p; /* The library takes a user pointer that is not const. */
    ttc_problem *problem = instance_describe(&user);
    ttc_options *options;
    must(ttc_options_create(&options));
    must(ttc_options_set_seed(options, seed));
    must(ttc_options_set_max_evaluations(options, (uint64_t)budget));
    ttc_result *result;
    must(ttc_maximize(problem, options, &result));
    double best = ttc_result_value(result);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return best;
}

static double random_median(const plain_search *plain, const instance *p, uint64_t seed, long count)
{
    (void)plain;
    ttci_random random = ttci_seeded(~seed);
    double *values = allocate((size_t)count, sizeof *values);
    int32_t x[MAX_DIMS];
    for (long i = 0; i < count; i++) {
        instance_draw(p, &random, x);
        values[i] = p->value(p, x);
    }
    double middle = median(values, (size_t)count);
    free(values);
    return middle;
}

/* Prints one member of the JSON object. */
static void print_runs(const char *name, method run, const plain_search *plain, experiment e)
{
    printf("\"%s\": [", name);
    for (uint64_t i = 0; i < e.seeds; i++) {
        uint64_t seed = e.first_seed + i;
        /* The instance's random numbers must not be those of a search with the same seed. */
        ttci_random random = ttci_seeded(ttci_mix(ttci_mix(seed) + 1));
        instance *p = allocate(1, sizeof *p);
        e.family->make(p, &random);
        printf("%s%.17g", i ? ", " : "", run(plain, p, seed, e.budget));
        free(p);
    }
    printf("]");
}

static int usage(void)
{
    fputs("usage: spaces default|plain|reference PROBLEM FIRST_SEED SEEDS BUDGET\n", stderr);
    return 2;
}

int main(int argc, char **argv)
{
    enum { RANDOM_POINTS = 2001 };
    if (argc != 6)
        return usage();
    experiment e = {.family = space_family_named(argv[2]),
                    .first_seed = strtoul(argv[3], NULL, 10),
                    .seeds = strtoul(argv[4], NULL, 10),
                    .budget = strtol(argv[5], NULL, 10)};
    if (!e.family || e.budget < 1)
        return usage();
    const plain_search *const *plain = e.family->plain;
    if (strcmp(argv[1], "default") == 0) {
        printf("{");
        print_runs("default", default_run, NULL, e);
    } else if (strcmp(argv[1], "plain") == 0) {
        for (int i = 0; i < MAX_PLAIN_SEARCHES && plain[i]; i++) {
            printf(i ? ",\n" : "{");
            print_runs(plain[i]->name, plain_run, plain[i], e);
        }
    } else if (strcmp(argv[1], "reference") == 0) {
        printf("{");
        print_runs("best_known", plain_long_run, plain[0], e);
        printf(",\n");
        e.budget = RANDOM_POINTS;
        print_runs("random_median", random_median, NULL, e);
    } else {
        return usage();
    }
    printf("}\n");
    return 0;
}

/* Drives a search by ask and tell, as a laboratory would: it mixes 12 parts of four ingredients,
 * and tries a plate of six recipes at a time.
 *
 *     ask_tell [JOURNAL]
 *
 * With a journal, the program can be stopped and started again, and loses no trial. */
#include <math.h>
#include <stdio.h>
#include <ttcross/ttcross.h>

enum { INGREDIENTS = 4, PARTS = 12, PLATE = 6, TRIALS = 300 };

/* This stands for the experiment. The library never calls it. */
static double measure_yield(const int32_t *recipe)
{
    static const int32_t ideal[INGREDIENTS] = {2, 5, 1, 4};
    double squares = 0;
    for (int k = 0; k < INGREDIENTS; k++)
        squares += pow(recipe[k] - ideal[k], 2);
    return 100 / (1 + squares / 10);
}

static ttc_status run_trials(ttc_search *search)
{
    for (;;) {
        int32_t recipes[PLATE * INGREDIENTS];
        size_t count;
        ttc_status status = ttc_search_ask(search, PLATE, recipes, &count);
        if (status || count == 0)
            return status;
        /* Results may come in any order. Here the last comes first. */
        while (count-- > 0) {
            const int32_t *recipe = recipes + count * INGREDIENTS;
            status = ttc_search_tell(search, recipe, measure_yield(recipe));
            if (status)
                return status;
        }
    }
}

static void print_best(const ttc_result *result)
{
    printf("yield %.1f from", ttc_result_value(result));
    for (int k = 0; k < INGREDIENTS; k++)
        printf(" %d", ttc_result_index(result)[k]);
    printf(" after %llu trials, %llu of them from the journal\n",
           (unsigned long long)ttc_result_evaluations(result),
           (unsigned long long)ttc_result_replayed(result));
}

int main(int argc, char **argv)
{
    const int32_t sizes[INGREDIENTS] = {PARTS + 1, PARTS + 1, PARTS + 1, PARTS + 1};
    const double ones[INGREDIENTS] = {1, 1, 1, 1};
    const char *journal = argc > 1 ? argv[1] : NULL;
    ttc_problem *problem = NULL;
    ttc_options *options = NULL;
    ttc_search *search = NULL;
    int failed = ttc_problem_create_space(INGREDIENTS, sizes, NULL, &problem) ||
                 ttc_problem_add_linear(problem, ones, PARTS, PARTS) ||
                 ttc_options_create(&options) || ttc_options_set_max_evaluations(options, TRIALS) ||
                 ttc_options_set_journal(options, journal, "recipes") ||
                 ttc_search_create(problem, options, TTC_MAXIMIZE, &search) || run_trials(search);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    else
        print_best(ttc_search_result(search));
    ttc_search_destroy(search);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return failed;
}

/* Maximises a bowl with a journal, using only the functions of release 1.0.
 *
 *     resume JOURNAL [CALLS]
 *
 * With CALLS, the run is broken off after that many evaluations. */
#include <stdio.h>
#include <stdlib.h>
#include <ttcross/ttcross.h>

enum { DIMS = 6, SIZE = 16, BUDGET = 400 };

typedef struct {
    long made, allowed;
} call_count;

/* Its largest value is 0, where variable k is 2 k + 1. */
static double bowl(const int32_t *index, size_t dims, void *user)
{
    call_count *calls = user;
    if (calls->made == calls->allowed)
        return ttc_abort_value();
    calls->made++;
    int squares = 0;
    for (int k = 0; k < (int)dims; k++)
        squares += (index[k] - 2 * k - 1) * (index[k] - 2 * k - 1);
    return -squares;
}

int main(int argc, char **argv)
{
    const int32_t sizes[DIMS] = {SIZE, SIZE, SIZE, SIZE, SIZE, SIZE};
    call_count calls = {.allowed = argc > 2 ? strtol(argv[2], NULL, 10) : BUDGET};
    ttc_problem *problem = NULL;
    ttc_options *options = NULL;
    ttc_result *result = NULL;
    int failed = ttc_problem_create(DIMS, sizes, bowl, &calls, &problem) ||
                 ttc_options_create(&options) || ttc_options_set_max_evaluations(options, BUDGET) ||
                 ttc_options_set_journal(options, argv[1], "bowl") ||
                 ttc_maximize(problem, options, &result);
    if (failed)
        fprintf(stderr, "%s\n", ttc_last_error());
    else
        printf("{\"best\": %g, \"calls\": %ld, \"budget\": %d}\n", ttc_result_value(result),
               calls.made, BUDGET);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return failed;
}

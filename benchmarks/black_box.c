/* The default search on the likelihood as a plain black box, from the score-based guess. Prints the
 * evaluation at which it first meets the true network, or null.
 *
 *     black_box SNAPSHOTS LINKS
 */
#include "case.h"

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: black_box SNAPSHOTS LINKS\n", stderr);
        return 2;
    }
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    epidemic_case c = read_case(argv[1], argv[2]);
    must(ttcme_problem_create(c.data, c.model, NULL, &problem));
    size_t dims = c.data->pairs;
    int32_t *wanted = truth_and_guess(&c), *guess = wanted + dims;
    double target;
    must(ttc_problem_evaluate(problem, wanted, 1, &target));
    must(ttc_options_create(&options));
    must(ttc_options_add_start(options, guess, dims));
    must(ttc_options_set_max_evaluations(options, 2000));
    must(ttc_options_set_target(options, target)); /* it ends the run, and steers nothing */
    must(ttc_maximize(problem, options, &result));
    if (memcmp(ttc_result_index(result), wanted, dims * sizeof *wanted) == 0)
        printf("%llu\n", (unsigned long long)ttc_result_evaluations(result));
    else
        puts("null");
    free(wanted);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    free_case(&c);
    return 0;
}

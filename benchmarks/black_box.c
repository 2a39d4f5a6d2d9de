/* The default search on the likelihood as a plain black box, from the score-based guess. Prints the
 * evaluation at which it first meets the true network, or null.
 *
 *     black_box SNAPSHOTS LINKS
 */
#include "inference/score.h"
#include "measure.h"
#include "model/network.h"

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: black_box SNAPSHOTS LINKS\n", stderr);
        return 2;
    }
    ttcme_data *data;
    ttcme_network *truth;
    ttcme_model *model;
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    must(ttcme_data_read(argv[1], NULL, &data));
    must(ttcme_network_read(argv[2], NULL, data, &truth));
    must(ttcme_model_create_sis(1, 0.5, 0.01, &model));
    must(ttcme_problem_create(data, model, NULL, &problem));
    size_t dims = data->pairs;
    int32_t *guess = allocate(2 * dims, sizeof *guess), *wanted = guess + dims;
    double target;
    must(ttmi_score_guess(data->groups, guess));
    ttmi_network_bits(truth, data, wanted);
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
    free(guess);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    ttcme_model_destroy(model);
    ttcme_network_destroy(truth);
    ttcme_data_destroy(data);
    return 0;
}

/* Times the exact likelihood beside the baseline, in alternation, and prints one JSON object.
 *
 *     likelihood SNAPSHOTS LINKS ROUNDS
 */
#include "baseline.h"
#include "case.h"
#include "solvers/exact/exact.h"

#include <math.h>

static double timed_evaluation(const ttcme_data *data, const ttmi_system *system, size_t threads)
{
    ttcme_options *options;
    ttcme_result *result;
    must(ttcme_options_create(&options));
    must(ttcme_options_set_solver(options, TTCME_SOLVER_EXACT));
    must(ttcme_options_set_threads(options, threads));
    double begun = ttci_now();
    must(ttcme_loglik(data, system->model, system->network, options, &result));
    double seconds = ttci_now() - begun;
    ttcme_result_destroy(result);
    ttcme_options_destroy(options);
    return seconds;
}

/* Prints the log-likelihood, and its error against a series summed to rounding. */
static void print_accuracy(const char *name, const ttmi_tally *tally, const double *logs,
                           const double *reference)
{
    double total = 0, error = 0;
    for (size_t i = 0; i < tally->step_count; i++) {
        total += tally->steps[i].count * logs[i];
        error += tally->steps[i].count * (logs[i] - reference[i]);
    }
    printf("\"%s_value\": %.12f, \"%s_error\": %g, ", name, total, name, fabs(error));
}

int main(int argc, char **argv)
{
    size_t rounds = argc == 4 ? strtoul(argv[3], NULL, 10) : 0;
    if (rounds == 0) {
        fputs("usage: likelihood SNAPSHOTS LINKS ROUNDS\n", stderr);
        return 2;
    }
    epidemic_case c = read_case(argv[1], argv[2]);
    const ttmi_tally *tally = &c.data->groups[0].tally;
    ttmi_system system = {c.model, c.network, &(ttmi_settings){.threads = 1}};
    double *logs = allocate(2 * tally->step_count, sizeof *logs), work;
    double *reference = logs + tally->step_count;

    double held = reset_peak();
    baseline_steps(&system, tally, 1e-16, reference);
    printf("{\"baseline_megabytes\": %g, ", peak_megabytes() - held);
    held = reset_peak();
    must(ttmi_exact_steps(&system, ttmi_best_kernel(), tally, logs, &work));
    printf("\"megabytes\": %g, ", peak_megabytes() - held);
    print_accuracy("exact", tally, logs, reference);

    double *seconds = allocate(3 * rounds, sizeof *seconds), peak = 0;
    for (size_t i = 0; i < rounds; i++) {
        seconds[i] = baseline_steps(&system, tally, 1e-9, logs);
        seconds[rounds + i] = timed_evaluation(c.data, &system, 1);
        seconds[2 * rounds + i] = timed_evaluation(c.data, &system, 2);
    }
    for (int i = 0; i < 5; i++)
        peak = fmax(peak, peak_multiply_adds());
    print_accuracy("baseline", tally, logs, reference);
    double one = median(seconds + rounds, rounds);
    printf("\"kernel\": \"%s\", \"baseline\": %g, \"one\": %g, \"two\": %g, \"share\": %g}\n",
           ttmi_best_kernel()->name, median(seconds, rounds), one,
           median(seconds + 2 * rounds, rounds), work / one / peak);
    free(seconds);
    free(logs);
    free_case(&c);
    return 0;
}

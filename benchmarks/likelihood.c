/* Times the exact likelihood beside the baseline, in alternation, and prints one JSON object.
 *
 *     likelihood SNAPSHOTS LINKS ROUNDS
 */
#include "baseline.h"
#include "case.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/steps.h"

#include <math.h>

/* The baseline is timed at the exact solver's tolerance. Summed to rounding, it is the reference.
 */
#define TIMED_TOLERANCE 1e-9
#define REFERENCE_TOLERANCE 1e-16

enum { PEAK_TRIALS = 5 };

static double timed_evaluation(const epidemic_case *study, size_t threads)
{
    ttcme_options *options;
    ttcme_result *result;
    must(ttcme_options_create(&options));
    must(ttcme_options_set_solver(options, TTCME_SOLVER_EXACT));
    must(ttcme_options_set_threads(options, threads));
    double begun = ttci_now();
    must(ttcme_loglik(study->data, study->model, study->network, options, &result));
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
    epidemic_case study = read_case(argv[1], argv[2]);
    const ttmi_tally *tally = &study.data->groups[0].tally;
    ttmi_settings settings = {.threads = 1};
    ttmi_system system = {
        .model = &study.model->core, .network = study.network, .settings = &settings};
    double *logs = allocate(2 * tally->step_count, sizeof *logs);
    double *reference = logs + tally->step_count;

    double held = reset_peak();
    baseline_steps(&system, tally, REFERENCE_TOLERANCE, reference);
    printf("{\"baseline_megabytes\": %g, ", peak_megabytes() - held);
    held = reset_peak();
    double multiply_adds;
    must(ttmi_exact_steps(&system, ttmi_best_kernel(), tally, logs, &multiply_adds));
    printf("\"megabytes\": %g, ", peak_megabytes() - held);
    print_accuracy("exact", tally, logs, reference);

    double *seconds = allocate(3 * rounds, sizeof *seconds);
    double *baseline = seconds, *one_thread = seconds + rounds, *two_threads = seconds + 2 * rounds;
    for (size_t i = 0; i < rounds; i++) {
        baseline[i] = baseline_steps(&system, tally, TIMED_TOLERANCE, logs);
        one_thread[i] = timed_evaluation(&study, 1);
        two_threads[i] = timed_evaluation(&study, 2);
    }
    double peak_rate = 0;
    for (int i = 0; i < PEAK_TRIALS; i++)
        peak_rate = fmax(peak_rate, peak_multiply_adds());
    print_accuracy("baseline", tally, logs, reference);
    double typical = median(one_thread, rounds);
    printf("\"kernel\": \"%s\", \"baseline\": %g, \"one\": %g, \"two\": %g, \"share\": %g}\n",
           ttmi_best_kernel()->name, median(baseline, rounds), typical, median(two_threads, rounds),
           multiply_adds / typical / peak_rate);
    free(seconds);
    free(logs);
    free_case(&study);
    return 0;
}

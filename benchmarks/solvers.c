/* Runs the tensor-train solver and, if asked, the exact one, and prints their times and differences
 * as JSON.
 *
 *     solvers SNAPSHOTS LINKS compare|alone THREADS
 */
#include "case.h"
#include "handles/options.h"

#include <math.h>

static double run(const char *name, const ttmi_solver *solver, const ttmi_system *system,
                  const ttmi_tally *tally, double *logs)
{
    double estimate, total = 0, held = reset_peak(), begun = ttci_now();
    must(solver->cost(system, tally, &estimate));
    must(solver->steps(system, tally, logs));
    double seconds = ttci_now() - begun;
    for (size_t i = 0; i < tally->step_count; i++)
        total += tally->steps[i].count * logs[i];
    printf(
        "\"%s\": {\"seconds\": %.3g, \"estimate\": %.3g, \"megabytes\": %.3g, \"value\": %.9f}, ",
        name, seconds, estimate, peak_megabytes() - held, total);
    return total;
}

int main(int argc, char **argv)
{
    if (argc != 5) {
        fputs("usage: solvers SNAPSHOTS LINKS compare|alone THREADS\n", stderr);
        return 2;
    }
    epidemic_case c = read_case(argv[1], argv[2]);
    const ttmi_tally *tally = &c.data->groups[0].tally;
    ttmi_settings settings = ttmi_options(NULL)->settings;
    settings.threads = strtoul(argv[4], NULL, 10);
    ttmi_system system = {.model = &c.model->core, .network = c.network, .settings = &settings};
    double *logs = allocate(2 * tally->step_count, sizeof *logs), *exact = logs + tally->step_count;
    printf("{");
    double total = run("tt", &ttmi_tt_solver, &system, tally, logs), worst = 0;
    if (strcmp(argv[3], "compare") == 0) {
        total -= run("exact", &ttmi_exact_solver, &system, tally, exact);
        for (size_t i = 0; i < tally->step_count; i++)
            worst = fmax(worst, fabs(logs[i] - exact[i]));
        printf("\"worst\": %.2g, \"total\": %.2g, ", worst, fabs(total));
    }
    printf("\"starts\": %zu}\n", tally->state_count);
    free(logs);
    free_case(&c);
    return 0;
}

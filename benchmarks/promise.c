/* Holds the tensor-train solver to its promised error on random transitions, beside the exact
 * solver, and prints the counts as JSON. Each miss is described on standard error.
 *
 *     promise sis|any FIRST_SEED EPIDEMICS
 */
#include "handles/options.h"
#include "measure.h"
#include "random_transitions.h"
#include "solvers/tt/starts.h"
#include "solvers/tt/tt.h"

#include <math.h>

#define PROMISED_ERROR 1e-3

enum { PROPAGATOR, TAMEN, STAGES };

typedef struct {
    size_t answered, missed;
    double worst; /* the largest relative error of a probability */
} stage_record;

/* A refusal ends a call, and so leaves other steps unanswered. Each of those is tried alone. */
static void solve_rest(const ttmi_layout *layout, const ttmi_settings *settings,
                       const ttmi_tally *tally, double *logs)
{
    if (ttmi_solve_starts(layout, settings, tally, logs) == TTC_OK)
        return;
    for (size_t i = 0; i < tally->step_count; i++) {
        if (!isnan(logs[i]))
            continue;
        double alone[TRANSITIONS_PER_EPIDEMIC] = {0};
        alone[i] = NAN;
        ttc_status status = ttmi_solve_starts(layout, settings, tally, alone);
        if (status != TTC_ERROR_NUMERIC && status != TTC_ERROR_LIMIT)
            must(status);
        logs[i] = alone[i];
    }
}

/* Returns the number of transitions. */
static size_t run_epidemic(epidemic_kind kind, uint64_t seed, stage_record records[STAGES])
{
    random_epidemic epidemic;
    must(random_epidemic_create(kind, seed, &epidemic));
    const ttmi_tally *tally = &epidemic.tally;
    ttmi_settings settings = ttmi_options(NULL)->settings;
    settings.threads = 1;
    ttmi_system system = random_epidemic_system(&epidemic, &settings);
    double exact[TRANSITIONS_PER_EPIDEMIC], seconds;
    must(ttmi_exact_solver.cost(&system, tally, &seconds));
    must(ttmi_exact_solver.steps(&system, tally, exact));

    ttmi_layout layout;
    double read[TRANSITIONS_PER_EPIDEMIC], logs[TRANSITIONS_PER_EPIDEMIC];
    must(ttmi_layout_init(&layout, &system));
    must(ttmi_read_propagators(&layout, &settings, tally, read));
    memcpy(logs, read, sizeof logs);
    solve_rest(&layout, &settings, tally, logs);

    size_t transitions = tally->step_count;
    for (size_t i = 0; i < transitions; i++) {
        if (isnan(logs[i]))
            continue;
        stage_record *record = &records[isnan(read[i]) ? TAMEN : PROPAGATOR];
        double error = fabs(expm1(logs[i] - exact[i]));
        record->answered++;
        record->worst = fmax(record->worst, error);
        if (!(error < PROMISED_ERROR)) {
            record->missed++;
            fprintf(stderr, "seed %llu, transition %zu, by %s: %.6f, not %.6f\n",
                    (unsigned long long)seed, i, isnan(read[i]) ? "tAMEn" : "the propagator",
                    logs[i], exact[i]);
        }
    }
    ttmi_layout_free(&layout);
    random_epidemic_free(&epidemic);
    return transitions;
}

int main(int argc, char **argv)
{
    if (argc != 4 || (strcmp(argv[1], "sis") != 0 && strcmp(argv[1], "any") != 0)) {
        fputs("usage: promise sis|any FIRST_SEED EPIDEMICS\n", stderr);
        return 2;
    }
    epidemic_kind kind = strcmp(argv[1], "sis") == 0 ? PLAIN_SIS : ANY_MODEL;
    uint64_t first_seed = strtoull(argv[2], NULL, 10);
    size_t epidemics = strtoul(argv[3], NULL, 10), transitions = 0;
    stage_record records[STAGES] = {{0}};
    for (size_t i = 0; i < epidemics; i++)
        transitions += run_epidemic(kind, first_seed + i, records);

    const char *const names[STAGES] = {[PROPAGATOR] = "propagator", [TAMEN] = "tamen"};
    printf("{");
    for (int stage = 0; stage < STAGES; stage++)
        printf("\"%s\": {\"answered\": %zu, \"missed\": %zu, \"worst\": %.2g}, ", names[stage],
               records[stage].answered, records[stage].missed, records[stage].worst);
    printf("\"transitions\": %zu}\n", transitions);
    return 0;
}

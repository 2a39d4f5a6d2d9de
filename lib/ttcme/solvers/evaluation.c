/* The parts come first from the journal, then side by side from the lanes, and then one by one from
 * their solvers, on threads. */
#include "solvers/evaluation.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/choice.h"
#include "solvers/digest.h"
#include "solvers/impossible.h"
#include "solvers/lanes/lanes.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { LABEL_SIZE = 220 };

/* Less work than this, by the solvers' estimates, is not worth starting threads for. */
#define THREAD_SECONDS 1e-3

/* A part with a larger share of the work would keep the other threads waiting. */
#define LARGEST_SHARE 0.6

/* The caller is asked whether to go on after about this much work. */
#define SECONDS_BETWEEN_QUESTIONS 0.01

/* What a solver's estimate leaves out: the time to set up for a part. */
#define SECONDS_PER_PART 3e-6

/* One part */

/* `logs` has room for a value for each step. */
static ttc_status sum_possible_steps(const ttmi_solver **solver, const ttmi_system *system,
                                     const ttmi_tally *tally, double *logs, double *sum)
{
    if (tally->step_count > 0) {
        ttc_status status = (*solver)->steps(system, tally, logs);
        if (ttmi_falls_back(solver, system, tally, status))
            status = (*solver)->steps(system, tally, logs);
        if (status)
            return status;
    }
    *sum = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        *sum += tally->steps[i].count * logs[i];
    return TTC_OK;
}

ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum)
{
    ttci_pool pool = {0};
    double *logs = ttci_take(&pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(&pool, 2 * tally->nodes, sizeof *scratch);
    ttc_status status = TTC_OK;
    *sum = -INFINITY;
    if (pool.failed)
        status = ttci_no_memory();
    else if (ttmi_are_steps_possible(system, tally, scratch))
        status = sum_possible_steps(solver, system, tally, logs, sum);
    ttci_pool_free(&pool);
    return status;
}

/* The tally has the intervals whose ends are both known, if ttmi_uses_tally().
 * The solver's `incomplete` covers all the others. */
static ttc_status solve_value(const ttmi_solver *solver, const ttmi_system *system,
                              const ttmi_group *group, ttmi_part_term *out)
{
    double complete_part = 0, incomplete_part = 0;
    if (ttmi_uses_tally(system->model, group)) {
        ttc_status status = ttmi_sum_steps(&solver, system, &group->tally, &complete_part);
        if (status)
            return status;
    }
    if (ttmi_is_incomplete(system->model, group)) {
        ttmi_obstacle unused;
        ttc_status status = solver->incomplete(system, group, &incomplete_part, &unused);
        if (status)
            return status;
    }
    *out = (ttmi_part_term){.value = complete_part + incomplete_part, .solver = solver->id};
    return TTC_OK;
}

/* `row` has an entry for each parameter. The term is left as it is if the solver declines. */
static ttc_status solve_derivatives(const ttmi_part *part, const ttmi_system *system,
                                    ttmi_part_term *term, double *row)
{
    double value;
    ttmi_derivatives derivatives = {0};
    ttc_status status = part->solver->differentiate(system, part->observed, &value, &derivatives);
    if (status || isnan(value))
        return status;
    memcpy(row, derivatives.by_parameter, ttmi_parameter_count(system->model) * sizeof *row);
    *term = (ttmi_part_term){.value = value, .solver = part->solver->id, .differentiated = true};
    return TTC_OK;
}

ttc_status ttmi_name_group(const ttcme_data *data, size_t group, ttc_status status)
{
    bool is_refusal =
        status == TTC_ERROR_LIMIT || status == TTC_ERROR_NUMERIC || status == TTC_ERROR_UNSUPPORTED;
    if (!is_refusal || data->group_count == 1)
        return status;
    char label[LABEL_SIZE];
    snprintf(label, sizeof label, "group %.200s: ", data->groups[group].name);
    if (strncmp(ttc_last_error(), label, strlen(label)) == 0)
        return status;
    return ttci_fail(status, "%s%s", label, ttc_last_error());
}

/* The list */

typedef struct {
    const ttmi_likelihood *likelihood;
    ttmi_evaluation *evaluation;
    ttmi_settings settings; /* with the threads that one part may use */
    double unasked_seconds; /* the calling thread's work since it last asked whether to go on */
    atomic_bool abandoned;
} shared_work;

/* NULL if no derivatives are wanted. */
static double *row_of(const shared_work *work, size_t i)
{
    double *derivatives = work->evaluation->derivatives;
    return derivatives ? derivatives + i * ttmi_parameter_count(&work->likelihood->model) : NULL;
}

static ttmi_digest digest_of(const shared_work *work, const ttmi_part *part)
{
    ttmi_system system = ttmi_part_system(part, &work->likelihood->model, &work->settings);
    return ttmi_digest_part(&system, part);
}

static void recall_part(const shared_work *work, size_t i)
{
    const ttmi_part *part = &work->evaluation->parts[i];
    ttmi_part_term *term = &work->evaluation->terms[i];
    ttci_journal *journal = work->likelihood->journal;
    ttmi_digest digest = digest_of(work, part);
    double *row = row_of(work, i);
    size_t parameters = ttmi_parameter_count(&work->likelihood->model);
    bool tried = row && ttmi_recall_derivatives(journal, digest, parameters, &term->value, row);
    term->differentiated = !isnan(term->value);
    bool to_try = row && !tried && part->solver->differentiate;
    if (!term->differentiated && !to_try)
        ttmi_recall_value(journal, digest, &term->value);
}

static ttc_status record_part(const shared_work *work, size_t i)
{
    ttci_journal *journal = work->likelihood->journal;
    if (!journal)
        return TTC_OK;
    const ttmi_part_term *term = &work->evaluation->terms[i];
    ttmi_digest digest = digest_of(work, &work->evaluation->parts[i]);
    size_t parameters = ttmi_parameter_count(&work->likelihood->model);
    const double *row = row_of(work, i);
    if (term->differentiated)
        return ttmi_record_derivatives(journal, digest, parameters, term->value, row);
    ttc_status status = ttmi_record_value(journal, digest, term->value);
    if (status || !row || !work->evaluation->parts[i].solver->differentiate)
        return status;
    return ttmi_record_derivatives(journal, digest, parameters, NAN, row);
}

static ttc_status solve_part(const shared_work *work, size_t i)
{
    const ttmi_part *part = &work->evaluation->parts[i];
    ttmi_part_term *term = &work->evaluation->terms[i];
    ttmi_system system = ttmi_part_system(part, &work->likelihood->model, &work->settings);
    double *row = row_of(work, i);
    if (row && part->solver->differentiate) {
        ttc_status status = solve_derivatives(part, &system, term, row);
        if (status || term->differentiated)
            return status;
    }
    return solve_value(part->solver, &system, part->observed, term);
}

/* Names the group in which a part failed. For a merged part, that is the first original to fail. */
static ttc_status name_culprit(const shared_work *work, const ttmi_part *part, ttc_status status)
{
    const ttmi_likelihood *likelihood = work->likelihood;
    for (size_t i = 0; status == TTC_ERROR_NUMERIC && i < part->original_count; i++) {
        const ttmi_part *original = &part->originals[i];
        ttmi_system system = ttmi_part_system(original, &likelihood->model, &work->settings);
        ttmi_part_term unused;
        ttc_status own = solve_value(original->solver, &system, original->observed, &unused);
        if (own)
            return ttmi_name_group(likelihood->data, original->group, own);
    }
    return ttmi_name_group(likelihood->data, part->group, status);
}

static void ask_whether_to_go_on(shared_work *work, double seconds)
{
    const ttmi_evaluation *evaluation = work->evaluation;
    work->unasked_seconds += seconds;
    if (!evaluation->continues || work->unasked_seconds < SECONDS_BETWEEN_QUESTIONS)
        return;
    work->unasked_seconds = 0;
    if (!evaluation->continues(evaluation->user))
        work->abandoned = true;
}

static ttc_status part_task(void *context, size_t worker, size_t i)
{
    shared_work *work = context;
    const ttmi_part *part = &work->evaluation->parts[i];
    if (!isnan(work->evaluation->terms[i].value) || work->abandoned)
        return TTC_OK;
    ttc_status status = solve_part(work, i);
    if (status)
        return name_culprit(work, part, status);
    if (worker == 0 && i + 1 < work->evaluation->count)
        ask_whether_to_go_on(work, part->seconds + SECONDS_PER_PART);
    return record_part(work, i);
}

static bool lanes_continue(void *context, double seconds)
{
    shared_work *work = context;
    ask_whether_to_go_on(work, seconds);
    return !work->abandoned;
}

/* The lanes get even the parts that the journal knew, so that a resumed run has the same bits. */
static ttc_status solve_small_parts(shared_work *work)
{
    const ttmi_evaluation *evaluation = work->evaluation;
    size_t count = evaluation->count, parameters = ttmi_parameter_count(&work->likelihood->model);
    bool wanted = false;
    for (size_t i = 0; i < count; i++)
        wanted |=
            isnan(evaluation->terms[i].value) && evaluation->parts[i].solver == &ttmi_exact_solver;
    if (!wanted)
        return TTC_OK;

    ttci_pool pool = {0};
    ttmi_lane_job job = {.model = &work->likelihood->model,
                         .parts = evaluation->parts,
                         .count = count,
                         .threads = work->settings.threads,
                         .level = TTMI_BEST_LEVEL,
                         .rough = work->settings.rough && evaluation->derivatives,
                         .continues = lanes_continue,
                         .user = work,
                         .values = ttci_take(&pool, count, sizeof(double))};
    if (evaluation->derivatives)
        job.by_parameter = ttci_take(&pool, count * parameters, sizeof(double));
    ttc_status status = pool.failed ? ttci_no_memory() : ttmi_solve_in_lanes(&job);
    for (size_t i = 0; i < count && !status; i++) {
        ttmi_part_term *term = &evaluation->terms[i];
        if (isnan(job.values[i]) || !isnan(term->value))
            continue;
        term->value = job.values[i];
        term->differentiated = job.by_parameter != NULL;
        if (term->differentiated)
            memcpy(row_of(work, i), job.by_parameter + i * parameters, parameters * sizeof(double));
        status = record_part(work, i);
    }
    ttci_pool_free(&pool);
    return status;
}

/* The threads go over the parts, unless one part is most of the work: then they go inside each. */
static ttc_status solve_remaining_parts(shared_work *work)
{
    const ttmi_evaluation *evaluation = work->evaluation;
    double total = 0, longest = 0;
    for (size_t i = 0; i < evaluation->count; i++) {
        if (!isnan(evaluation->terms[i].value))
            continue;
        total += evaluation->parts[i].seconds + SECONDS_PER_PART;
        longest = fmax(longest, evaluation->parts[i].seconds);
    }
    size_t threads = 1;
    if (total > THREAD_SECONDS && longest < LARGEST_SHARE * total) {
        threads = work->settings.threads;
        work->settings.threads = 1;
    }
    return ttci_parallel(threads, evaluation->count, part_task, work);
}

ttc_status ttmi_evaluate_parts(const ttmi_likelihood *likelihood, ttmi_evaluation *evaluation)
{
    shared_work work = {
        .likelihood = likelihood, .evaluation = evaluation, .settings = likelihood->settings};
    for (size_t i = 0; i < evaluation->count; i++) {
        evaluation->terms[i] =
            (ttmi_part_term){.value = NAN, .solver = evaluation->parts[i].solver->id};
        if (likelihood->journal)
            recall_part(&work, i);
    }

    ttc_status status = solve_small_parts(&work);
    if (status)
        return status;
    status = solve_remaining_parts(&work);
    evaluation->sum = 0;
    for (size_t i = 0; i < evaluation->count; i++)
        evaluation->sum += evaluation->terms[i].value;
    return status;
}

/* Evaluating networks for a search, one by one or in batches. */
#include "network/trials.h"

#include "base/parallel.h"

/* With a shorter estimated time for one value, threads would cost more than they save. */
#define MIN_THREADED_SECONDS 2e-4

/* Remembers what the value of the posterior's network shows. */
static void record(ttmi_trials *trials, double value)
{
    const ttmi_posterior *posterior = &trials->posterior;
    for (size_t k = 0; k < trials->dims; k++) {
        double *best = &trials->best_by_bit[k][posterior->bits[trials->pairs[k]]];
        *best = fmax(*best, value);
    }
    if (value > trials->best_value) {
        trials->best_value = value;
        ttmi_posterior_report_best(posterior, value);
        ttmi_posterior_store(posterior, trials->links);
    }
}

/* `solved` is what the solver gave for the posterior's network, or NULL if it has not been asked.
 */
static double try_network(ttmi_trials *trials, const double *solved)
{
    ttmi_posterior *posterior = &trials->posterior;
    uint64_t spent = posterior->evaluations;
    if (spent >= trials->budget)
        return NAN;
    double value =
        solved ? ttmi_posterior_accept(posterior, *solved) : ttmi_posterior_cached_value(posterior);
    posterior->progress->evaluations += posterior->evaluations - spent;
    record(trials, value);
    return value;
}

double ttmi_try_network(ttmi_trials *trials) { return try_network(trials, NULL); }

typedef struct {
    const ttmi_posterior *posterior;
    size_t threads; /* for each solver */
    size_t count;
    const ttmi_move *moves[TTMI_BATCH_MOVES];
    double solved[TTMI_BATCH_MOVES]; /* their log-likelihoods */
} batch;

static ttc_status solve_move(void *context, size_t worker, size_t item)
{
    (void)worker;
    batch *work = context;
    const ttmi_move *move = work->moves[item];
    return ttmi_posterior_solve(work->posterior, move->pairs, move->count, work->threads,
                                &work->solved[item]);
}

/* Solves for the moves that are new, as far as the budget goes. */
static ttc_status solve_batch(ttmi_trials *trials, const ttmi_move *moves, size_t count,
                              batch *work)
{
    const ttmi_posterior *posterior = &trials->posterior;
    for (size_t i = 0; i < count && posterior->evaluations + work->count < trials->budget; i++)
        if (!ttmi_posterior_knows(posterior, moves[i].pairs, moves[i].count))
            work->moves[work->count++] = &moves[i];
    if (work->count == 0)
        return TTC_OK;
    size_t threads = posterior->likelihood.settings.threads;
    size_t workers = 1;
    if (threads > 1 && posterior->seconds >= MIN_THREADED_SECONDS)
        workers = ttci_min(threads, work->count);
    work->threads = threads / workers;
    return ttci_parallel(workers, work->count, solve_move, work);
}

void ttmi_try_moves(ttmi_trials *trials, const ttmi_move *moves, size_t count, double *values)
{
    ttmi_posterior *posterior = &trials->posterior;
    batch work = {.posterior = posterior};
    if (ttmi_trials_continue(trials))
        posterior->status = solve_batch(trials, moves, count, &work);
    for (size_t i = 0, next = 0; i < count; i++) {
        values[i] = NAN;
        if (!ttmi_trials_continue(trials))
            continue;
        bool is_new = next < work.count && work.moves[next] == &moves[i];
        ttmi_posterior_flip_all(posterior, moves[i].pairs, moves[i].count);
        values[i] = try_network(trials, is_new ? &work.solved[next++] : NULL);
        ttmi_posterior_flip_all(posterior, moves[i].pairs, moves[i].count);
    }
}

bool ttmi_trials_continue(ttmi_trials *trials)
{
    bool spent = trials->posterior.evaluations >= trials->budget;
    if (spent)
        trials->limit = TTC_STOP_BUDGET;
    return ttmi_posterior_continues(&trials->posterior) && !spent;
}

void ttmi_return_to_best(ttmi_trials *trials)
{
    for (size_t k = 0; k < trials->dims; k++) {
        size_t pair = trials->pairs[k];
        if (trials->posterior.bits[pair] != trials->links->bits[pair])
            ttmi_posterior_flip(&trials->posterior, pair);
    }
}

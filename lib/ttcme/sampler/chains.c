/* The rounds of sweeps, and the reviews between them.
 *
 * Each chain has its own random numbers, and all make the same sweeps in a round. So the threads
 * decide only when a chain runs, and never what it draws.
 */
#include "sampler/chains.h"

#include "base/error.h"
#include "base/parallel.h"

typedef struct {
    ttci_pool pool;
    ttmi_chains *run;
    ttmi_markov_chain *chains;
    ttmi_infected_tally infected;
    ttmi_summariser summariser;
    size_t first_chain, round_length; /* of the batch that is running */
} runner;

static ttc_status advance_chain(void *context, size_t worker, size_t item)
{
    (void)worker;
    runner *self = context;
    const ttmi_chains *run = self->run;
    size_t number = self->first_chain + item;
    ttmi_markov_chain *chain = &self->chains[number];
    ttc_status status = TTC_OK;
    if (chain->sweeps == 0)
        status = ttmi_markov_chain_open(chain, run->sampling, run->start,
                                        ttci_mix(run->seed) + number + 1,
                                        ttmi_trace_capacity(&run->schedule));
    for (size_t i = 0; i < self->round_length && !status; i++)
        status = ttmi_sweep(chain, !run->schedule.warm, run->infected ? &self->infected : NULL);
    return status;
}

/* The chains run in batches, one on each thread, so that progress is reported between them. */
static ttc_status run_round(runner *self)
{
    ttmi_chains *run = self->run;
    self->round_length = ttmi_round_length(&run->schedule);
    for (size_t first = 0; first < run->schedule.chains; first += run->threads) {
        size_t count = ttci_min(run->threads, run->schedule.chains - first);
        self->first_chain = first;
        ttc_status status = ttci_parallel(count, count, advance_chain, self);
        if (status)
            return status;
        run->sweeps += count * self->round_length;
        ttmi_progress_continues(run->progress);
    }
    return TTC_OK;
}

static void summarise_links(const runner *self)
{
    const ttmi_chains *run = self->run;
    const ttmi_schedule *schedule = &run->schedule;
    bool averaged = schedule->warm && schedule->sweeps > schedule->warm_up;
    if (!run->sampling->network)
        run->summary->link_error =
            ttmi_summarise_links(&self->summariser, averaged, run->probabilities);
}

static ttc_stop review(runner *self)
{
    ttmi_chains *run = self->run;
    ttmi_schedule *schedule = &run->schedule;
    size_t skipped = ttmi_skipped_sweeps(schedule);
    ttmi_summarise_quantities(&self->summariser, skipped, run->summary);
    run->summary->includes_warm_up = !schedule->warm || skipped < schedule->warm_up;
    if (run->progress->stopped)
        return TTC_STOP_REQUEST;
    if (!run->summary->includes_warm_up)
        summarise_links(self);
    return ttmi_review(schedule, run->summary);
}

static void summarise_infected(runner *self)
{
    const ttmi_chains *run = self->run;
    if (self->infected.draws == 0)
        for (size_t c = 0; c < run->schedule.chains; c++)
            ttmi_count_infected(&self->infected, &self->chains[c].draw);
    ttmi_infected_chances(&self->infected, run->sampling->data, run->infected);
}

static ttc_status run_rounds(runner *self)
{
    ttmi_chains *run = self->run;
    for (run->stop = TTC_STOP_NONE; run->stop == TTC_STOP_NONE;) {
        ttc_status status = run_round(self);
        if (!status && !self->summariser.chains)
            status = ttmi_summariser_open(&self->summariser, &self->pool, self->chains,
                                          run->schedule.chains, run->summary, run->summary_pool);
        if (status)
            return status;
        if (ttmi_count_round(&run->schedule, self->chains) || run->progress->stopped)
            run->stop = review(self);
    }
    summarise_links(self);
    if (run->infected)
        summarise_infected(self);
    return TTC_OK;
}

ttc_status ttmi_run_chains(ttmi_chains *run)
{
    runner self = {.run = run};
    self.chains = ttci_take(&self.pool, run->schedule.chains, sizeof *self.chains);
    if (run->infected)
        ttmi_infected_take(&self.infected, &self.pool, run->sampling->data);
    ttc_status status = self.pool.failed ? ttci_no_memory() : run_rounds(&self);
    for (size_t c = 0; self.chains && c < run->schedule.chains; c++)
        ttmi_markov_chain_close(&self.chains[c]);
    ttci_pool_free(&self.pool);
    return status;
}

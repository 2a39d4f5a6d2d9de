/* How long the chains warm up and run.
 *
 * Lengths are set by counts of work and never by a clock, so a run can be repeated bit for bit.
 */
#ifndef TTMI_SAMPLER_SCHEDULE_H
#define TTMI_SAMPLER_SCHEDULE_H

#include "sampler/summary.h"

/* Sweeps are counted for one chain. */
typedef struct {
    /* Set by the caller. The others start at 0. */
    size_t chains;
    size_t effective_draws; /* the goal */
    size_t max_sweeps;      /* 0 for the default */

    size_t sweeps;
    size_t next_review; /* the sweep after which the draws are next summarised and judged */
    bool warm;
    size_t warm_up;    /* its length, once it is over */
    double sweep_work; /* of one chain; it is fixed once the warm-up is over */
} ttmi_schedule;

/* The draws that each chain's trace must hold. */
size_t ttmi_trace_capacity(const ttmi_schedule *schedule);

/* The sweeps to make before the next report of progress. They never pass the next review. */
size_t ttmi_round_length(const ttmi_schedule *schedule);

/* Counts a round that the chains have made. Returns whether a review is due. */
bool ttmi_count_round(ttmi_schedule *schedule, const ttmi_markov_chain *chains);

/* The first sweeps, which a summary leaves out: the warm-up, but no more than half of all. */
size_t ttmi_skipped_sweeps(const ttmi_schedule *schedule);

/* Judges a fresh summary: ends the warm-up if it is time, and sets the next review. Returns why the
 * run is to stop, or TTC_STOP_NONE. */
ttc_stop ttmi_review(ttmi_schedule *schedule, const ttmi_summary *summary);

/* Whether the quantities, and the links, are known as well as the goal asks. */
bool ttmi_quantities_converged(const ttmi_summary *summary, size_t goal);
bool ttmi_links_converged(const ttmi_summary *summary, size_t goal);

#endif

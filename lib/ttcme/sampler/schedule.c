/* The cost of a sweep, and the rules that end the warm-up and the run. */
#include "sampler/schedule.h"

/* The work of a sweep, in units that are very roughly nanoseconds. */
#define SWEEP_WORK 5000.0
#define TRACK_WORK 200.0
#define CELL_WORK 20.0
#define SPELL_WORK 200.0
#define CONTACT_WORK 50.0 /* for each spell of a node, and each of its neighbours */
#define PAIR_WORK 2.0     /* for each spell of a node, and each node that it may be linked to */

/* A chain reports progress after this much work, or else after each sweep. */
#define ROUND_WORK 1e8

/* By default four chains together may make this many sweeps, but within these bounds on their work.
 */
#define USUAL_SWEEPS 6000.0
#define LEAST_WORK 4e9
#define MOST_WORK 7e11

/* Up to this much work goes to making the links' probabilities finer than they must be. */
#define REFINING_WORK 3e9

/* The errors sought for a probability at even odds, times the square root of the goal. The first is
 * that of independent draws; the second puts the default within 0.01 of the truth. */
#define NEEDED_LINK_ERROR 0.5
#define FINE_LINK_ERROR 0.03

#define WARM_RHAT 1.1
#define CONVERGED_RHAT 1.01

enum {
    USUAL_GOAL = 400, /* the effective draws for which these constants are set */
    USUAL_CHAINS = 4,
    LEAST_LIMIT = 50,
    LEAST_WARM_UP = 100, /* or a quarter of the limit, if that is less */
    AMPLE_WARM_UP = 200, /* or one part in WARM_UP_SHARE of the limit, if that is more */
    WARM_UP_SHARE = 8,
    LEAST_CAPACITY = 2048,
    DRAWS_PER_GOAL = 8, /* half may be thinned away, and half of the rest be the warm-up */

    /* A review comes when the run has grown by one part in so many. */
    REVIEW_SHARE = 4,
    REFINING_REVIEW_SHARE = 2
};

static double work_of_sweep(const ttmi_draw *draw)
{
    const ttmi_sampling *sampling = draw->sampling;
    const ttcme_data *data = sampling->data;
    const ttmi_path *path = draw->paths;
    double work = SWEEP_WORK + CELL_WORK * (double)ttmi_cell_count(data);
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count;
         group++) {
        double spell_work = SPELL_WORK + (sampling->network ? 0 : PAIR_WORK * (double)group->nodes);
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++, path++) {
                double contacts = (double)draw->contacts[group->first + node].count;
                work += TRACK_WORK + (double)path->count * (spell_work + CONTACT_WORK * contacts);
            }
    }
    return work;
}

static double share_of_usual_goal(const ttmi_schedule *schedule)
{
    return (double)schedule->effective_draws / USUAL_GOAL;
}

static size_t sweep_limit(const ttmi_schedule *schedule)
{
    if (schedule->max_sweeps)
        return schedule->max_sweeps;
    double work = fmin(fmax(USUAL_SWEEPS * schedule->sweep_work, LEAST_WORK), MOST_WORK);
    double sweeps = fmax(work / schedule->sweep_work / USUAL_CHAINS, LEAST_LIMIT);
    return (size_t)(sweeps * fmax(share_of_usual_goal(schedule), 1));
}

size_t ttmi_trace_capacity(const ttmi_schedule *schedule)
{
    size_t capacity =
        ttci_max(LEAST_CAPACITY, DRAWS_PER_GOAL * schedule->effective_draws / schedule->chains);
    if (schedule->max_sweeps && schedule->max_sweeps < capacity)
        capacity = schedule->max_sweeps + 1;
    return capacity + capacity % 2;
}

size_t ttmi_round_length(const ttmi_schedule *schedule)
{
    if (schedule->sweeps == 0)
        return 1;
    size_t length = (size_t)fmax(ROUND_WORK / schedule->sweep_work, 1);
    return ttci_min(length, schedule->next_review - schedule->sweeps);
}

bool ttmi_count_round(ttmi_schedule *schedule, const ttmi_markov_chain *chains)
{
    schedule->sweeps = chains->sweeps;
    if (!schedule->warm) {
        schedule->sweep_work = 0;
        for (size_t c = 0; c < schedule->chains; c++)
            schedule->sweep_work += work_of_sweep(&chains[c].draw) / (double)schedule->chains;
    }
    return schedule->sweeps >= schedule->next_review;
}

size_t ttmi_skipped_sweeps(const ttmi_schedule *schedule)
{
    return ttci_min(schedule->sweeps / 2, schedule->warm ? schedule->warm_up : SIZE_MAX);
}

bool ttmi_quantities_converged(const ttmi_summary *summary, size_t goal)
{
    /* Chains that agree have an R-hat whose excess over 1 goes as 1 / their effective draws. */
    double excess = (CONVERGED_RHAT - 1) * fmax((double)USUAL_GOAL / (double)goal, 1);
    return summary->rhat < fmin(1 + excess, WARM_RHAT) && summary->effective_draws >= (double)goal;
}

bool ttmi_links_converged(const ttmi_summary *summary, size_t goal)
{
    return !(summary->link_error > NEEDED_LINK_ERROR / sqrt((double)goal));
}

static bool is_worth_refining(const ttmi_schedule *schedule, const ttmi_summary *summary)
{
    double work = schedule->sweep_work * (double)(schedule->sweeps * schedule->chains);
    return work < REFINING_WORK * share_of_usual_goal(schedule) &&
           !(summary->link_error <= FINE_LINK_ERROR / sqrt((double)schedule->effective_draws));
}

/* R-hat stays high in chains that mix slowly, long after they have forgotten their starts. */
static size_t longest_warm_up(size_t limit)
{
    return ttci_min(limit / 2, ttci_max(AMPLE_WARM_UP, limit / WARM_UP_SHARE));
}

static bool is_warm(const ttmi_schedule *schedule, const ttmi_summary *summary, size_t limit)
{
    if (schedule->sweeps >= longest_warm_up(limit))
        return true;
    return schedule->sweeps >= ttci_min(LEAST_WARM_UP, limit / 4) && summary->rhat < WARM_RHAT;
}

ttc_stop ttmi_review(ttmi_schedule *schedule, const ttmi_summary *summary)
{
    size_t sweeps = schedule->sweeps, limit = sweep_limit(schedule);
    if (!schedule->warm && is_warm(schedule, summary, limit)) {
        schedule->warm = true;
        schedule->warm_up = sweeps;
    }
    /* The default limit may have fallen during the warm-up, which must still be left behind. */
    if (schedule->warm && !schedule->max_sweeps)
        limit = ttci_max(limit, 2 * schedule->warm_up);

    bool converged = !summary->includes_warm_up &&
                     ttmi_quantities_converged(summary, schedule->effective_draws) &&
                     ttmi_links_converged(summary, schedule->effective_draws);
    if (converged && (sweeps >= limit || !is_worth_refining(schedule, summary)))
        return TTC_STOP_COMPLETE;
    if (sweeps >= limit)
        return TTC_STOP_SWEEPS;
    size_t growth = sweeps / (converged ? REFINING_REVIEW_SHARE : REVIEW_SHARE) + 1;
    schedule->next_review =
        ttci_min(sweeps + growth, schedule->warm ? limit : longest_warm_up(limit));
    return TTC_STOP_NONE;
}

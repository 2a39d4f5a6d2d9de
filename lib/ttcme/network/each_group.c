/* Each thread has a progress of its own. Only the calling thread passes reports on to the user. */
#include "network/each_group.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/evaluation.h"

#include <stdatomic.h>
#include <string.h>

/* A larger group gets all the threads to itself, and so does each of a few small ones. */
enum { MAX_SMALL_NODES = 10, MIN_SMALL_GROUPS = 4 };

typedef struct {
    ttmi_likelihood likelihood; /* with one thread */
    ttmi_progress *progress;    /* the caller's */
    ttmi_group_stage stage;
    void *user;
    ttmi_estimate *estimates; /* [groups]: stands in for those of the caller's progress */
    atomic_uint_fast64_t evaluations, refusals; /* with those of the groups that are finished */
    atomic_bool stopped;
} shared_work;

typedef struct {
    shared_work *work;
    size_t group;
    bool on_calling_thread;
    ttmi_progress progress;
} group_work;

static bool is_small(const ttmi_likelihood *likelihood, size_t group)
{
    return likelihood->data->groups[group].nodes <= MAX_SMALL_NODES;
}

static bool relay_progress(void *user)
{
    const group_work *own = user;
    shared_work *work = own->work;
    if (own->on_calling_thread) {
        work->progress->groups[own->group] = work->estimates[own->group];
        work->progress->evaluations = atomic_load(&work->evaluations) + own->progress.evaluations;
        if (!ttmi_progress_continues(work->progress))
            atomic_store(&work->stopped, true);
    }
    return !atomic_load(&work->stopped);
}

static ttc_status run_if_small(void *context, size_t worker, size_t group)
{
    shared_work *work = context;
    if (!is_small(&work->likelihood, group) || atomic_load(&work->stopped))
        return TTC_OK;
    group_work own = {.work = work, .group = group, .on_calling_thread = worker == 0};
    own.progress =
        (ttmi_progress){.callback = relay_progress, .user = &own, .groups = work->estimates};
    ttc_status status = work->stage(work->user, &work->likelihood, group, &own.progress);
    atomic_fetch_add(&work->evaluations, own.progress.evaluations);
    atomic_fetch_add(&work->refusals, own.progress.refusals);
    return ttmi_name_group(work->likelihood.data, group, status);
}

static ttc_status run_small_groups(const ttmi_likelihood *likelihood, ttmi_progress *progress,
                                   ttmi_group_stage stage, void *user)
{
    size_t groups = likelihood->data->group_count;
    ttci_pool pool = {0};
    shared_work work = {.likelihood = *likelihood,
                        .progress = progress,
                        .stage = stage,
                        .user = user,
                        .evaluations = progress->evaluations,
                        .refusals = progress->refusals,
                        .stopped = progress->stopped};
    work.likelihood.settings.threads = 1;
    work.estimates = ttci_take_copy(&pool, progress->groups, groups, sizeof *work.estimates);
    if (!work.estimates)
        return ttci_no_memory();
    ttc_status status = ttci_parallel(likelihood->settings.threads, groups, run_if_small, &work);
    memcpy(progress->groups, work.estimates, groups * sizeof *work.estimates);
    progress->evaluations = atomic_load(&work.evaluations);
    progress->refusals = atomic_load(&work.refusals);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_for_each_group(const ttmi_likelihood *likelihood, ttmi_progress *progress,
                               bool in_order, ttmi_group_stage stage, void *user)
{
    size_t groups = likelihood->data->group_count, small = 0;
    for (size_t group = 0; group < groups; group++)
        small += is_small(likelihood, group);
    bool side_by_side = !in_order && likelihood->settings.threads > 1 && small >= MIN_SMALL_GROUPS;
    if (side_by_side) {
        ttc_status status = run_small_groups(likelihood, progress, stage, user);
        if (status)
            return status;
    }
    for (size_t group = 0; group < groups && !progress->stopped; group++) {
        if (side_by_side && is_small(likelihood, group))
            continue;
        ttc_status status = stage(user, likelihood, group, progress);
        if (status)
            return ttmi_name_group(likelihood->data, group, status);
    }
    return TTC_OK;
}

/* One solve serves all the transitions from a start. Its error is relative to the norm, so the
 * nodes that they flip are scaled, to make their entries a fair share of it. An entry that is still
 * too small is solved for alone, to a tighter tolerance, with the scales corrected by what the last
 * solve showed. */
#include "solvers/tt/starts.h"

#include "base/error.h"
#include "base/parallel.h"
#include "solvers/tt/tamen.h"

#include <math.h>

enum { ATTEMPTS = 4, MAX_EXCESS = 4 };

#define ACCURACY 3e-4 /* the tolerance over the entry's share of the norm may not be above this */

typedef struct {
    const ttmi_layout *layout;
    const ttmi_settings *settings;
    const ttmi_tally *tally;
    ttmi_fans fans;
    double *logs;
} job;

typedef struct {
    const job *job;
    const int8_t *from;
    ttmi_settings settings;
    ttmi_evolution evolution;
    double *scales, *marginals;
    int32_t *index;
} solve;

/* Scaling a state up also scales up the flow into it, so that paths too small to be kept could come
 * to matter. These bounds on a node's scale keep every flow within `excess` for the whole gap. Nor
 * may the state that a node starts in dwarf its other one, whose early growth would be lost. */
static double bounded_scale(const solve *s, size_t k, double scale, double gap, double excess)
{
    const ttmi_layout *l = s->job->layout;
    double infection =
        l->model->epsilon + (ttmi_degree(l->network, l->node_at[k]) ? l->model->beta : 0);
    double highest = excess / fmin(1, infection * gap),
           lowest = fmin(1, l->model->gamma * gap) / excess;
    bool infected = s->from[l->node_at[k]] == TTCME_INFECTED;
    return fmax(fmin(scale, fmin(highest, infected ? 1e3 : 1e150)),
                fmax(lowest, infected ? 1e-150 : 1e-3));
}

static void scale_flips(solve *s, const ttmi_step *step)
{
    const ttmi_layout *l = s->job->layout;
    const int8_t *to = ttmi_tally_state(s->job->tally, step->to);
    double gap = s->job->tally->gaps[step->gap].length;
    for (size_t k = 0; k < l->nodes; k++) {
        size_t node = l->node_at[k];
        if (s->from[node] != to[node])
            s->scales[k] = bounded_scale(s, k, to[node] ? INFINITY : 0, gap, 1);
    }
}

static ttc_status restart(solve *s)
{
    ttci_tt_destroy(s->evolution.train);
    s->evolution =
        (ttmi_evolution){.layout = s->job->layout, .settings = &s->settings, .scales = s->scales};
    return ttmi_evolution_start(&s->evolution, s->from);
}

/* The log-probability of a step's end, or NaN if that is too small for the tolerance. */
static double read_step(solve *s, const ttmi_step *step)
{
    const ttmi_layout *l = s->job->layout;
    const int8_t *to = ttmi_tally_state(s->job->tally, step->to);
    double log_scale = s->evolution.log_norm;
    for (size_t k = 0; k < l->nodes; k++) {
        s->index[k] = to[l->node_at[k]] == TTCME_INFECTED;
        log_scale -= s->index[k] ? log(s->scales[k]) : 0;
    }
    double share = ttc_tt_value(s->evolution.train, s->index);
    return ACCURACY * share >= s->settings.tolerance ? fmin(log(share) + log_scale, 0) : NAN;
}

/* Moves each node's scale towards the state that was read last. */
static ttc_status correct_scales(solve *s, double gap)
{
    ttc_status status = ttc_tt_marginals(s->evolution.train, NULL, s->marginals);
    for (size_t k = 0; k < s->job->layout->nodes && !status; k++) {
        double wanted = fmax(s->marginals[2 * k + (size_t)s->index[k]], s->settings.tolerance);
        double factor = pow(fmax((1 - wanted) / wanted, 1), 0.7);
        double scale = s->scales[k] * (s->index[k] ? factor : 1 / factor);
        s->scales[k] = bounded_scale(s, k, scale, gap, MAX_EXCESS);
    }
    return status;
}

static void reset_scales(solve *s)
{
    s->settings = *s->job->settings;
    for (size_t k = 0; k < s->job->layout->nodes; k++)
        s->scales[k] = 1;
}

static ttc_status solve_alone(solve *s, const ttmi_step *step, double *log_probability)
{
    double gap = s->job->tally->gaps[step->gap].length;
    reset_scales(s);
    scale_flips(s, step);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        s->settings.tolerance = fmax(s->settings.tolerance / 30, 1e-12);
        ttc_status status = restart(s);
        status = status ? status : ttmi_evolve(&s->evolution, gap);
        if (status || !isnan(*log_probability = read_step(s, step)))
            return status;
        status = correct_scales(s, gap);
        if (status)
            return status;
    }
    return ttci_fail(TTC_ERROR_NUMERIC,
                     "a transition over a gap of %g is too improbable for the "
                     "tensor-train solver's tolerance; try the exact solver",
                     gap);
}

static ttc_status solve_steps(solve *s, const uint32_t *first, const uint32_t *end)
{
    const ttmi_tally *tally = s->job->tally;
    double *logs = s->job->logs, now = 0;
    reset_scales(s);
    for (const uint32_t *i = first; i < end; i++)
        if (isnan(logs[*i]))
            scale_flips(s, &tally->steps[*i]);
    ttc_status status = restart(s);
    for (const uint32_t *i = first; i < end && !status; i++) {
        if (!isnan(logs[*i]))
            continue;
        double gap = tally->gaps[tally->steps[*i].gap].length;
        status = ttmi_evolve(&s->evolution, gap - now);
        logs[*i] = status ? NAN : read_step(s, &tally->steps[*i]);
        now = gap;
    }
    for (const uint32_t *i = first; i < end && !status; i++)
        if (isnan(logs[*i]))
            status = solve_alone(s, &tally->steps[*i], &logs[*i]);
    return status;
}

static ttc_status solve_start(void *context, size_t thread, size_t state)
{
    (void)thread;
    const job *j = context;
    ttci_pool pool = {0};
    solve s = {.job = j, .from = ttmi_tally_state(j->tally, state)};
    s.scales = ttci_take(&pool, j->layout->nodes, sizeof *s.scales);
    s.marginals = ttci_take(&pool, 2 * j->layout->nodes, sizeof *s.marginals);
    s.index = ttci_take(&pool, j->layout->nodes, sizeof *s.index);
    const uint32_t *order = j->fans.order, *first = j->fans.first + state;
    ttc_status status =
        pool.failed ? ttci_no_memory() : solve_steps(&s, order + first[0], order + first[1]);
    ttci_tt_destroy(s.evolution.train);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_solve_starts(const ttmi_layout *layout, const ttmi_settings *settings,
                             const ttmi_tally *tally, double *logs)
{
    ttci_pool pool = {0};
    job j = {layout, settings, tally, ttmi_tally_fans(tally, &pool), NULL};
    j.logs = logs;
    ttc_status status = pool.failed
                            ? ttci_no_memory()
                            : ttci_parallel(settings->threads, tally->state_count, solve_start, &j);
    ttci_pool_free(&pool);
    return status;
}

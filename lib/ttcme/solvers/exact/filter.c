/* Incomplete data, by the forward algorithm: the distribution of the true state is moved over each
 * gap, and then weighed by the chance of what was seen. */
#include "base/error.h"
#include "solvers/exact/exact.h"

#include <math.h>
#include <string.h>

/* Weighs w->current by a snapshot, and restores its total. Returns the log of the share that was
 * kept; if none was, `blocked` receives the node that ruled out the last of it. */
static double observe(const ttmi_chain *c, ttmi_workspace *w, const int8_t *seen, size_t *blocked)
{
    const ttcme_model *m = c->model;
    const double chances[2][2] = {{m->specificity, 1 - m->sensitivity},
                                  {1 - m->specificity, m->sensitivity}}; /* [seen][true] */
    size_t states = (size_t)1 << c->nodes;
    double total = TTMI_MASS;
    for (size_t n = 0; n < c->nodes; n++) {
        if (seen[n] == TTCME_MISSING)
            continue;
        const double *chance = chances[seen[n] == TTCME_INFECTED];
        total = 0;
        for (size_t s = 0; s < states; s++)
            total += w->current[s] *= chance[s >> n & 1];
        *blocked = n;
        if (total < TTMI_SMALLEST_MASS)
            return -INFINITY;
    }
    for (size_t s = 0; s < states; s++)
        w->current[s] = w->current[s] / total * TTMI_MASS;
    return log(total) - log(TTMI_MASS);
}

/* Unless `timed`, every gap is 1. */
static ttc_status filter_series(const ttmi_chain *c, ttmi_workspace *w, const ttmi_series *series,
                                bool timed, double *sum, ttmi_obstacle *obstacle)
{
    bool tracking = false;
    size_t states = (size_t)1 << c->nodes;
    for (size_t i = 1; *sum != -INFINITY && i < series->length; i++) {
        const int8_t *to = series->states + i * c->nodes, *from = to - c->nodes;
        if (ttmi_is_perfect(c->model) && ttmi_is_complete(from, 2 * c->nodes)) {
            tracking = false; /* the tally has this interval */
            continue;
        }
        for (size_t s = 0; s < c->states && !tracking; s++)
            w->current[s] = s < states ? TTMI_MASS / (double)states : 0;
        if (!tracking)
            observe(c, w, from, &obstacle->node);
        tracking = true;
        ttc_status status =
            ttmi_exact_propagate(c, w, timed ? series->times[i] - series->times[i - 1] : 1);
        if (status)
            return status;
        *sum += observe(c, w, to, &obstacle->node);
        obstacle->series = series;
        obstacle->snapshot = i;
    }
    return TTC_OK;
}

static ttc_status filter_group(const ttmi_system *system, const ttmi_group *group, bool timed,
                               double *sum, ttmi_obstacle *obstacle)
{
    const ttmi_series *end = group->series + group->series_count;
    double longest = 0, total = 0;
    for (const ttmi_series *s = group->series; s < end; s++)
        for (size_t i = 1; i < s->length && timed; i++) {
            longest = fmax(longest, s->times[i] - s->times[i - 1]);
            total += s->times[i] - s->times[i - 1];
        }
    ttmi_chain c;
    ttmi_workspace w;
    ttc_status status =
        ttmi_exact_open(&c, &w, system, longest, longest > 0 ? (size_t)(total / longest) : 0);
    *sum = 0;
    for (const ttmi_series *s = group->series; s < end && !status; s++)
        status = filter_series(&c, &w, s, timed, sum, obstacle);
    ttci_pool_free(&c.pool);
    return status;
}

/* What is possible depends only on which rates are 0. So a sum of -inf is told from an underflow by
 * a second pass, with the other rates and the gaps at 1. */
ttc_status ttmi_exact_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                 ttmi_obstacle *obstacle)
{
    ttc_status status = filter_group(system, group, true, sum, obstacle);
    if (status || *sum != -INFINITY)
        return status;
    ttcme_model mild = *system->model;
    for (int i = 0; i < TTMI_RATES; i++)
        mild.rates[i] = mild.rates[i] > 0;
    double again = 0;
    if (mild.gamma == 0 || mild.epsilon == 0)
        status = filter_group(&(ttmi_system){&mild, system->network, system->settings}, group,
                              false, &again, obstacle);
    if (!status && again != -INFINITY)
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a snapshot has a probability below 1e-440, which is out of "
                         "range; check the rates and the units of the times");
    return status;
}

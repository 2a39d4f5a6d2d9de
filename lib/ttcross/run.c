/* The entry points: check the arguments, set up the evaluator, and hand it to a method. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "interpolation/interpolate.h"
#include "search/search.h"

#include <math.h>

static ttc_status check_starts(const ttc_problem *p, const ttc_options *o)
{
    if (o->start_count && o->start_dims != p->dims)
        return ttci_invalid("a start has %zu dims, but the problem has %zu", o->start_dims,
                            p->dims);
    return ttci_check_indices("start", o->starts, o->start_count, p->dims, p->sizes);
}

static ttc_status no_usable_point(const ttc_result *r)
{
    return ttci_fail(TTC_ERROR_NO_POINT,
                     "no usable point: of %llu evaluations, %llu failed with NaN and the rest were "
                     "infeasible; give a feasible start",
                     (unsigned long long)r->evaluations, (unsigned long long)r->failures);
}

static ttc_status run(const ttc_problem *p, const ttc_options *o, ttci_goal goal, ttc_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!p)
        return ttci_null("problem");
    o = o ? o : &ttci_default_options;
    ttc_status status = check_starts(p, o);
    if (status)
        return status;

    ttc_set_last_error(""); /* so that an objective that fails is not given an old reason */
    ttci_evaluator ev;
    if (ttci_evaluator_init(&ev, p, o, goal)) {
        const ttci_core *core =
            o->method == TTC_METHOD_MAXVOL ? &ttci_alternating_core : &ttci_greedy_core;
        if (goal == TTCI_INTERPOLATE)
            ttci_interpolate(&ev, core);
        else if (o->method == TTC_METHOD_AUTO && !ttci_limits_a_cross(o))
            ttci_search_automatic(&ev, 0);
        else
            ttci_search_by_cross(&ev, core);
        if (goal != TTCI_INTERPOLATE)
            ttci_recall_journal(&ev);
        if (!ev.status && !(ev.result->score > -INFINITY))
            ttci_abort(&ev, no_usable_point(ev.result));
    }
    if (ev.result && ev.result->evaluations > 0)
        *out = ev.result;
    else
        ttc_result_destroy(ev.result);
    ttci_evaluator_free(&ev);
    return ev.status;
}

ttc_status ttc_maximize(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_MAXIMIZE, out);
}

ttc_status ttc_minimize(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_MINIMIZE, out);
}

ttc_status ttc_interpolate(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_INTERPOLATE, out);
}

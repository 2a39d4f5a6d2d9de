/* The entry points that call the objective: they check the arguments, and run a method. */
#include "run.h"

#include "ask_tell.h"
#include "asynchronous.h"
#include "base/error.h"
#include "base/platform/floating.h"
#include "interpolation/interpolate.h"
#include "problem/task.h"
#include "search/batches.h"
#include "search/restarts.h"

#include <math.h>

static ttc_status check_task(const ttc_problem *p, const ttc_options *o, ttci_goal goal)
{
    if (!p)
        return ttci_null("problem");
    bool has_own_workers = o->asynchronous && p->workers.count > 0;
    ttc_status status = has_own_workers ? TTC_OK : ttci_check_objective(p);
    if (status)
        return status;
    status = ttci_check_given_points(p, o);
    if (status)
        return status;
    if (goal == TTCI_INTERPOLATE)
        return ttci_check_suits_cross(p, o, "ttc_interpolate()");
    if (!ttci_is_default_search(o))
        return ttci_check_suits_cross(p, o, "a cross method");
    return TTC_OK;
}

static void run_method(ttci_evaluator *ev, const char *left_out)
{
    const ttc_options *o = ev->options;
    if (ev->goal != TTCI_INTERPOLATE && ttci_is_default_search(o)) {
        ttci_search_in_batches(ev, left_out);
        return;
    }
    if (!ttci_take_known_results(ev))
        return;
    const ttci_core *core =
        o->method == TTC_METHOD_MAXVOL ? &ttci_alternating_core : &ttci_greedy_core;
    if (ev->goal == TTCI_INTERPOLATE) {
        ttci_interpolate(ev, core);
        return;
    }
    ttci_search_by_cross(ev, core);
    ttci_recall_journal(ev);
}

static ttc_status run_in_batches(const ttc_problem *p, const ttc_options *o, ttci_goal goal,
                                 const char *left_out, ttc_result **result)
{
    ttci_evaluator ev;
    if (ttci_evaluator_init(&ev, p, o, goal))
        run_method(&ev, left_out);
    ttci_evaluator_free(&ev);
    *result = ev.result;
    return ev.status;
}

static ttc_status run_asynchronously(const ttc_problem *p, const ttc_options *o, ttci_goal goal,
                                     ttc_result **result)
{
    ttc_search *search;
    ttc_status status =
        ttc_search_create(p, o, goal == TTCI_MAXIMIZE ? TTC_MAXIMIZE : TTC_MINIMIZE, &search);
    if (status)
        return status;
    ttci_failure failure = {0};
    ttci_keep_failure(&failure, ttci_run_asynchronously(p, search, o->threads));
    ttci_keep_failure(&failure, ttci_search_finish(search, result));
    if (failure.status)
        (*result)->stop = TTC_STOP_ERROR;
    return ttci_report_failure(&failure);
}

static ttc_status no_usable_point(ttc_result *r)
{
    r->stop = TTC_STOP_ERROR;
    return ttci_fail(TTC_ERROR_NO_POINT,
                     "no usable point: of %llu evaluations, %llu failed with NaN and the rest were "
                     "infeasible; give a feasible start",
                     (unsigned long long)r->evaluations, (unsigned long long)r->failures);
}

static ttc_status run(const ttc_problem *p, const ttc_options *o, ttci_goal goal,
                      const char *left_out, ttc_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    o = o ? o : &ttci_default_options;
    ttc_status status = check_task(p, o, goal);
    if (status)
        return status;

    ttc_set_last_error(""); /* so that an objective that fails is not given an old reason */
    ttc_result *result = NULL;
    if (o->asynchronous)
        status = run_asynchronously(p, o, goal, &result);
    else
        status = run_in_batches(p, o, goal, left_out, &result);
    if (!result)
        return status;
    bool has_best = result->score > -INFINITY;
    if (!status && !has_best)
        status = no_usable_point(result);
    if (has_best || result->evaluations > 0)
        *out = result;
    else
        ttc_result_destroy(result);
    return status;
}

ttc_status ttci_maximize_without(const ttc_problem *p, const ttc_options *o, const char *left_out,
                                 ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_MAXIMIZE, left_out, out);
}

ttc_status ttc_maximize(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_MAXIMIZE, NULL, out);
}

ttc_status ttc_minimize(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_MINIMIZE, NULL, out);
}

ttc_status ttc_interpolate(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    TTCI_GUARD_FLOATING();
    return run(p, o, TTCI_INTERPOLATE, NULL, out);
}

/* The entry points of ask and tell: a handle that owns a search, and keeps its journal. */
#include "ask_tell.h"

#include "base/error.h"
#include "base/platform/clock.h"
#include "base/platform/floating.h"
#include "problem/task.h"
#include "search/replay.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct ttc_search {
    ttc_problem *problem; /* copies of the caller's */
    ttc_options *options;
    ttci_evaluator ev;
    ttci_search search;
};

static ttc_status resume(ttc_search *s)
{
    ttci_evaluator *ev = &s->ev;
    ttci_replay replay;
    if (!ttci_replay_init(&replay, &s->search))
        ttci_out_of_memory(ev);
    ttci_search_check_end(&s->search);
    ttci_replay_retrace(&replay);
    ttci_replay_free(&replay);
    return ev->status;
}

static ttc_status set_up(ttc_search *s, const ttc_problem *p, const ttc_options *o, ttci_goal goal)
{
    ttc_status status = ttc_problem_create_space(p->dims, p->sizes, NULL, &s->problem);
    if (status)
        return status;
    status = ttc_problem_copy_space(s->problem, p);
    if (status)
        return status;
    status = ttc_options_copy(o, &s->options);
    if (status)
        return status;
    s->options->batch_size = 1;
    if (!ttci_evaluator_init(&s->ev, s->problem, s->options, goal))
        return s->ev.status;
    status = ttci_search_init(&s->search, &s->ev, NULL);
    if (status)
        return status;
    return resume(s);
}

ttc_status ttc_search_create(const ttc_problem *p, const ttc_options *o, ttc_direction d,
                             ttc_search **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!p)
        return ttci_null("problem");
    if (d != TTC_MAXIMIZE && d != TTC_MINIMIZE)
        return ttci_invalid("argument 'd' is %d, which is no ttc_direction", d);
    o = o ? o : &ttci_default_options;
    if (!ttci_is_default_search(o))
        return ttci_fail(TTC_ERROR_UNSUPPORTED,
                         "only the default search can be driven by ask and "
                         "tell; set no method, and no limit on ranks or sweeps");
    ttc_status status = ttci_check_given_points(p, o);
    if (status)
        return status;
    ttc_search *s = calloc(1, sizeof *s);
    if (!s)
        return ttci_no_memory();
    status = set_up(s, p, o, d == TTC_MAXIMIZE ? TTCI_MAXIMIZE : TTCI_MINIMIZE);
    if (status) {
        ttc_search_destroy(s);
        return status;
    }
    *out = s;
    return TTC_OK;
}

ttc_status ttc_search_ask(ttc_search *s, size_t wanted, int32_t *indices, size_t *count)
{
    TTCI_GUARD_FLOATING();
    if (!count)
        return ttci_null("count");
    *count = 0;
    if (!s)
        return ttci_null("search");
    if (!indices)
        return ttci_null("indices");
    ttci_evaluator *ev = &s->ev;
    if (ev->status)
        return ttci_fail(ev->status, "the search has stopped at an earlier error");
    if (s->search.asked > 0 && ev->deadline < INFINITY && ttci_now() >= ev->deadline)
        ttci_stop(ev, TTC_STOP_TIME);
    while (*count < wanted && ttci_search_ask(&s->search, indices + *count * ev->dims))
        ++*count;
    return ev->status;
}

/* The result has the value even if the journal cannot be written. Returns this call's own error. */
static ttc_status record(ttc_search *s, const int32_t *point, double value)
{
    ttci_evaluator *ev = &s->ev;
    ttc_status earlier = ev->status, status = ttci_check_value(value);
    if (!status && ev->journal)
        status = ttci_journal_append(ev->journal, point, value);
    if (status)
        ttci_abort(ev, status);
    ttci_search_tell(&s->search, point, value);
    ttci_report(ev);
    ttci_search_check_end(&s->search);
    return earlier ? status : ev->status;
}

ttc_status ttc_search_tell(ttc_search *s, const int32_t *index, double value)
{
    TTCI_GUARD_FLOATING();
    if (!s)
        return ttci_null("search");
    if (!index)
        return ttci_null("index");
    ttci_evaluator *ev = &s->ev;
    ttc_status status = ttci_check_indices("index", index, 1, ev->dims, ev->sizes);
    if (status)
        return status;
    int32_t *point = memcpy(ev->queue, index, ev->dims * sizeof *index);
    ttci_space_canonicalise(s->search.context.space, point);
    status = ttci_space_check(s->search.context.space, point, "the point told");
    if (status)
        return status;
    if (ttci_is_repeat(ev, point, ev->result->sign * value))
        return TTC_OK;
    if (!ttci_pending_has(&s->search.pending, point))
        ev->result->requests++;
    return record(s, point, value);
}

const ttc_result *ttc_search_result(const ttc_search *s) { return s ? s->ev.result : NULL; }

ttc_status ttci_search_finish(ttc_search *s, ttc_result **result)
{
    ttci_search_free(&s->search);
    ttci_evaluator_free(&s->ev);
    ttc_options_destroy(s->options);
    ttc_problem_destroy(s->problem);
    *result = s->ev.result;
    ttc_status status = s->ev.status;
    free(s);
    return status;
}

void ttc_search_destroy(ttc_search *s)
{
    TTCI_GUARD_FLOATING();
    if (!s)
        return;
    ttc_result *result;
    ttci_search_finish(s, &result);
    ttc_result_destroy(result);
}

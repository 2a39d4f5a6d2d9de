/* The loop of ttc_maximize(). A batch lies in the evaluator's queue. */
#include "search/batches.h"

#include "search/replay.h"

#include <string.h>

/* For a batch that has left the journal's path: tells every record, this batch's first, and keeps
 * in the queue the points that are still to be evaluated and within the budget. Returns how many.
 */
static size_t take_up_journal(ttci_search *search, ttci_replay *replay, size_t count)
{
    ttci_evaluator *ev = search->ev;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const int32_t *point = ev->queue + i * ev->dims;
        if (ev->obtained[i]) {
            ev->result->replayed++;
            ttci_search_tell(search, point, ev->values[i]);
            continue;
        }
        memmove(ev->queue + kept * ev->dims, point, ev->dims * sizeof *point);
        ev->obtained[kept++] = false;
    }
    ttci_replay_tell_rest(replay);
    uint64_t affordable = ev->budget - ev->result->evaluations;
    return kept < affordable ? kept : (size_t)affordable;
}

/* Asks for a batch, and takes what it can from the journal. Returns its size.
 *
 * A journal that has the run's first point is this run's own, and all its records count against the
 * budget. One from another seed only answers the points that are asked for. */
static size_t ask_batch(ttci_search *search, ttci_replay *replay, bool *own_journal)
{
    ttci_evaluator *ev = search->ev;
    size_t count = 0, replayed = 0;
    for (; count < ev->options->batch_size; count++) {
        int32_t *point = ev->queue + count * ev->dims;
        if (!ttci_search_ask(search, point))
            break;
        ev->obtained[count] = ttci_replay_take(replay, point, &ev->values[count]);
        replayed += ev->obtained[count];
        if (search->asked == 1)
            *own_journal = ev->obtained[count];
    }
    if (replayed < count && *own_journal && replay->left > 0)
        return take_up_journal(search, replay, count);
    return count;
}

/* Points after the target are left out of the result, which then does not depend on how many were
 * in flight. */
static bool met_target(const ttci_evaluator *ev) { return ev->result->stop == TTC_STOP_TARGET; }

/* Evaluates and tells `count` points of the queue. */
static void evaluate(ttci_search *search, size_t first, size_t count)
{
    ttci_evaluator *ev = search->ev;
    for (size_t i = first; i < first + count; i++)
        ev->result->replayed += ev->obtained[i];
    ttc_status status = ttci_call_queue(ev, first, count);
    if (status)
        ttci_abort(ev, status);
    for (size_t i = first; i < first + count; i++) {
        if (!ev->obtained[i])
            continue;
        if (met_target(ev))
            ttci_search_count(search, ev->values[i]);
        else
            ttci_search_tell(search, ev->queue + i * ev->dims, ev->values[i]);
    }
    ttci_report(ev);
}

static void run(ttci_search *search, ttci_replay *replay)
{
    ttci_evaluator *ev = search->ev;
    bool own_journal = false;
    ttci_search_check_end(search);
    while (ttci_running(ev)) {
        size_t count = ask_batch(search, replay, &own_journal);
        size_t width = ttci_call_width(ev, count);
        size_t done = 0;
        for (; done < count && ttci_running(ev); done += width)
            evaluate(search, done, width);
        /* A stop within the batch must not lose the values that were taken from the journal. */
        for (; done < count && !met_target(ev); done++)
            if (ev->obtained[done])
                ttci_search_add_known(search, ev->queue + done * ev->dims, ev->values[done]);
        ttci_search_check_end(search);
    }
    if (!met_target(ev))
        ttci_replay_recall_rest(replay);
}

void ttci_search_in_batches(ttci_evaluator *ev, const char *left_out)
{
    ttci_search search;
    ttci_replay replay = {0};
    ttc_status status = ttci_search_init(&search, ev, left_out);
    if (status)
        ttci_abort(ev, status);
    else if (!ttci_replay_init(&replay, &search))
        ttci_out_of_memory(ev);
    else
        run(&search, &replay);
    ttci_replay_free(&replay);
    ttci_search_free(&search);
}

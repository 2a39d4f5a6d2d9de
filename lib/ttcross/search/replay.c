/* The records of a journal, each taken once. With noise, a point may have several. */
#include "search/replay.h"

bool ttci_replay_init(ttci_replay *replay, ttci_search *search)
{
    *replay = (ttci_replay){.search = search};
    ttci_journal *journal = search->ev->journal;
    if (!journal)
        return true;
    size_t count = ttci_journal_record_count(journal),
           points = ttci_journal_records(journal)->count;
    replay->first = ttci_take(&replay->pool, points, sizeof *replay->first);
    replay->next = ttci_take(&replay->pool, count, sizeof *replay->next);
    replay->taken = ttci_take(&replay->pool, count, sizeof *replay->taken);
    replay->point = ttci_take(&replay->pool, search->ev->dims, sizeof *replay->point);
    if (replay->pool.failed)
        return false;
    replay->count = replay->left = count;
    for (size_t entry = 0; entry < points; entry++)
        replay->first[entry] = count;
    for (size_t i = count; i-- > 0;) {
        size_t entry = ttci_journal_record(journal, i).entry;
        replay->next[i] = replay->first[entry];
        replay->first[entry] = i;
    }
    return true;
}

void ttci_replay_free(ttci_replay *replay) { ttci_pool_free(&replay->pool); }

static double take_first_of(ttci_replay *replay, size_t entry)
{
    size_t i = replay->first[entry];
    replay->first[entry] = replay->next[i];
    replay->taken[i] = true;
    replay->left--;
    return ttci_journal_record(replay->search->ev->journal, i).value;
}

bool ttci_replay_take(ttci_replay *replay, const int32_t *point, double *value)
{
    if (replay->left == 0)
        return false;
    ttci_evaluator *ev = replay->search->ev;
    size_t entry = ttci_point_table_find(ttci_journal_records(ev->journal), point);
    if (entry == TTCI_NO_ENTRY || replay->first[entry] == replay->count)
        return false;
    *value = take_first_of(replay, entry);
    return true;
}

/* Puts the point of record i in the scratch. False if the space forbids it. */
static bool load_point(ttci_replay *replay, size_t i)
{
    ttci_journal *journal = replay->search->ev->journal;
    ttci_space *space = replay->search->context.space;
    size_t entry = ttci_journal_record(journal, i).entry;
    ttci_point_table_point(ttci_journal_records(journal), entry, replay->point);
    ttci_space_canonicalise(space, replay->point);
    return ttci_space_allows(space, replay->point);
}

/* Takes record i, and loads its point. False if it was taken before, or the space forbids it. */
static bool take_record(ttci_replay *replay, size_t i, double *value)
{
    if (replay->taken[i])
        return false;
    *value = take_first_of(replay, ttci_journal_record(replay->search->ev->journal, i).entry);
    return load_point(replay, i);
}

static void tell_point(ttci_replay *replay, double value)
{
    ttci_evaluator *ev = replay->search->ev;
    ev->result->replayed++;
    ttci_search_tell(replay->search, replay->point, value);
    ttci_report(ev);
    ttci_search_check_end(replay->search);
}

/* Asks until the point of record i is out, or a point comes that no record is left for. */
static void ask_for_record(ttci_replay *replay, size_t i)
{
    ttci_search *search = replay->search;
    int32_t *asked = search->ev->queue;
    while (!replay->taken[i] && ttci_search_ask(search, asked)) {
        double value;
        if (!ttci_replay_take(replay, asked, &value)) {
            ttci_search_withdraw(search, asked);
            return;
        }
    }
}

void ttci_replay_retrace(ttci_replay *replay)
{
    ttci_search *search = replay->search;
    for (size_t i = 0; i < replay->count && !search->ev->status; i++) {
        bool allowed = load_point(replay, i);
        if (allowed && (search->context.noisy || ttci_is_new(&search->context, replay->point)))
            ask_for_record(replay, i);
        if (!replay->taken[i]) {
            take_first_of(replay, ttci_journal_record(search->ev->journal, i).entry);
            search->ev->result->requests += allowed;
        }
        if (allowed)
            tell_point(replay, ttci_journal_record(search->ev->journal, i).value);
    }
}

void ttci_replay_tell_rest(ttci_replay *replay)
{
    ttci_evaluator *ev = replay->search->ev;
    for (size_t i = 0; i < replay->count && replay->left > 0 && ttci_running(ev); i++) {
        double value;
        if (!take_record(replay, i, &value))
            continue;
        ev->result->requests++;
        tell_point(replay, value);
    }
}

void ttci_replay_recall_rest(ttci_replay *replay)
{
    for (size_t i = 0; i < replay->count; i++) {
        double value;
        if (take_record(replay, i, &value))
            ttci_search_add_known(replay->search, replay->point, value);
    }
}

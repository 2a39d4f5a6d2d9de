/* Handing out the moves' proposals, and passing their scores back. */
#include "search/search.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    /* Proposals that cost no evaluation still take time. Each point handed out earns the moves so
     * many, and they may save up so many, and so many more for each variable. */
    FREE_PROPOSALS_EARNED = 8,
    FREE_PROPOSALS_SAVED = 2048,
    FREE_PROPOSALS_PER_VARIABLE = 4,

    MOST_MUTATIONS = 8,  /* of the best point, in search of one that is new */
    SAMPLE_TRIES = 16,   /* random points that may prove known before the space is listed */
    LISTING_EFFORTS = 8, /* times that listing may stall before the search gives up */
    REPEAT_EVERY = 6,    /* With noise, one point in so many repeats a leader. */

    /* A point is overdue after so many tells, and so many more for each point that is handed out in
     * one go. Its move is then told that it failed. */
    OVERDUE_TELLS = 48,
    OVERDUE_TELLS_PER_POINT = 16,
};

static bool has_best(const ttci_search *s) { return isfinite(s->ev->result->score); }

static double usable(double score) { return isfinite(score) ? score : -INFINITY; }

static void answer(ttci_search *s, const ttci_ticket *ticket, double score, bool gained)
{
    if (ticket->move != TTCI_NO_MOVE)
        ttci_schedule_answer(s->schedule, ticket->move, &ticket->trial, score, gained);
}

static void check_memory(ttci_search *s)
{
    if (s->context.pool.failed)
        ttci_out_of_memory(s->ev);
}

/* Telling */

/* Brings the result up to date, and stops at the target. False if memory ran out. */
static bool update_result(ttci_search *s, const int32_t *point, double score)
{
    ttci_evaluator *ev = s->ev;
    bool estimated = s->context.noisy && isgreater(score, -INFINITY);
    bool stored = estimated ? ttci_estimates_add(&s->estimates, point, score, ev->result)
                            : ttci_result_offer(ev->result, point, score);
    if (!stored)
        return false;
    double assured = estimated ? ttci_estimates_assured(&s->estimates) : score;
    if (assured >= ev->target && assured > -INFINITY)
        ttci_stop(ev, TTC_STOP_TARGET);
    return true;
}

/* Answers the tickets of a point. With noise, each has a draw of its own. */
static void answer_tickets(ttci_search *s, const int32_t *point, double score, bool gained)
{
    for (;;) {
        ttci_ticket *ticket = ttci_pending_take(&s->pending, point);
        if (!ticket)
            return;
        s->out -= ticket->trial.evaluated;
        if (ttci_running(s->ev) && !s->context.pool.failed)
            answer(s, ticket, score, gained);
        ttci_pending_recycle(&s->pending, ticket);
        if (s->context.noisy)
            return;
    }
}

void ttci_search_add_known(ttci_search *s, const int32_t *point, double value)
{
    ttci_evaluator *ev = s->ev;
    double score = ev->result->sign * value;
    if (ttci_is_repeat(ev, point, score))
        return;
    size_t gains_before = ev->result->history_count;
    if (!update_result(s, point, score) || !ttci_cache_score(ev, point, score))
        ttci_out_of_memory(ev);
    s->context.best_score = ev->result->score;
    s->context.told++;
    if (ttci_running(ev))
        ttci_schedule_observe(s->schedule, point, usable(score));
    answer_tickets(s, point, usable(score), ev->result->history_count > gains_before);
    check_memory(s);
}

void ttci_search_count(ttci_search *s, double value)
{
    s->ev->result->evaluations++;
    s->ev->result->failures += isnan(value) ? 1 : 0;
}

void ttci_search_tell(ttci_search *s, const int32_t *point, double value)
{
    ttci_search_count(s, value);
    s->burst = 0;
    ttci_search_add_known(s, point, value);
}

void ttci_search_withdraw(ttci_search *s, const int32_t *point)
{
    if (s->start_is_last)
        s->next_start--;
    answer_tickets(s, point, -INFINITY, false);
    check_memory(s);
}

void ttci_search_check_end(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    bool all_cached = (double)ev->cache.count >= ttci_space_size(s->context.space);
    if (!s->context.noisy && (all_cached || (s->listing == TTCI_LIST_ENDED && s->out == 0)))
        ttci_stop(ev, TTC_STOP_EXHAUSTED);
    if (ev->result->evaluations >= ev->budget)
        ttci_stop(ev, TTC_STOP_BUDGET);
    if (ttci_has_stalled(ev) || (s->listing == TTCI_LIST_STALLED && s->out == 0))
        ttci_stop(ev, TTC_STOP_STALLED);
}

/* Asking. Each function that returns bool says whether the ticket now has a point to evaluate. */

static void give_up_on_overdue(ttci_search *s)
{
    uint64_t allowed = OVERDUE_TELLS + OVERDUE_TELLS_PER_POINT * (uint64_t)s->longest_burst;
    while (s->pending.oldest && s->context.told - s->pending.oldest->filed_at > allowed) {
        answer(s, s->pending.oldest, -INFINITY, false);
        ttci_pending_orphan(&s->pending, s->pending.oldest);
    }
}

static bool is_wanted(ttci_search *s, const int32_t *point)
{
    return s->context.noisy || ttci_is_new(&s->context, point);
}

static bool take_start(ttci_search *s, int32_t *point)
{
    const ttc_options *options = s->ev->options;
    size_t dims = s->context.dims;
    while (s->next_start < options->start_count) {
        memcpy(point, options->starts + s->next_start++ * dims, dims * sizeof *point);
        ttci_space_canonicalise(s->context.space, point);
        s->start_is_last = is_wanted(s, point);
        if (s->start_is_last)
            return true;
    }
    s->start_is_last = false;
    if (s->asked > 0 || s->context.told > 0)
        return false;
    memcpy(point, s->first_point, dims * sizeof *point);
    return true;
}

static bool take_repeat(ttci_search *s, int32_t *point)
{
    if (!s->context.noisy || !has_best(s) || s->asked % REPEAT_EVERY != 0)
        return false;
    ttci_estimates_repeat(&s->estimates, point);
    return true;
}

/* Whether the score of a canonical point is to be had without an evaluation. */
static bool find_score(ttci_search *s, const int32_t *point, double *score)
{
    *score = -INFINITY;
    if (!ttci_space_allows(s->context.space, point))
        return true;
    if (s->context.noisy)
        return false;
    size_t entry = ttci_point_table_find(&s->ev->cache, point);
    if (entry == TTCI_NO_ENTRY)
        return false;
    *score = ttci_point_table_value(&s->ev->cache, entry);
    return true;
}

/* A proposal of a point that is out waits in a ticket of its own, so `*ticket` may be replaced; by
 * NULL if memory runs out. */
static bool take_proposal(ttci_search *s, ttci_ticket **ticket)
{
    size_t most_saved = FREE_PROPOSALS_SAVED + FREE_PROPOSALS_PER_VARIABLE * s->context.dims;
    s->free_proposals = ttci_min(s->free_proposals + FREE_PROPOSALS_EARNED, most_saved);
    for (; s->free_proposals > 0 && *ticket && !s->context.pool.failed; s->free_proposals--) {
        ttci_trial *trial = &(*ticket)->trial;
        size_t move = (*ticket)->move = ttci_schedule_propose(s->schedule, trial);
        if (move == TTCI_NO_MOVE || s->context.pool.failed)
            return false;
        ttci_space_canonicalise(s->context.space, trial->point);
        double score;
        bool known = find_score(s, trial->point, &score);
        bool out = !known && !s->context.noisy && ttci_pending_has(&s->pending, trial->point);
        trial->evaluated = !known && !out;
        ttci_schedule_charge(s->schedule, move, trial->evaluated);
        if (trial->evaluated)
            return true;
        s->ev->result->requests++;
        if (known) {
            answer(s, *ticket, score, false);
            continue;
        }
        (*ticket)->filed_at = s->context.told;
        ttci_pending_file(&s->pending, *ticket);
        *ticket = ttci_pending_blank(&s->pending);
    }
    return false;
}

/* When the moves have nothing new, a short random walk from the best point is the next best use. */
static bool take_mutant(ttci_search *s, int32_t *point)
{
    memcpy(point, s->context.best, s->context.dims * sizeof *point);
    for (int i = 0; i < MOST_MUTATIONS; i++) {
        ttci_mutate(&s->changer, point, &s->change);
        if (is_wanted(s, point))
            return true;
    }
    return false;
}

static bool take_sample(ttci_search *s, int32_t *point)
{
    const int32_t *known = has_best(s) ? s->context.best : s->first_point;
    for (int tries = 0; tries < SAMPLE_TRIES; tries++) {
        ttci_space_sample(s->context.space, known, s->context.random, point);
        if (is_wanted(s, point))
            return true;
    }
    return false;
}

static bool take_listed(ttci_search *s, int32_t *point)
{
    for (int efforts = 0; efforts < LISTING_EFFORTS && s->listing != TTCI_LIST_ENDED;) {
        s->listing = ttci_space_list_next(s->context.space, point);
        if (s->listing == TTCI_LISTED && ttci_is_new(&s->context, point))
            return true;
        efforts += s->listing == TTCI_LIST_STALLED;
    }
    return false;
}

/* Without room in the cache, the moves would go round a small space for ever. */
static bool must_list(const ttci_search *s)
{
    return s->listing == TTCI_LIST_ENDED ||
           (!s->context.noisy && ttci_point_table_full(&s->ev->cache) &&
            (double)s->asked >= ttci_space_size(s->context.space));
}

static bool choose_point(ttci_search *s, ttci_ticket **ticket)
{
    (*ticket)->move = TTCI_NO_MOVE;
    if (take_start(s, (*ticket)->trial.point) || take_repeat(s, (*ticket)->trial.point))
        return true;
    if (must_list(s))
        return take_listed(s, (*ticket)->trial.point);
    if (has_best(s) && take_proposal(s, ticket))
        return true;
    if (!*ticket)
        return false;
    (*ticket)->move = TTCI_NO_MOVE;
    if (has_best(s) && take_mutant(s, (*ticket)->trial.point))
        return true;
    return take_sample(s, (*ticket)->trial.point) || take_listed(s, (*ticket)->trial.point);
}

bool ttci_search_ask(ttci_search *s, int32_t *point)
{
    ttci_evaluator *ev = s->ev;
    if (!ttci_running(ev) || ev->result->evaluations + s->out >= ev->budget)
        return false;
    give_up_on_overdue(s);
    ttci_ticket *ticket = ttci_pending_blank(&s->pending);
    bool chosen = ticket && choose_point(s, &ticket);
    if (!ticket || s->context.pool.failed)
        return ttci_out_of_memory(ev);
    if (!chosen) {
        ttci_pending_recycle(&s->pending, ticket);
        ttci_search_check_end(s);
        return false;
    }
    ticket->trial.evaluated = true;
    ticket->filed_at = s->context.told;
    ttci_pending_file(&s->pending, ticket);
    memcpy(point, ticket->trial.point, s->context.dims * sizeof *point);
    ev->result->requests++;
    s->asked++;
    s->out++;
    s->longest_burst = ttci_max(s->longest_burst, ++s->burst);
    return true;
}

/* Setting up */

/* Leaves the last of the points, made canonical, in the scratch. */
static ttc_status check_points(ttci_search *s, const char *name, const int32_t *points,
                               size_t count)
{
    size_t dims = s->context.dims;
    for (size_t i = 0; i < count; i++) {
        memcpy(s->scratch, points + i * dims, dims * sizeof *points);
        ttci_space_canonicalise(s->context.space, s->scratch);
        ttc_status status = ttci_space_check(s->context.space, s->scratch, name);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status find_first_point(ttci_search *s)
{
    const ttc_options *options = s->ev->options;
    ttc_status status = check_points(s, "a start", options->starts, options->start_count);
    if (status)
        return status;
    status = check_points(s, "a known result", options->known_points, options->known_count);
    if (status)
        return status;
    if (options->start_count + options->known_count == 0)
        return ttci_space_find(s->context.space, s->context.random, s->first_point);
    memcpy(s->first_point, s->scratch, s->context.dims * sizeof *s->scratch);
    return TTC_OK;
}

ttc_status ttci_search_init(ttci_search *s, ttci_evaluator *ev, const char *left_out)
{
    const ttc_options *options = ev->options;
    size_t dims = ev->dims;
    *s = (ttci_search){.ev = ev, .pending.dims = dims, .free_proposals = SIZE_MAX / 2};
    s->context = (ttci_context){.dims = dims,
                                .sizes = ev->sizes,
                                .random = &ev->random,
                                .noisy = options->noisy,
                                .best = ev->result->index,
                                .best_score = -INFINITY,
                                .cache = &ev->cache,
                                .pending = &s->pending};
    ttc_status status = ttci_space_create(ev->problem, &s->context.space);
    if (status)
        return status;
    s->first_point = ttci_take(&s->context.pool, dims, sizeof *s->first_point);
    s->scratch = ttci_take(&s->context.pool, dims, sizeof *s->scratch);
    if (s->context.pool.failed ||
        (options->noisy &&
         !ttci_estimates_init(&s->estimates, dims, ev->sizes, options->best_count)))
        return ttci_no_memory();
    status = find_first_point(s);
    if (status)
        return status;
    ttci_changer_init(&s->changer, &s->context);
    ttci_change_init(&s->change, &s->context);
    s->schedule = ttci_schedule_create(&s->context, left_out);
    if (s->context.pool.failed)
        return ttci_no_memory();
    for (size_t i = 0; i < options->known_count; i++) {
        memcpy(s->scratch, options->known_points + i * dims, dims * sizeof *s->scratch);
        ttci_space_canonicalise(s->context.space, s->scratch);
        ttci_search_add_known(s, s->scratch, options->known_values[i]);
    }
    return ev->status;
}

void ttci_search_free(ttci_search *s)
{
    ttci_schedule_release(s->schedule);
    ttci_estimates_free(&s->estimates);
    ttci_pending_free(&s->pending);
    ttci_space_destroy(s->context.space);
    ttci_pool_free(&s->context.pool);
}

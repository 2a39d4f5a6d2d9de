/* Handing out the moves' proposals, and passing their scores back. */
#include "search/search.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

enum {
    /* Proposals that cost no evaluation still take time, so they are rationed. Each point handed
     * out earns the moves EARNED of them, and they may save up to SAVED + PER_VARIABLE * dims. */
    FREE_PROPOSALS_EARNED = 8,
    FREE_PROPOSALS_SAVED = 2048,
    FREE_PROPOSALS_PER_VARIABLE = 4,

    MOST_MUTATIONS = 8,  /* of the best point, in search of one that is new */
    SAMPLE_TRIES = 16,   /* random points that may prove known before the space is listed */
    LISTING_EFFORTS = 8, /* times that listing may stall before the search gives up */
    REPEAT_EVERY = 6,    /* With noise, one point in so many repeats a leader. */

    /* A point is overdue once OVERDUE_TELLS + OVERDUE_TELLS_PER_POINT * longest_burst others have
     * been told. Its move is then told that it failed. */
    OVERDUE_TELLS = 48,
    OVERDUE_TELLS_PER_POINT = 16,
};

static bool has_best(const ttci_search *search) { return isfinite(search->ev->result->score); }

static double usable(double score) { return isfinite(score) ? score : -INFINITY; }

static void answer(ttci_search *search, const ttci_ticket *ticket, double score, bool gained)
{
    if (ticket->move != TTCI_NO_MOVE)
        ttci_schedule_answer(search->schedule, ticket->move, &ticket->trial, score, gained);
}

static void check_memory(ttci_search *search)
{
    if (search->context.pool.failed)
        ttci_out_of_memory(search->ev);
}

/* Telling */

/* Brings the result up to date, and stops at the target. False if memory ran out. */
static bool update_result(ttci_search *search, const int32_t *point, double score)
{
    ttci_evaluator *ev = search->ev;
    bool estimated = search->context.noisy && isgreater(score, -INFINITY);
    bool stored = estimated ? ttci_estimates_add(&search->estimates, point, score, ev->result)
                            : ttci_result_offer(ev->result, point, score);
    if (!stored)
        return false;
    double assured = estimated ? ttci_estimates_assured(&search->estimates) : score;
    if (assured >= ev->target && assured > -INFINITY)
        ttci_stop(ev, TTC_STOP_TARGET);
    return true;
}

/* Answers the tickets of a point. With noise, each has a draw of its own. */
static void answer_tickets(ttci_search *search, const int32_t *point, double score, bool gained)
{
    for (;;) {
        ttci_ticket *ticket = ttci_pending_take(&search->pending, point);
        if (!ticket)
            return;
        search->out -= ticket->trial.evaluated;
        if (ttci_running(search->ev) && !search->context.pool.failed)
            answer(search, ticket, score, gained);
        ttci_pending_recycle(&search->pending, ticket);
        if (search->context.noisy)
            return;
    }
}

void ttci_search_add_known(ttci_search *search, const int32_t *point, double value)
{
    ttci_evaluator *ev = search->ev;
    double score = ev->result->sign * value;
    if (ttci_is_repeat(ev, point, score))
        return;
    size_t gains_before = ev->result->history_count;
    if (!update_result(search, point, score) || !ttci_cache_score(ev, point, score))
        ttci_out_of_memory(ev);
    search->context.best_score = ev->result->score;
    search->context.told++;
    if (ttci_running(ev))
        ttci_schedule_observe(search->schedule, point, usable(score));
    answer_tickets(search, point, usable(score), ev->result->history_count > gains_before);
    check_memory(search);
}

void ttci_search_count(ttci_search *search, double value)
{
    search->ev->result->evaluations++;
    search->ev->result->failures += isnan(value) ? 1 : 0;
}

void ttci_search_tell(ttci_search *search, const int32_t *point, double value)
{
    ttci_search_count(search, value);
    search->burst = 0;
    ttci_search_add_known(search, point, value);
}

void ttci_search_withdraw(ttci_search *search, const int32_t *point)
{
    if (search->start_is_last)
        search->next_start--;
    answer_tickets(search, point, -INFINITY, false);
    check_memory(search);
}

void ttci_search_check_end(ttci_search *search)
{
    ttci_evaluator *ev = search->ev;
    bool all_cached = (double)ev->cache.count >= ttci_space_size(search->context.space);
    if (!search->context.noisy &&
        (all_cached || (search->listing == TTCI_LIST_ENDED && search->out == 0)))
        ttci_stop(ev, TTC_STOP_EXHAUSTED);
    if (ev->result->evaluations >= ev->budget)
        ttci_stop(ev, TTC_STOP_BUDGET);
    if (ttci_has_stalled(ev) || (search->listing == TTCI_LIST_STALLED && search->out == 0))
        ttci_stop(ev, TTC_STOP_STALLED);
}

/* Asking. Each function that returns bool says whether the ticket now has a point to evaluate. */

static void give_up_on_overdue(ttci_search *search)
{
    uint64_t allowed = OVERDUE_TELLS + OVERDUE_TELLS_PER_POINT * (uint64_t)search->longest_burst;
    while (search->pending.oldest &&
           search->context.told - search->pending.oldest->filed_at > allowed) {
        answer(search, search->pending.oldest, -INFINITY, false);
        ttci_pending_orphan(&search->pending, search->pending.oldest);
    }
}

static bool is_wanted(ttci_search *search, const int32_t *point)
{
    return search->context.noisy || ttci_is_new(&search->context, point);
}

static bool take_start(ttci_search *search, int32_t *point)
{
    const ttc_options *options = search->ev->options;
    size_t dims = search->context.dims;
    while (search->next_start < options->start_count) {
        memcpy(point, options->starts + search->next_start++ * dims, dims * sizeof *point);
        ttci_space_canonicalise(search->context.space, point);
        search->start_is_last = is_wanted(search, point);
        if (search->start_is_last)
            return true;
    }
    search->start_is_last = false;
    if (search->asked > 0 || search->context.told > 0)
        return false;
    memcpy(point, search->first_point, dims * sizeof *point);
    return true;
}

static bool take_repeat(ttci_search *search, int32_t *point)
{
    if (!search->context.noisy || !has_best(search) || search->asked % REPEAT_EVERY != 0)
        return false;
    ttci_estimates_repeat(&search->estimates, point);
    return true;
}

/* Whether the score of a canonical point is to be had without an evaluation. */
static bool find_score(ttci_search *search, const int32_t *point, double *score)
{
    *score = -INFINITY;
    if (!ttci_space_allows(search->context.space, point))
        return true;
    if (search->context.noisy)
        return false;
    size_t entry = ttci_point_table_find(&search->ev->cache, point);
    if (entry == TTCI_NO_ENTRY)
        return false;
    *score = ttci_point_table_value(&search->ev->cache, entry);
    return true;
}

/* A proposal of a point that is out waits in a ticket of its own, so `*ticket` may be replaced; by
 * NULL if memory runs out. */
static bool take_proposal(ttci_search *search, ttci_ticket **ticket)
{
    size_t most_saved = FREE_PROPOSALS_SAVED + FREE_PROPOSALS_PER_VARIABLE * search->context.dims;
    search->free_proposals = ttci_min(search->free_proposals + FREE_PROPOSALS_EARNED, most_saved);
    for (; search->free_proposals > 0 && *ticket && !search->context.pool.failed;
         search->free_proposals--) {
        ttci_trial *trial = &(*ticket)->trial;
        size_t move = (*ticket)->move = ttci_schedule_propose(search->schedule, trial);
        if (move == TTCI_NO_MOVE || search->context.pool.failed)
            return false;
        ttci_space_canonicalise(search->context.space, trial->point);
        double score;
        bool known = find_score(search, trial->point, &score);
        bool out =
            !known && !search->context.noisy && ttci_pending_has(&search->pending, trial->point);
        trial->evaluated = !known && !out;
        ttci_schedule_charge(search->schedule, move, trial->evaluated);
        if (trial->evaluated)
            return true;
        search->ev->result->requests++;
        if (known) {
            answer(search, *ticket, score, false);
            continue;
        }
        (*ticket)->filed_at = search->context.told;
        ttci_pending_file(&search->pending, *ticket);
        *ticket = ttci_pending_blank(&search->pending);
    }
    return false;
}

/* When the moves have nothing new, a short random walk from the best point is the next best use. */
static bool take_mutant(ttci_search *search, int32_t *point)
{
    memcpy(point, search->context.best, search->context.dims * sizeof *point);
    for (int i = 0; i < MOST_MUTATIONS; i++) {
        ttci_mutate(&search->changer, point, &search->change);
        if (is_wanted(search, point))
            return true;
    }
    return false;
}

static bool take_sample(ttci_search *search, int32_t *point)
{
    const int32_t *known = has_best(search) ? search->context.best : search->first_point;
    for (int tries = 0; tries < SAMPLE_TRIES; tries++) {
        ttci_space_sample(search->context.space, known, search->context.random, point);
        if (is_wanted(search, point))
            return true;
    }
    return false;
}

static bool take_listed(ttci_search *search, int32_t *point)
{
    for (int efforts = 0; efforts < LISTING_EFFORTS && search->listing != TTCI_LIST_ENDED;) {
        search->listing = ttci_space_list_next(search->context.space, point);
        if (search->listing == TTCI_LISTED && ttci_is_new(&search->context, point))
            return true;
        efforts += search->listing == TTCI_LIST_STALLED;
    }
    return false;
}

/* Without room in the cache, the moves would go round a small space for ever. */
static bool must_list(const ttci_search *search)
{
    return search->listing == TTCI_LIST_ENDED ||
           (!search->context.noisy && ttci_point_table_full(&search->ev->cache) &&
            (double)search->asked >= ttci_space_size(search->context.space));
}

static bool choose_point(ttci_search *search, ttci_ticket **ticket)
{
    (*ticket)->move = TTCI_NO_MOVE;
    if (take_start(search, (*ticket)->trial.point) || take_repeat(search, (*ticket)->trial.point))
        return true;
    if (must_list(search))
        return take_listed(search, (*ticket)->trial.point);
    if (has_best(search) && take_proposal(search, ticket))
        return true;
    if (!*ticket)
        return false;
    (*ticket)->move = TTCI_NO_MOVE;
    if (has_best(search) && take_mutant(search, (*ticket)->trial.point))
        return true;
    return take_sample(search, (*ticket)->trial.point) ||
           take_listed(search, (*ticket)->trial.point);
}

bool ttci_search_ask(ttci_search *search, int32_t *point)
{
    ttci_evaluator *ev = search->ev;
    if (!ttci_running(ev) || ev->result->evaluations + search->out >= ev->budget)
        return false;
    give_up_on_overdue(search);
    ttci_ticket *ticket = ttci_pending_blank(&search->pending);
    bool chosen = ticket && choose_point(search, &ticket);
    if (!ticket || search->context.pool.failed)
        return ttci_out_of_memory(ev);
    if (!chosen) {
        ttci_pending_recycle(&search->pending, ticket);
        ttci_search_check_end(search);
        return false;
    }
    ticket->trial.evaluated = true;
    ticket->filed_at = search->context.told;
    ttci_pending_file(&search->pending, ticket);
    memcpy(point, ticket->trial.point, search->context.dims * sizeof *point);
    ev->result->requests++;
    search->asked++;
    search->out++;
    search->longest_burst = ttci_max(search->longest_burst, ++search->burst);
    return true;
}

/* Setting up */

/* Leaves the last of the points, made canonical, in the scratch. */
static ttc_status check_points(ttci_search *search, const char *name, const int32_t *points,
                               size_t count)
{
    size_t dims = search->context.dims;
    for (size_t i = 0; i < count; i++) {
        memcpy(search->scratch, points + i * dims, dims * sizeof *points);
        ttci_space_canonicalise(search->context.space, search->scratch);
        ttc_status status = ttci_space_check(search->context.space, search->scratch, name);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status find_first_point(ttci_search *search)
{
    const ttc_options *options = search->ev->options;
    ttc_status status = check_points(search, "a start", options->starts, options->start_count);
    if (status)
        return status;
    status = check_points(search, "a known result", options->known_points, options->known_count);
    if (status)
        return status;
    if (options->start_count + options->known_count == 0)
        return ttci_space_find(search->context.space, search->context.random, search->first_point);
    memcpy(search->first_point, search->scratch, search->context.dims * sizeof *search->scratch);
    return TTC_OK;
}

ttc_status ttci_search_init(ttci_search *search, ttci_evaluator *ev, const char *left_out)
{
    const ttc_options *options = ev->options;
    size_t dims = ev->dims;
    *search = (ttci_search){.ev = ev, .pending.dims = dims, .free_proposals = SIZE_MAX / 2};
    search->context = (ttci_context){.dims = dims,
                                     .sizes = ev->sizes,
                                     .random = &ev->random,
                                     .noisy = options->noisy,
                                     .best = ev->result->index,
                                     .best_score = -INFINITY,
                                     .cache = &ev->cache,
                                     .pending = &search->pending};
    ttc_status status = ttci_space_create(ev->problem, &search->context.space);
    if (status)
        return status;
    search->first_point = ttci_take(&search->context.pool, dims, sizeof *search->first_point);
    search->scratch = ttci_take(&search->context.pool, dims, sizeof *search->scratch);
    if (search->context.pool.failed ||
        (options->noisy &&
         !ttci_estimates_init(&search->estimates, dims, ev->sizes, options->best_count)))
        return ttci_no_memory();
    status = find_first_point(search);
    if (status)
        return status;
    ttci_changer_init(&search->changer, &search->context);
    ttci_change_init(&search->change, &search->context);
    search->schedule = ttci_schedule_create(&search->context, left_out);
    if (search->context.pool.failed)
        return ttci_no_memory();
    for (size_t i = 0; i < options->known_count; i++) {
        memcpy(search->scratch, options->known_points + i * dims, dims * sizeof *search->scratch);
        ttci_space_canonicalise(search->context.space, search->scratch);
        ttci_search_add_known(search, search->scratch, options->known_values[i]);
    }
    return ev->status;
}

void ttci_search_free(ttci_search *search)
{
    ttci_schedule_release(search->schedule);
    ttci_estimates_free(&search->estimates);
    ttci_pending_free(&search->pending);
    ttci_space_destroy(search->context.space);
    ttci_pool_free(&search->context.pool);
}

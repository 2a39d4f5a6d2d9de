/* Sharing the evaluations among the moves, by stride scheduling.
 *
 * Each move has a clock, which its proposals advance by the inverse of its weight, and the move
 * that is furthest behind goes next. A weight is the move's share, times its urgency, times a boost
 * for the better points that it has found lately. */
#include "search/schedule.h"

#include "search/beam.h"
#include "search/climb.h"
#include "search/drift.h"
#include "search/interactions.h"
#include "search/low_rank.h"
#include "search/population.h"
#include "search/surrogate.h"
#include "search/walk.h"

#include <math.h>
#include <string.h>

/* While a move is urgent, those after it in this table only fill in when it waits. */
static const struct {
    const ttci_move *move;
    double share;
} moves[] = {
    {.move = &ttci_surrogate_move, .share = 1}, /* a Gaussian process, while evaluations are few */
    {.move = &ttci_climb_move, .share = 1},     /* coordinate ascent, then small changes */
    {.move = &ttci_drift_move, .share = 1},     /* plateaus */
    {.move = &ttci_interactions_move, .share = 1},  /* sums of terms in a few variables each */
    {.move = &ttci_walk_move, .share = 3},          /* tabu search with restarts */
    {.move = &ttci_population_move, .share = 0.25}, /* rough and noisy functions */
    {.move = &ttci_beam_move, .share = 1},          /* chains in the given order */
    {.move = &ttci_cross_move, .share = 1},         /* trains of low rank */
};

enum { MOVE_COUNT = sizeof moves / sizeof *moves };

#define GAIN_MEMORY 60.0 /* the evaluations over which a move's rate of gains is averaged */
#define GAIN_BOOST 150.0 /* the weight is multiplied by 1 + GAIN_BOOST * rate */

/* A proposal that costs no evaluation still takes time. It is charged as this part of one, and up
 * to a whole one more if most of the move's latest FREE_MEMORY proposals were such. */
#define FREE_CHARGE 0.1
#define FREE_MEMORY 200.0

typedef struct {
    void *state; /* NULL for a move that takes no part */
    double clock;
    double urgency;   /* as the move last gave it; 0 while it waits for scores */
    double gain_rate; /* the share of its latest evaluations that found a new best point */
    double free_rate; /* the share of its latest proposals that cost no evaluation */
} account;

struct ttci_schedule {
    account accounts[MOVE_COUNT];
    double now; /* the clock of the move that went last */
};

const char *ttci_move_name(size_t i) { return i < MOVE_COUNT ? moves[i].move->name : NULL; }

ttci_schedule *ttci_schedule_create(ttci_context *context, const char *left_out)
{
    ttci_schedule *schedule = ttci_take(&context->pool, 1, sizeof *schedule);
    for (size_t m = 0; m < MOVE_COUNT && !context->pool.failed; m++) {
        if (!left_out || !strstr(left_out, moves[m].move->name))
            schedule->accounts[m].state = moves[m].move->create(context);
    }
    return schedule;
}

void ttci_schedule_release(ttci_schedule *schedule)
{
    for (size_t m = 0; schedule && m < MOVE_COUNT; m++)
        if (schedule->accounts[m].state && moves[m].move->release)
            moves[m].move->release(schedule->accounts[m].state);
}

/* A move that has been idle or waiting gets no credit for that time. */
static void refresh_accounts(ttci_schedule *schedule)
{
    for (size_t m = 0; m < MOVE_COUNT; m++) {
        account *a = &schedule->accounts[m];
        if (!a->state)
            continue;
        a->urgency = moves[m].move->urgency ? moves[m].move->urgency(a->state) : 1;
        if (a->clock < schedule->now)
            a->clock = schedule->now;
    }
}

static double stride(const ttci_schedule *schedule, size_t move)
{
    const account *a = &schedule->accounts[move];
    return 1 / (moves[move].share * a->urgency * (1 + GAIN_BOOST * a->gain_rate));
}

/* The first urgent move, or else the one whose clock would be the earliest after a proposal. */
static size_t next_move(const ttci_schedule *schedule)
{
    size_t next = TTCI_NO_MOVE;
    double earliest = INFINITY;
    for (size_t m = 0; m < MOVE_COUNT; m++) {
        const account *a = &schedule->accounts[m];
        if (a->urgency >= TTCI_URGENT)
            return m;
        double finish = a->urgency > 0 ? a->clock + stride(schedule, m) : INFINITY;
        if (finish < earliest) {
            earliest = finish;
            next = m;
        }
    }
    return next;
}

size_t ttci_schedule_propose(ttci_schedule *schedule, ttci_trial *trial)
{
    refresh_accounts(schedule);
    for (size_t m = next_move(schedule); m != TTCI_NO_MOVE; m = next_move(schedule)) {
        if (moves[m].move->propose(schedule->accounts[m].state, trial))
            return m;
        schedule->accounts[m].urgency = 0;
    }
    return TTCI_NO_MOVE;
}

void ttci_schedule_charge(ttci_schedule *schedule, size_t move, bool evaluated)
{
    account *charged = &schedule->accounts[move];
    if (charged->urgency >= TTCI_URGENT)
        return;
    charged->free_rate += ((evaluated ? 0 : 1) - charged->free_rate) / FREE_MEMORY;
    double circling = charged->free_rate * charged->free_rate;
    charged->clock += (evaluated ? 1 : FREE_CHARGE + circling * circling) * stride(schedule, move);
    schedule->now = charged->clock;
    for (const account *a = schedule->accounts; a < schedule->accounts + MOVE_COUNT; a++)
        if (a->urgency > 0 && a->clock < schedule->now)
            schedule->now = a->clock;
}

void ttci_schedule_observe(ttci_schedule *schedule, const int32_t *point, double score)
{
    for (size_t m = 0; m < MOVE_COUNT; m++)
        if (schedule->accounts[m].state && moves[m].move->observe)
            moves[m].move->observe(schedule->accounts[m].state, point, score);
}

void ttci_schedule_answer(ttci_schedule *schedule, size_t move, const ttci_trial *trial,
                          double score, bool gained)
{
    account *a = &schedule->accounts[move];
    if (trial->evaluated)
        a->gain_rate += ((gained ? 1 : 0) - a->gain_rate) / GAIN_MEMORY;
    moves[move].move->learn(a->state, trial, score);
}

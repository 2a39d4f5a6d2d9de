/* Coordinate ascent. A long fibre is first sampled coarsely, and then at halving distances from its
 * best value, which costs the logarithm of its length. */
#include "search/moves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { COARSE = 5 };

/* Requests variable k's next values; returns how many. */
static size_t request_fibre(ttci_search *s, ttci_position *p, size_t k, ttci_change *changes)
{
    int64_t n = s->ev->sizes[k], own = p->point[k], step = p->hints[k].step;
    int64_t tries = n <= TTCI_SHORT_FIBRE ? n : step ? 2 : COARSE;
    double offset = tries == COARSE ? 0.25 + ttci_uniform(&s->ev->random) / 2 : 0;
    size_t count = 0;
    for (int64_t i = 0; i < tries; i++) {
        int64_t value = i;
        if (n > TTCI_SHORT_FIBRE)
            value = step ? own + (2 * i - 1) * step
                         : (int64_t)(((double)i + offset) * (double)n / COARSE);
        value = value < 0 ? 0 : value >= n ? n - 1 : value;
        if (value == own)
            continue;
        changes[count] = (ttci_change){{k, k}, {(int32_t)value, (int32_t)value}, 0};
        ttci_request_change(s->ev, p->point, &changes[count++]);
    }
    return count;
}

/* Sets the next spacing. True if the variable is still being narrowed down. */
static bool adapt_step(ttci_hint *hint, int32_t size, bool improved)
{
    if (size <= TTCI_SHORT_FIBRE)
        return false;
    int32_t old = hint->step;
    if (old == 0)
        hint->step = size / (2 * COARSE) + 1;
    else if (improved)
        hint->step += hint->hasten && old < size / 4 ? old : 0;
    else
        hint->step = (old + 1) / 2;
    hint->hasten = improved && old > 0;
    return old != 1;
}

static int best_first(const void *left, const void *right)
{
    const ttci_change *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->variables[0] > b->variables[0]) - (a->variables[0] < b->variables[0]);
}

/* Several variables have each improved alone. Takes the best two, or three, ..., whichever is best.
 */
static bool combine(ttci_search *s, ttci_position *p, ttci_change *winners, size_t count)
{
    qsort(winners, count, sizeof *winners, best_first);
    ttci_apply(p, &winners[0]);
    if (count == 1)
        return true;
    memcpy(s->scratch, p->point, s->ev->dims * sizeof *s->scratch);
    for (size_t i = 1; i < count; i++) {
        ttci_request_change(s->ev, s->scratch, &winners[i]);
        s->scratch[winners[i].variables[0]] = winners[i].values[0];
    }
    bool running = ttci_flush(s->ev);
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        best = winners[i].score > winners[best].score ? i : best;
    for (size_t i = 1; i <= best; i++)
        ttci_apply(p, &winners[i]);
    return running;
}

/* Judges the evaluated fibres, and moves. True if there is a reason for another pass. */
static bool take_gains(ttci_search *s, ttci_position *p, size_t count)
{
    ttci_change *changes = s->changes;
    size_t winners = 0;
    bool narrowing = false;
    for (size_t i = 0; i < count;) {
        ttci_change best = changes[i];
        size_t k = best.variables[0];
        for (; i < count && changes[i].variables[0] == k; i++)
            best = changes[i].score > best.score ? changes[i] : best;
        p->hints[k].gain = INFINITY;
        ttci_remember(p, &best);
        narrowing |= adapt_step(&p->hints[k], s->ev->sizes[k], best.score > p->score);
        if (best.score > p->score)
            changes[winners++] = best;
    }
    if (winners > 0)
        combine(s, p, changes, winners);
    for (size_t i = 0; i < winners; i++)
        p->hints[changes[i].variables[0]].moved = true;
    return narrowing || winners > 0;
}

/* The variables that have just moved go first, and then those that came nearest to a gain. */
static void order_by_promise(ttci_search *s, const ttci_position *p)
{
    size_t dims = s->ev->dims;
    for (size_t k = 0; k < dims; k++) {
        ttci_hint *hint = &p->hints[k];
        s->changes[k] = (ttci_change){.variables = {k, k}, .score = hint->moved ? 0 : hint->gain};
        hint->moved = false;
    }
    qsort(s->changes, dims, sizeof *s->changes, best_first);
    for (size_t k = 0; k < dims; k++)
        s->order[k] = s->changes[k].variables[0];
}

bool ttci_ascend(ttci_search *s, ttci_position *p)
{
    size_t dims = s->ev->dims;
    for (bool again = true; again;) {
        again = false;
        order_by_promise(s, p);
        for (size_t next = 0; next < dims;) {
            size_t count = 0;
            do {
                count += request_fibre(s, p, s->order[next++], s->changes + count);
            } while (count < s->batch && next < dims);
            if (!ttci_flush(s->ev))
                return false;
            again |= take_gains(s, p, count);
        }
    }
    return ttci_running(s->ev);
}

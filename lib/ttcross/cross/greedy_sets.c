/* The greedy cross's nested index sets: how they start, name points, and grow. */
#include "cross/greedy.h"

#include <stdlib.h>
#include <string.h>

/* The variable that a side's lines run over. */
static size_t size_on(const ttci_greedy *g, size_t k, int side)
{
    return (size_t)g->cross.ev->sizes[k + (size_t)side];
}

static void write_line(ttci_greedy *g, size_t k, int side, size_t line)
{
    ttci_tail_write(&g->tails, g->bonds[k].sides[side].lines[line], k, side, g->point);
}

void ttci_greedy_request_line(ttci_greedy *g, size_t k, int side, size_t through)
{
    const ttci_side *s = &g->bonds[k].sides[side];
    write_line(g, k, 1 - side, through);
    for (size_t i = 0; i < s->count; i++) {
        if (i > 0 && s->lines[i].rest == s->lines[i - 1].rest)
            g->point[k + (size_t)side] = s->lines[i].value;
        else
            write_line(g, k, side, i);
        ttci_request(g->cross.ev, g->point, &s->scores[i]);
    }
}

void ttci_greedy_request_sample(ttci_greedy *g, size_t k, ttci_sample *sample)
{
    write_line(g, k, TTCI_LEFT, sample->line[TTCI_LEFT]);
    write_line(g, k, TTCI_RIGHT, sample->line[TTCI_RIGHT]);
    ttci_request(g->cross.ev, g->point, &sample->score);
}

/* Gives each bond the lines on one side that differ from `point` in the nearest variable only. */
static bool start_lines(ttci_greedy *g, int side, const int32_t *point)
{
    size_t count = g->cross.ev->dims - (size_t)side;
    uint32_t rest = TTCI_NO_TAIL;
    for (size_t i = 0; i < count; i++) {
        size_t k = side == TTCI_LEFT ? i : count - 1 - i;
        int32_t value = point[k + (size_t)side];
        ttci_bond *b = &g->bonds[k];
        b->tau = g->cross.tau;
        if (!ttci_bond_reserve(b, side, size_on(g, k, side)))
            return false;
        ttci_bond_add_lines(b, side, (ttci_tail){rest, 0}, size_on(g, k, side));
        if (!ttci_tails_store(&g->tails, (ttci_tail){rest, value}, &rest))
            return false;
    }
    return true;
}

bool ttci_greedy_start(ttci_cross *c, const int32_t *point)
{
    ttci_greedy *g = (ttci_greedy *)c;
    ttci_evaluator *ev = c->ev;
    g->bonds = ttci_take(&g->pool, ev->dims, sizeof *g->bonds);
    g->rooks = ttci_take(&g->pool, ev->dims, sizeof *g->rooks);
    g->point = ttci_take_copy(&g->pool, point, ev->dims, sizeof *point);
    if (g->pool.failed || !start_lines(g, TTCI_LEFT, point) || !start_lines(g, TTCI_RIGHT, point))
        return ttci_out_of_memory(ev);
    for (size_t k = 0; k < ev->dims; k++) {
        int32_t own = g->point[k];
        for (int32_t i = 0; i < ev->sizes[k] && ttci_running(ev); i++) {
            g->point[k] = i;
            ttci_request(ev, g->point, &g->bonds[k].sides[TTCI_LEFT].scores[i]);
        }
        g->point[k] = own;
    }
    if (!ttci_flush(ev))
        return false;
    for (size_t k = 0; k < ev->dims; k++) {
        ttci_bond *b = &g->bonds[k];
        for (int s = 0; s < 2 && k + (size_t)s < ev->dims; s++) {
            const ttci_side *fibre = &b[s].sides[TTCI_LEFT];
            ttci_weights_set(b->sides[s].factors, fibre->scores, fibre->count, c->tau);
            b->pivots[0].line[s] = (size_t)g->point[k + (size_t)s];
        }
        b->rank = 1;
    }
    return true;
}

void ttci_greedy_release(ttci_cross *c)
{
    ttci_greedy *g = (ttci_greedy *)c;
    for (size_t k = 0; !g->pool.failed && g->bonds && k < c->ev->dims; k++) {
        ttci_pool_free(&g->bonds[k].pool);
        free(g->rooks[k].samples);
    }
    free(g->tails.stored);
    ttci_pool_free(&g->pool);
}

/* A new pivot line on one side of bond k gives the next bond from that side new lines. Their
 * entries at its pivots lie on the line just evaluated, so this costs no evaluation. */
static bool pass_on(ttci_greedy *g, size_t k, int side, ttci_pivot *pivot)
{
    ttci_bond *b = &g->bonds[k], *next = side == TTCI_LEFT ? b + 1 : b - 1;
    size_t n = size_on(g, k, 1 - side);
    uint32_t rest;
    if (!ttci_tails_store(&g->tails, b->sides[side].lines[pivot->line[side]], &rest) ||
        !ttci_bond_reserve(next, side, n))
        return false;
    pivot->children[side] = ttci_bond_add_lines(next, side, (ttci_tail){rest, 0}, n);
    const double *scores = b->sides[1 - side].scores;
    for (size_t t = 0; t < next->rank; t++)
        ttci_bond_extend(next, side, t, scores + next->pivots[t].children[1 - side], n);
    return true;
}

bool ttci_greedy_add_pivot(ttci_greedy *g, size_t k, const size_t line[2])
{
    ttci_bond *b = &g->bonds[k];
    ttci_pivot *pivot = &b->pivots[b->rank];
    memcpy(pivot->line, line, sizeof pivot->line);
    if (!pass_on(g, k, TTCI_LEFT, pivot) || (k > 0 && !pass_on(g, k, TTCI_RIGHT, pivot)))
        return ttci_out_of_memory(g->cross.ev);
    b->rank++;
    return true;
}

/* Appends a line that need not extend a pivot, and evaluates it at the pivots. */
static bool add_loose_line(ttci_greedy *g, size_t k, int side, ttci_tail tail, size_t *line)
{
    ttci_bond *b = &g->bonds[k];
    if (!ttci_bond_reserve(b, side, 1))
        return ttci_out_of_memory(g->cross.ev);
    *line = ttci_bond_add_lines(b, side, tail, 1);
    write_line(g, k, side, *line);
    for (size_t t = 0; t < b->rank; t++) {
        write_line(g, k, 1 - side, b->pivots[t].line[1 - side]);
        ttci_request(g->cross.ev, g->point, &b->sides[side].scores[t]);
    }
    return true;
}

/* Gives every bond the point's line on one side, and notes it in the bond's newest kept sample. */
static bool add_lines_of(ttci_greedy *g, int side, const int32_t *point)
{
    size_t bonds = g->cross.ev->dims - 1, block = 0; /* SIZE_MAX once off the nested sets */
    uint32_t rest = TTCI_NO_TAIL;
    for (size_t i = 0; i < bonds; i++) {
        size_t k = side == TTCI_LEFT ? i : bonds - 1 - i;
        ttci_bond *b = &g->bonds[k];
        ttci_tail tail = {rest, point[k + (size_t)side]};
        size_t *line = &g->rooks[k].samples[g->rooks[k].kept - 1].line[side];
        *line = block + (size_t)tail.value;
        g->rooks[k].known[side] = block != SIZE_MAX;
        if (block == SIZE_MAX && !add_loose_line(g, k, side, tail, line))
            return false;
        if (!ttci_tails_store(&g->tails, tail, &rest))
            return ttci_out_of_memory(g->cross.ev);
        block = SIZE_MAX;
        for (size_t t = 0; t < b->rank; t++)
            block = b->pivots[t].line[side] == *line ? b->pivots[t].children[side] : block;
    }
    return true;
}

/* The point becomes a sample at every bond, on lines of its own where the sets lack them. It is a
 * pivot only where its residual says so, since elsewhere it would make the cross singular. */
bool ttci_greedy_add_point(ttci_cross *c, const int32_t *point)
{
    ttci_greedy *g = (ttci_greedy *)c;
    size_t bonds = c->ev->dims - 1;
    double score;
    ttci_request(c->ev, point, &score);
    if (!ttci_flush(c->ev))
        return false;
    for (ttci_rook *rook = g->rooks; rook < g->rooks + bonds; rook++) {
        if (!ttci_reserve(&rook->samples, &rook->sample_capacity, rook->kept + 1,
                          sizeof *rook->samples))
            return ttci_out_of_memory(c->ev);
        rook->samples[rook->kept++].score = score;
    }
    for (int side = 0; side < 2; side++) {
        if (!add_lines_of(g, side, point) || !ttci_flush(c->ev))
            return false;
        for (size_t k = 0; k < bonds; k++) {
            ttci_bond *b = &g->bonds[k];
            for (size_t t = 0; t < b->rank && !g->rooks[k].known[side]; t++)
                ttci_bond_extend(b, side, t, &b->sides[side].scores[t], 1);
        }
    }
    return true;
}

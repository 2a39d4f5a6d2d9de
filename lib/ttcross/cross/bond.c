/* The incremental elimination at one bond. */
#include "cross/bond.h"

#include <string.h>

static double *move_rows(ttci_pool *pool, const double *old, const ttci_bond *from, int s,
                         size_t rows, size_t stride)
{
    const ttci_side *side = &from->sides[s];
    double *moved = ttci_take(pool, ttci_product(rows, stride), sizeof *moved);
    for (size_t t = 0; moved && t < from->rank; t++)
        memcpy(moved + t * stride, old + t * side->factors.stride, side->count * sizeof *moved);
    return moved;
}

static void *move_items(ttci_pool *pool, const void *old, size_t count, size_t room, size_t size)
{
    void *moved = ttci_take(pool, room, size);
    return moved && count ? memcpy(moved, old, count * size) : moved;
}

bool ttci_bond_reserve(ttci_bond *b, int side, size_t extra)
{
    if (b->rank < b->rank_capacity && b->sides[side].count + extra <= b->sides[side].factors.stride)
        return true;
    /* Ranks and lines grow together, so all the arrays move at once. */
    ttci_bond grown = *b;
    grown.pool = (ttci_pool){0};
    grown.rank_capacity = 2 * b->rank + 2;
    size_t rows = grown.rank_capacity;
    grown.pivots = move_items(&grown.pool, b->pivots, b->rank, rows, sizeof *b->pivots);
    grown.ratios = ttci_take(&grown.pool, rows, sizeof *b->ratios);
    for (int s = 0; s < 2; s++) {
        const ttci_side *old = &b->sides[s];
        ttci_side *next = &grown.sides[s];
        size_t room = ttci_max(old->factors.stride, 2 * (old->count + (s == side ? extra : 0)));
        next->lines = move_items(&grown.pool, old->lines, old->count, room, sizeof *old->lines);
        next->scores = move_items(&grown.pool, old->scores, old->count, room, sizeof *old->scores);
        next->factors.stride = room;
        next->factors.mantissas = move_rows(&grown.pool, old->factors.mantissas, b, s, rows, room);
        if (b->tau > 0)
            next->factors.exponents =
                move_rows(&grown.pool, old->factors.exponents, b, s, rows, room);
    }
    if (grown.pool.failed) {
        ttci_pool_free(&grown.pool);
        return false;
    }
    ttci_pool_free(&b->pool);
    *b = grown;
    return true;
}

size_t ttci_bond_add_lines(ttci_bond *b, int side, ttci_tail first, size_t count)
{
    ttci_side *s = &b->sides[side];
    for (size_t i = 0; i < count; i++)
        s->lines[s->count++] = (ttci_tail){first.rest, first.value + (int32_t)i};
    return s->count - count;
}

ttci_weight ttci_bond_pivot_value(const ttci_bond *b, size_t t)
{
    return ttci_weight_at(b->sides[TTCI_LEFT].factors, t, b->pivots[t].line[TTCI_LEFT]);
}

/* out = the scores, less the first `terms` crosses, at lines first .. first + count - 1 of a side
 * and line `through` of the other. */
static void eliminate(ttci_bond *b, int side, size_t through, size_t terms, size_t first,
                      size_t count, const double *scores, ttci_weights out)
{
    for (size_t t = 0; t < terms; t++)
        b->ratios[t] = ttci_weight_ratio(ttci_weight_at(b->sides[1 - side].factors, t, through),
                                         ttci_bond_pivot_value(b, t));
    ttci_weights_set(out, scores, count, b->tau);
    ttci_weights_subtract(out, count, ttci_weights_from(b->sides[side].factors, 0, first),
                          b->ratios, terms, b->tau);
}

void ttci_bond_extend(ttci_bond *b, int side, size_t t, const double *scores, size_t count)
{
    size_t first = b->sides[side].count - count;
    eliminate(b, side, b->pivots[t].line[1 - side], t, first, count, scores,
              ttci_weights_from(b->sides[side].factors, t, first));
}

ttci_weight ttci_bond_residual_at(ttci_bond *b, const ttci_sample *sample)
{
    ttci_weight residual = {0, 0};
    ttci_weights out = {&residual.mantissa, b->tau > 0 ? &residual.exponent : NULL, 1};
    for (size_t t = 0; t < b->rank; t++)
        if (b->pivots[t].line[0] == sample->line[0] || b->pivots[t].line[1] == sample->line[1])
            return residual;
    eliminate(b, TTCI_LEFT, sample->line[TTCI_RIGHT], b->rank, sample->line[TTCI_LEFT], 1,
              &sample->score, out);
    return residual;
}

ttci_weights ttci_bond_residual_along(ttci_bond *b, int side, size_t through)
{
    ttci_side *s = &b->sides[side];
    ttci_weights residual = ttci_weights_from(s->factors, b->rank, 0);
    eliminate(b, side, through, b->rank, 0, s->count, s->scores, residual);
    for (size_t t = 0; t < b->rank; t++)
        residual.mantissas[b->pivots[t].line[side]] = 0; /* exactly, so no line is taken twice */
    return residual;
}

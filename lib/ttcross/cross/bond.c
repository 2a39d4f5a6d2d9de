/* Gaussian elimination on the matrix of one bond, which grows by pivots, rows and columns. */
#include "cross/bond.h"

#include <string.h>

/* A new array with room for `capacity` items, which starts with `count` old ones. */
static void *copy_array(ttci_pool *pool, const void *old, size_t count, size_t capacity,
                        size_t size)
{
    void *copy = ttci_take(pool, capacity, size);
    if (copy && count > 0)
        memcpy(copy, old, count * size);
    return copy;
}

/* A new array [rank_capacity][stride] with the mantissas or exponents of a side's factors. */
static double *copy_factors(ttci_bond *grown, const ttci_lines *old, const double *values,
                            size_t stride)
{
    double *copy =
        ttci_take(&grown->pool, ttci_product(grown->rank_capacity, stride), sizeof *copy);
    if (!copy)
        return NULL;
    for (size_t t = 0; t < grown->rank; t++)
        memcpy(copy + t * stride, values + t * old->factors.stride, old->count * sizeof *copy);
    return copy;
}

/* A copy of a side's lines in the pool of `grown`, with room for twice as many as are needed. */
static ttci_lines copy_lines(ttci_bond *grown, const ttci_lines *old, size_t extra)
{
    ttci_pool *pool = &grown->pool;
    size_t capacity = ttci_max(old->factors.stride, 2 * (old->count + extra));
    ttci_lines copy = {.count = old->count, .factors.stride = capacity};
    copy.indices = copy_array(pool, old->indices, old->count, capacity, sizeof *old->indices);
    copy.scores = copy_array(pool, old->scores, old->count, capacity, sizeof *old->scores);
    copy.factors.mantissas = copy_factors(grown, old, old->factors.mantissas, capacity);
    if (grown->tau > 0)
        copy.factors.exponents = copy_factors(grown, old, old->factors.exponents, capacity);
    return copy;
}

bool ttci_bond_reserve(ttci_bond *bond, ttci_side side, size_t extra)
{
    const ttci_lines *lines = &bond->sides[side];
    if (bond->rank < bond->rank_capacity && lines->count + extra <= lines->factors.stride)
        return true;

    /* Ranks and lines grow together, so all the arrays move to a new pool at once. */
    size_t capacity = 2 * (bond->rank + 1);
    ttci_bond grown = {.tau = bond->tau, .rank = bond->rank, .rank_capacity = capacity};
    grown.pivots = copy_array(&grown.pool, bond->pivots, bond->rank, capacity, sizeof(ttci_pivot));
    grown.multipliers = ttci_take(&grown.pool, capacity, sizeof *grown.multipliers);
    for (ttci_side each = TTCI_LEFT; each <= TTCI_RIGHT; each++)
        grown.sides[each] = copy_lines(&grown, &bond->sides[each], each == side ? extra : 0);
    if (grown.pool.failed) {
        ttci_pool_free(&grown.pool);
        return false;
    }
    ttci_pool_free(&bond->pool);
    *bond = grown;
    return true;
}

size_t ttci_bond_add_lines(ttci_bond *bond, ttci_side side, ttci_multi_index first, size_t count)
{
    ttci_lines *lines = &bond->sides[side];
    size_t position = lines->count;
    for (size_t i = 0; i < count; i++)
        lines->indices[position + i] =
            (ttci_multi_index){.rest = first.rest, .value = first.value + (int32_t)i};
    lines->count += count;
    return position;
}

ttci_weight ttci_bond_pivot_value(const ttci_bond *bond, size_t t)
{
    return ttci_weight_at(bond->sides[TTCI_LEFT].factors, t, bond->pivots[t].line[TTCI_LEFT]);
}

/* A part of one column or row of A: the entries at lines first .. first + count - 1 of a side, and
 * at line `through` of the opposite side. */
typedef struct {
    ttci_side side;
    size_t through, first, count;
    const double *scores; /* [count] */
} segment;

/* Sets `out` to the residual on a segment after the first `pivots` pivots. */
static void eliminate(ttci_bond *bond, const segment *part, size_t pivots, ttci_weights out)
{
    ttci_weights opposite = bond->sides[ttci_opposite(part->side)].factors;
    for (size_t t = 0; t < pivots; t++)
        bond->multipliers[t] = ttci_weight_divide(ttci_weight_at(opposite, t, part->through),
                                                  ttci_bond_pivot_value(bond, t));
    ttci_weights factors = ttci_weights_from(bond->sides[part->side].factors, 0, part->first);
    ttci_weights_set(out, part->scores, part->count, bond->tau);
    ttci_weights_subtract(out, part->count, factors, bond->multipliers, pivots, bond->tau);
}

void ttci_bond_extend_factor(ttci_bond *bond, ttci_side side, size_t t, const double *scores,
                             size_t count)
{
    const ttci_lines *lines = &bond->sides[side];
    segment newest = {
        .side = side,
        .through = bond->pivots[t].line[ttci_opposite(side)],
        .first = lines->count - count,
        .count = count,
        .scores = scores,
    };
    eliminate(bond, &newest, t, ttci_weights_from(lines->factors, t, newest.first));
}

ttci_weight ttci_bond_residual_at(ttci_bond *bond, const ttci_sample *sample)
{
    size_t row = sample->line[TTCI_LEFT], column = sample->line[TTCI_RIGHT];
    ttci_weight residual = {.mantissa = 0};
    if (ttci_bond_pivot_on(bond, TTCI_LEFT, row) || ttci_bond_pivot_on(bond, TTCI_RIGHT, column))
        return residual; /* the interpolant is exact on the lines of its pivots */
    segment entry = {
        .side = TTCI_LEFT,
        .through = column,
        .first = row,
        .count = 1,
        .scores = &sample->score,
    };
    ttci_weights out = {
        .mantissas = &residual.mantissa,
        .exponents = bond->tau > 0 ? &residual.exponent : NULL,
        .stride = 1,
    };
    eliminate(bond, &entry, bond->rank, out);
    return residual;
}

ttci_weights ttci_bond_residual_along(ttci_bond *bond, ttci_side side, size_t through)
{
    const ttci_lines *lines = &bond->sides[side];
    segment all = {
        .side = side, .through = through, .count = lines->count, .scores = lines->scores};
    ttci_weights residual = ttci_weights_from(lines->factors, bond->rank, 0);
    eliminate(bond, &all, bond->rank, residual);

    /* Rounding error left on the line of a pivot could make that line a pivot's again. */
    for (size_t t = 0; t < bond->rank; t++)
        residual.mantissas[bond->pivots[t].line[side]] = 0;
    return residual;
}

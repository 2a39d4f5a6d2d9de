/* The tensor train that a greedy cross stands for.
 *
 * Core k is A(I_{k-1} i_k, J_k) inverse(A(I_k, J_k)). The left factors are triangular at the
 * pivots' rows, so back substitution gives it. The last core is A(I_{d-1}, i_d) itself.
 */
#include "base/error.h"
#include "cross/greedy.h"

#include <math.h>

/* Row t receives column t of the core, over all the bond's left lines. */
static void substitute(ttci_bond *b, bool last, ttci_weights solved)
{
    const ttci_side *side = &b->sides[TTCI_LEFT];
    const ttci_weight one = {1, 0};
    for (size_t t = b->rank; t-- > 0;) {
        ttci_weight pivot = last ? one : ttci_bond_pivot_value(b, t);
        ttci_weights row = ttci_weights_from(solved, t, 0);
        for (size_t i = 0; i < side->count; i++) {
            ttci_ratio entry = ttci_weight_ratio(ttci_weight_at(side->factors, t, i), pivot);
            row.mantissas[i] = entry.mantissa;
            if (row.exponents)
                row.exponents[i] = entry.exponent;
        }
        for (size_t s = t + 1; s < b->rank; s++)
            b->ratios[s] = ttci_weight_ratio(
                ttci_weight_at(side->factors, t, b->pivots[s].line[TTCI_LEFT]), pivot);
        ttci_weights_subtract(row, side->count, ttci_weights_from(solved, t + 1, 0),
                              b->ratios + t + 1, b->rank - t - 1, b->tau);
    }
}

static ttci_weight core_entry(const ttci_greedy *g, size_t k, ttci_weights solved, size_t row,
                              size_t t)
{
    size_t n = (size_t)g->cross.ev->sizes[k];
    return ttci_weight_at(solved, t,
                          row % n + (k ? g->bonds[k - 1].pivots[row / n].children[0] : 0));
}

/* Tempered entries span more than a double can. So each column is divided by its largest, and the
 * next core's rows take that factor: `scales` holds them, in the units of f, and `before` the last.
 */
static void write_tempered(const ttci_greedy *g, size_t k, ttci_weights solved, ttci_matrix core,
                           const double *before, double *scales)
{
    size_t n = (size_t)g->cross.ev->sizes[k];
    double tau = g->cross.tau;
    for (size_t t = 0; t < core.columns; t++) {
        scales[t] = -INFINITY;
        for (size_t row = 0; row < core.rows; row++) {
            ttci_weight w = core_entry(g, k, solved, row, t);
            double *level = ttci_entry(core, row, t);
            *level = (k ? before[row / n] : 0) + w.exponent + tau * log(fabs(w.mantissa));
            scales[t] = fmax(scales[t], *level);
        }
        for (size_t row = 0; row < core.rows; row++) {
            double *entry = ttci_entry(core, row, t),
                   sign = core_entry(g, k, solved, row, t).mantissa;
            *entry = *entry > -INFINITY ? copysign(exp((*entry - scales[t]) / tau), sign) : 0;
        }
    }
}

ttc_status ttci_greedy_export(ttci_cross *c, ttc_tt **out, double *shift)
{
    ttci_greedy *g = (ttci_greedy *)c;
    size_t dims = c->ev->dims, rank = 0, entries = 0;
    *out = NULL;
    if (!g->bonds || g->bonds[0].rank == 0)
        return TTC_OK;
    for (size_t k = 0; k < dims; k++) {
        rank = ttci_max(rank, g->bonds[k].rank);
        entries = ttci_max(entries, g->bonds[k].rank * g->bonds[k].sides[TTCI_LEFT].count);
    }
    ttci_pool pool = {0};
    ttci_weights solved = {ttci_take(&pool, entries, sizeof(double)),
                           c->tau > 0 ? ttci_take(&pool, entries, sizeof(double)) : NULL, 0};
    double *scales = ttci_take(&pool, 2 * rank, sizeof *scales);
    ttc_tt *tt = scales ? ttci_tt_create(dims, c->ev->sizes) : NULL;
    size_t k = 0;
    for (; tt && k < dims && ttci_tt_new_core(tt, k, k ? tt->ranks[k] : 1, g->bonds[k].rank); k++) {
        ttci_matrix core = ttci_core_tall(tt, k);
        solved.stride = g->bonds[k].sides[TTCI_LEFT].count;
        substitute(&g->bonds[k], k + 1 == dims, solved);
        if (c->tau > 0)
            write_tempered(g, k, solved, core, scales + (1 - k % 2) * rank, scales + k % 2 * rank);
        for (size_t row = 0; c->tau == 0 && row < core.rows; row++)
            for (size_t t = 0; t < core.columns; t++)
                *ttci_entry(core, row, t) = core_entry(g, k, solved, row, t).mantissa;
        *shift = scales[k % 2 * rank];
    }
    ttci_pool_free(&pool);
    if (k == dims)
        *out = tt;
    else
        ttci_tt_destroy(tt);
    return k == dims ? TTC_OK : ttci_no_memory();
}

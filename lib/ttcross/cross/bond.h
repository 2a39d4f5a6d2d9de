/* The matrix cross interpolation at one bond of the greedy cross. It evaluates nothing itself.
 *
 * The matrix A of bond k is the paper's subtensor L(I_{<=k-1} g_k; g_{k+1} I_{>k+1}). Its rows and
 * columns are both called *lines*: the left side has the rows, and the right side the columns. It
 * gains lines whenever a neighbouring bond takes a pivot.
 *
 * The interpolant is kept as the factors of a Gaussian elimination. If R_t is the residual of A
 * after t pivots, and pivot t is at row i and column j, then factor t is R_t(:, j) on the left and
 * R_t(i, :) on the right, and
 *
 *     R_{t+1} = R_t - R_t(:, j) R_t(i, :) / R_t(i, j).
 */
#ifndef TTCI_BOND_H
#define TTCI_BOND_H

#include "cross/multi_index.h"
#include "cross/weights.h"

/* The lines on one side. Each array has room for factors.stride of them. */
typedef struct {
    size_t count;
    ttci_multi_index *indices; /* [count] */
    double *scores;            /* [count]: the scores last requested along this side */
    ttci_weights factors;      /* [rank + 1][count]; the last row is room for a residual */
} ttci_lines;

typedef struct {
    size_t line[2]; /* by side: its row and its column */

    /* The pivot's row, extended by each value of the next variable, gives consecutive rows of bond
     * k + 1. Its column likewise gives columns of bond k - 1. This is the first of them, by side.
     */
    size_t first_child[2];
} ttci_pivot;

/* One entry of A. */
typedef struct {
    size_t line[2];
    double score;
} ttci_sample;

/* Start from zeros and a temperature. */
typedef struct {
    double tau;
    ttci_lines sides[2];
    ttci_pivot *pivots;           /* [rank]: the paper's I_{<=k} and I_{>k} */
    ttci_multiplier *multipliers; /* [rank], scratch */
    size_t rank, rank_capacity;
    ttci_pool pool; /* holds all the arrays */
} ttci_bond;

/* Makes room for one more pivot, and for `extra` more lines on a side. Any array may move. False if
 * memory ran out. */
bool ttci_bond_reserve(ttci_bond *bond, ttci_side side, size_t extra);

/* Appends `count` lines, for which there must be room, and returns the position of the first. That
 * one has the multi-index `first`, and each of the others has the next value of the variable beside
 * the bond. ttci_bond_extend_factor() must then be called for t = 0 .. rank - 1, in that order. */
size_t ttci_bond_add_lines(ttci_bond *bond, ttci_side side, ttci_multi_index first, size_t count);

/* Computes factor t on the newest `count` lines of a side, from the scores at which they cross the
 * line of pivot t on the opposite side. */
void ttci_bond_extend_factor(ttci_bond *bond, ttci_side side, size_t t, const double *scores,
                             size_t count);

/* The pivot that lies on a line, or NULL. No line has two. */
static inline const ttci_pivot *ttci_bond_pivot_on(const ttci_bond *bond, ttci_side side,
                                                   size_t line)
{
    for (size_t t = 0; t < bond->rank; t++)
        if (bond->pivots[t].line[side] == line)
            return &bond->pivots[t];
    return NULL;
}

/* R_t(i, j), the residual at pivot t when it was taken. */
ttci_weight ttci_bond_pivot_value(const ttci_bond *bond, size_t t);

/* The residual at one entry, after all the pivots. */
ttci_weight ttci_bond_residual_at(ttci_bond *bond, const ttci_sample *sample);

/* The residual at every line of a side, where it crosses line `through` of the opposite side. The
 * side's scores must be those entries'. The result is stored as row `rank` of the side's factors,
 * so it is already in place if the next pivot lies on `through`. */
ttci_weights ttci_bond_residual_along(ttci_bond *bond, ttci_side side, size_t through);

#endif

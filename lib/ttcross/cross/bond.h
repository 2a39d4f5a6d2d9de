/* One bond of the greedy cross: its supercore A(I_{k-1} i_k; i_{k+1} J_{k+1}), held as the factors
 * of a cross approximation that grows by pivots, rows and columns.
 *
 * Rows and columns are both called lines: the left side has the rows, and the right the columns.
 * Factor t of a side is the residual along its lines, through pivot t, before that pivot was taken:
 * A is approximated by the sum over t of left[t] right[t]^T / pivot[t].
 */
#ifndef TTCI_BOND_H
#define TTCI_BOND_H

#include "cross/tails.h"
#include "cross/weights.h"

typedef struct {
    ttci_tail *lines;
    double *scores;       /* [count]: the entries of A last requested along this side */
    ttci_weights factors; /* [rank + 1][count]; the last row is room for a residual */
    size_t count;
} ttci_side;

typedef struct {
    size_t line[2];
    size_t children[2]; /* where the lines that extend line[s] start, at the next bond from s */
} ttci_pivot;

/* An entry of A away from the cross. */
typedef struct {
    size_t line[2];
    double score;
} ttci_sample;

typedef struct {
    double tau;
    ttci_side sides[2];
    ttci_pivot *pivots;
    ttci_ratio *ratios; /* scratch */
    size_t rank, rank_capacity;
    ttci_pool pool; /* holds all of the above */
} ttci_bond;

/* Makes room for one more pivot, and for `extra` more lines on a side. False if memory ran out. */
bool ttci_bond_reserve(ttci_bond *b, int side, size_t extra);

/* Appends `count` lines, for which there is room, that take `first` and the values after it. A at
 * new line i and the other side's pivot t must then be given, for each t in turn. */
size_t ttci_bond_add_lines(ttci_bond *b, int side, ttci_tail first, size_t count);
void ttci_bond_extend(ttci_bond *b, int side, size_t t, const double *scores, size_t count);

ttci_weight ttci_bond_pivot_value(const ttci_bond *b, size_t t);
ttci_weight ttci_bond_residual_at(ttci_bond *b, const ttci_sample *sample);

/* Turns a side's scores, taken through line `through` of the other side, into the residual there.
 * It lands where the next pivot's factor belongs. */
ttci_weights ttci_bond_residual_along(ttci_bond *b, int side, size_t through);

#endif

/* The inner loops of the filter's observations and of the adjoint, in a version for each level of
 * processor. */
#ifndef TTMI_LOOPS_H
#define TTMI_LOOPS_H

#include "solvers/exact/kernel.h"

/* A factor for each state of a box: that of its lane times that of its tile. */
typedef struct {
    size_t lanes, tiles;
    double *by_lane, *by_tile;
} ttmi_factors;

/* One way out of a tile. State x moves to x + offset, with the chance
 * rows[by_lane][lane] + by_tile * rows[mask][lane]. The row `exists` is 1 in the lanes that have
 * such a move, even if its chance is 0, and 0 in the others. */
typedef struct {
    double by_tile;
    int32_t offset;
    uint8_t by_lane, mask, exists;
    uint8_t axis; /* the one that moves */
} ttmi_outflow;

/* The transpose of the jump matrix on a box, without the sink. Its vectors need the margins of the
 * general product. */
typedef struct {
    size_t lanes, tiles;
    double *diagonal; /* [states], with margins */
    ttmi_lane_rows rows;
    ttmi_outflow *outflows;
    uint32_t *first_outflow; /* [tiles + 1]: where each tile's outflows start */

    /* Whether the tiles are full and every move flips one bit of the state, as under sis. Each axis
     * then has one outflow from each tile, and that of a low axis serves both ways. */
    bool flips;
} ttmi_transpose;

/* The most pairs of vectors that `correlate` takes. */
enum { TTMI_PAIRS = 8 };

typedef struct {
    double (*sum)(const double *values, size_t count);
    double (*dot)(const double *a, const double *b, size_t count);

    /* Whether any value lies strictly between two others. */
    bool (*has_between)(const double *values, size_t count, double low, double high);

    /* The sum of the values times their factors. */
    double (*weighed_sum)(const ttmi_factors *factors, const double *values);

    /* Multiplies each value by its factor, and by `scale`. */
    void (*weigh)(const ttmi_factors *factors, double scale, double *values);

    /* out = matrix * in. */
    void (*multiply)(const ttmi_transpose *matrix, const double *in, double *out);

    /* For each of the pairs, adds terms[j][x] * duals[j][x] to stays[x], and for each move from x
     * to y adds terms[j][x] * duals[j][y] to moves[its axis][x]. */
    void (*correlate)(const ttmi_transpose *matrix, double *const *terms, double *const *duals,
                      size_t pairs, double *stays, double *const *moves);
} ttmi_loops;

/* The last two exist on x86-64 only, and not every processor can run them. */
extern const ttmi_loops ttmi_loops_portable, ttmi_loops_avx2, ttmi_loops_avx512;

#endif

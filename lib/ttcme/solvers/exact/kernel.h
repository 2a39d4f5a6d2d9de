/* The inner loops of the exact solver, in a version for each level of processor.
 *
 * A distribution over the 2^N states is cut into tiles of 64: the states that differ only in the
 * six low nodes. A tile fills a few vector registers, and the other, high, nodes number the tiles.
 */
#ifndef TTMI_KERNEL_H
#define TTMI_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TTMI_LOW = 6, TTMI_TILE = 1 << TTMI_LOW, TTMI_EXACT_MAX_NODES = 24 };

/* The matrix of one jump of the uniformised chain: I + A / rate, for the generator A. */
typedef struct {
    size_t bits, tiles; /* the nodes, padded to six; 2^(bits - 6) */
    double *stay;       /* [tiles][64]: the diagonal */
    double *tables;     /* [][64]: the chance of entering each state of a tile by one node's flip */
    uint16_t *rows;     /* [tiles][bits]: the table for each node */
    uint32_t near_low;  /* the nodes with a low neighbour; other high nodes have constant tables */
} ttmi_jump;

/* A tile to compute, and the tiles to compute it from; the others count as zero. Bit 0 stands for
 * the tile itself, and bit 1 + n for the tile across high node n. */
typedef struct {
    uint32_t tile, sources;
} ttmi_visit;

typedef struct {
    const char *name;

    /* Computes some tiles of (jump + shift I) * in. Returns its multiply-adds / 64. */
    size_t (*multiply)(const ttmi_jump *jump, double shift, const double *in, double *out,
                       const ttmi_visit *visits, size_t count);

    /* sum += weight * term, over whole tiles. */
    void (*add)(double *sum, double weight, const double *term, size_t tiles);
} ttmi_kernel;

/* The kernels that this processor can run, portable first and best last; NULL past the end. */
const ttmi_kernel *ttmi_kernel_at(size_t level);
const ttmi_kernel *ttmi_best_kernel(void);

#endif

/* The inner loops of the exact solver, in a version for each level of processor.
 *
 * There are two products: one for plain SIS, in double or single precision, and a general one for
 * any model on a box of states.
 *
 * For plain SIS, a state of the network is a number, with bit n set if node n is infected. A
 * distribution over the 2^N states is cut into tiles of 64: the states that differ only in the six
 * low nodes. A tile fills a few vector registers. The other nodes are the high ones, and their bits
 * number the tiles. A tile has eight rows, in each of which only the three lowest nodes differ.
 */
#ifndef TTMI_KERNEL_H
#define TTMI_KERNEL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TTMI_LOW_NODES = 6, TTMI_TILE = 1 << TTMI_LOW_NODES };
enum { TTMI_ROW_NODES = 3, TTMI_ROW = 1 << TTMI_ROW_NODES, TTMI_ROWS = TTMI_TILE / TTMI_ROW };

static inline unsigned ttmi_row_of(uint32_t state) { return state / TTMI_ROW % TTMI_ROWS; }

/* Table 0 of a jump matrix has the chance of a recovery in every entry. */
enum { TTMI_RECOVERY_TABLE = 0 };

/* The matrix of one jump of the uniformised chain: I + A / rate, for the generator A. */
typedef struct {
    size_t bits;      /* the nodes, padded to at least six */
    size_t tiles;     /* 2^(bits - 6) */
    double *diagonal; /* [tiles][64]: the chance of staying in each state */
    size_t table_count;
    double *tables;     /* [][64]: the chance of entering each state of a tile by one node's flip */
    uint16_t *table_of; /* [tiles][bits]: the table for each node */

    /* A bit for each node with a low neighbour. The tables of other high nodes are constant. */
    uint32_t has_low_neighbour;

    /* Whether the tables of the three lowest nodes are the same in every row, as they are if those
     * nodes have no link to the next three. A product then has a quarter less to load. */
    bool rows_alike;
} ttmi_jump_matrix;

/* A tile that a series from one state needs, in its terms from `first_term` to `end_term` - 1.
 *
 * Each term flips at most one more node. So `first_term` is the number of high nodes in which the
 * tile differs from the start, and that term reaches only the start's row. Of the last term, only
 * some rows are needed, and the others may be left stale. */
typedef struct {
    uint32_t tile;
    uint8_t first_term, end_term;
    uint8_t last_rows; /* as bits */
} ttmi_visit;

/* One product of a series: out = (jump + shift I) * in + carry * out, on the visited tiles. Tiles
 * that the series has not reached are not read. */
typedef struct {
    double shift, carry; /* a carry is only for whole tiles */
    uint32_t start, term;
    const ttmi_visit *visits;
    size_t visit_count;
} ttmi_product;

/* The tables and the diagonal of a jump matrix, rounded to single precision. */
typedef struct {
    float *diagonal, *tables;
} ttmi_rounded_matrix;

/* The general product cuts the states into tiles too, of up to TTMI_MAX_LANES. It works on whole
 * blocks of lanes, and so runs past the end of a tile. The vectors that it reads and writes need a
 * margin at each end, and what is there must be finite. */
enum {
    TTMI_MAX_LOW_AXES = 7,
    TTMI_MAX_LANES = 1 << TTMI_MAX_LOW_AXES,
    TTMI_BLOCK = 16,
    TTMI_MARGIN = TTMI_MAX_LANES + TTMI_BLOCK
};

/* Numbered rows with an entry for each lane of a tile, and 0 past the last lane. The shared rows
 * come first, and then those of each axis in turn; see rows.h. */
typedef struct {
    double *entries;
    size_t length; /* the lanes, rounded up to whole blocks */
    size_t per_axis;
} ttmi_lane_rows;

enum { TTMI_ZEROS_ROW, TTMI_ONES_ROW, TTMI_SHARED_ROWS };

static inline double *ttmi_lane_row(const ttmi_lane_rows *rows, size_t number)
{
    return rows->entries + number * rows->length;
}

/* One way into a tile. State x is entered from state x - offset, with the chance
 * rows[by_lane][lane] + by_tile * rows[mask][lane], which is 0 where there is no such move. */
typedef struct {
    double by_tile;
    int32_t offset;
    uint8_t by_lane, mask;
} ttmi_inflow;

/* The jump matrix on a box. One more state follows those of the box: the sink, which collects the
 * mass that leaves it. */
typedef struct {
    size_t lanes, tiles; /* their product is the number of states in the box */
    double *diagonal;    /* [states], with margins: the chance of staying in each state */
    double *lost;        /* [states]: the chance of jumping to the sink */
    bool leaks;          /* if not, `lost` is all 0 */
    ttmi_lane_rows rows;
    ttmi_inflow *inflows;
    uint32_t *first_inflow; /* [tiles + 1]: where each tile's inflows start */
} ttmi_general_matrix;

typedef struct {
    const char *name;

    /* Returns about its multiply-adds / 64. */
    size_t (*multiply)(const ttmi_jump_matrix *jump, const ttmi_product *product, const double *in,
                       double *out);

    /* The same in single precision and without a carry, for a term by which the series has reached
     * every tile. Visits that have ended are skipped. */
    size_t (*multiply_rounded)(const ttmi_jump_matrix *jump, const ttmi_rounded_matrix *rounded,
                               const ttmi_product *product, const float *in, float *out);

    /* out = scale * in, for whole tiles. */
    void (*round_tiles)(float *out, double scale, const double *in, size_t tiles);

    /* Computes out = matrix * in. Returns about its multiply-adds / 64. */
    size_t (*multiply_general)(const ttmi_general_matrix *matrix, const double *in, double *out);

    /* sum += weight * term. */
    void (*add)(double *sum, double weight, const double *term, size_t count);
} ttmi_kernel;

/* The last two exist on x86-64 only, and not every processor can run them. */
extern const ttmi_kernel ttmi_kernel_portable, ttmi_kernel_avx2, ttmi_kernel_avx512;

#endif

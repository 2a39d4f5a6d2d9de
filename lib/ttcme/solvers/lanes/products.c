/* The inner loops. They are compiled for each shape of tile, so that every loop over a tile is
 * unrolled, and its sums stay in registers. A node's last digit leads to its first; where the table
 * is not cyclic, that rate is 0. */
#include "solvers/lanes/products.h"

#define INLINED __attribute__((always_inline)) static inline

/* With a sanitizer's checks in them, the unrolled loops take minutes to compile. */
#ifdef TTMI_SANITIZED
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 9")
#endif

enum { MAX_TILE = 9 };

/* radix^node, for up to the most low nodes. It folds to a constant. */
INLINED size_t stride_of(size_t radix, size_t node)
{
    return (node > 0 ? radix : 1) * (node > 1 ? radix : 1) * (node > 2 ? radix : 1);
}

/* The digit of a low node in a state of a tile. It folds to a constant too. */
INLINED size_t digit_of(size_t state, size_t radix, size_t node)
{
    return state / (node > 0 ? radix : 1) / (node > 1 ? radix : 1) % radix;
}

/* The state that a node's move comes from, and the one that it leads to. */

INLINED size_t state_before(size_t state, size_t digit, size_t stride, size_t radix)
{
    return digit > 0 ? state - stride : state + (radix - 1) * stride;
}

INLINED size_t state_after(size_t state, size_t digit, size_t stride, size_t radix)
{
    return digit + 1 < radix ? state + stride : state - (radix - 1) * stride;
}

/* Writes one tile of term M. */
INLINED void forward_tile(const ttmi_lane_chain *chain, size_t radix, size_t low_nodes, size_t tile,
                          const vector *term, vector *sums)
{
    const size_t size = stride_of(radix, low_nodes), first = tile * size;
    const vector *tile_force = chain->tables.tile_force + tile * chain->nodes;
    const vector *own = term + first;
    UNROLLED
    for (size_t i = 0; i < size; i++)
        sums[i] = chain->diagonal[first + i] * own[i];
    UNROLLED
    for (size_t node = 0; node < low_nodes; node++) {
        const vector *low_force = chain->tables.low_force + node * size;
        const vector *onward = chain->tables.onward + node * TTMI_STATES;
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            size_t stride = stride_of(radix, node), digit = digit_of(i, radix, node);
            vector rate =
                digit == 1 ? low_force[i] + tile_force[node] : onward[(digit + radix - 1) % radix];
            sums[i] += rate * own[state_before(i, digit, stride, radix)];
        }
    }
    uint32_t digits = chain->digits[tile];
    for (size_t node = low_nodes, stride = size; node < chain->nodes; node++, stride *= radix) {
        size_t digit = ttmi_next_digit(&digits, radix);
        const vector *from = term + state_before(first, digit, stride, radix);
        if (digit == 1) {
            const vector *low_force = chain->tables.low_force + node * size;
            UNROLLED
            for (size_t i = 0; i < size; i++)
                sums[i] += (low_force[i] + tile_force[node]) * from[i];
        } else {
            vector rate = chain->tables.onward[node * TTMI_STATES + (digit ? digit : radix) - 1];
            UNROLLED
            for (size_t i = 0; i < size; i++)
                sums[i] += rate * from[i];
        }
    }
}

INLINED void forward(const ttmi_lane_chain *chain, size_t radix, size_t low_nodes, vector factor,
                     const vector *term, vector *next, vector *sum)
{
    const size_t size = stride_of(radix, low_nodes);
    for (size_t tile = 0; tile < chain->tiles; tile++) {
        vector sums[MAX_TILE];
        forward_tile(chain, radix, low_nodes, tile, term, sums);
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vector value = factor * sums[i];
            next[tile * size + i] = value;
            sum[tile * size + i] += value;
        }
    }
}

/* One tile of a backward product. A move from x to y adds rate * (later[y] - later[x]) to the sum
 * of x, and mass[x] * (later[y] - later[x]) to the derivative by its rate. */
typedef struct {
    vector later[MAX_TILE], masses[MAX_TILE], sums[MAX_TILE];
} backward_tile;

INLINED void add_low_moves(const ttmi_lane_chain *chain, size_t radix, size_t size, size_t tile,
                           size_t node, backward_tile *own)
{
    const ttmi_lane_tables *rates = &chain->tables, *by = &chain->by_tables;
    vector tile_force = rates->tile_force[tile * chain->nodes + node];
    vector by_digit[TTMI_STATES] = {0};
    UNROLLED
    for (size_t i = 0; i < size; i++) {
        size_t stride = stride_of(radix, node), digit = digit_of(i, radix, node);
        vector change = own->later[state_after(i, digit, stride, radix)] - own->later[i];
        by_digit[digit] += own->masses[i] * change;
        if (digit == 0) {
            own->sums[i] += (rates->low_force[node * size + i] + tile_force) * change;
            by->low_force[node * size + i] += own->masses[i] * change;
        } else {
            own->sums[i] += rates->onward[node * TTMI_STATES + digit] * change;
        }
    }
    by->tile_force[tile * chain->nodes + node] += by_digit[0];
    UNROLLED
    for (size_t digit = 1; digit < radix; digit++)
        by->onward[node * TTMI_STATES + digit] += by_digit[digit];
}

INLINED void add_high_moves(const ttmi_lane_chain *chain, size_t size, size_t tile, size_t node,
                            size_t digit, const vector *to, backward_tile *own)
{
    const ttmi_lane_tables *rates = &chain->tables, *by = &chain->by_tables;
    vector by_rate = {0};
    if (digit == 0) {
        const vector *low_force = rates->low_force + node * size;
        vector *by_low_force = by->low_force + node * size;
        vector tile_force = rates->tile_force[tile * chain->nodes + node];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vector change = to[i] - own->later[i];
            own->sums[i] += (low_force[i] + tile_force) * change;
            by_low_force[i] += own->masses[i] * change;
            by_rate += own->masses[i] * change;
        }
        by->tile_force[tile * chain->nodes + node] += by_rate;
    } else {
        vector rate = rates->onward[node * TTMI_STATES + digit];
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            vector change = to[i] - own->later[i];
            own->sums[i] += rate * change;
            by_rate += own->masses[i] * change;
        }
        by->onward[node * TTMI_STATES + digit] += by_rate;
    }
}

INLINED void backward(const ttmi_lane_chain *chain, size_t radix, size_t low_nodes, vector factor,
                      const vector *term, const vector *later, const vector *seed, vector *earlier)
{
    const size_t size = stride_of(radix, low_nodes);
    for (size_t tile = 0; tile < chain->tiles; tile++) {
        backward_tile own;
        UNROLLED
        for (size_t i = 0; i < size; i++) {
            own.later[i] = later[tile * size + i];
            own.masses[i] = factor * term[tile * size + i];
            own.sums[i] = chain->uniform_rate * own.later[i];
        }
        UNROLLED
        for (size_t node = 0; node < low_nodes; node++)
            add_low_moves(chain, radix, size, tile, node, &own);
        uint32_t digits = chain->digits[tile];
        for (size_t node = low_nodes, stride = size; node < chain->nodes; node++, stride *= radix) {
            size_t digit = ttmi_next_digit(&digits, radix);
            const vector *to = later + state_after(tile * size, digit, stride, radix);
            add_high_moves(chain, size, tile, node, digit, to, &own);
        }
        UNROLLED
        for (size_t i = 0; i < size; i++)
            earlier[tile * size + i] = seed[tile * size + i] + factor * own.sums[i];
    }
}

#define DEFINE_PRODUCTS(radix, low_nodes)                                                          \
    static void forward_##radix##_##low_nodes(const ttmi_lane_chain *chain, vector factor,         \
                                              const vector *term, vector *next, vector *sum)       \
    {                                                                                              \
        forward(chain, radix, low_nodes, factor, term, next, sum);                                 \
    }                                                                                              \
    static void backward_##radix##_##low_nodes(const ttmi_lane_chain *chain, vector factor,        \
                                               const vector *term, const vector *later,            \
                                               const vector *seed, vector *earlier)                \
    {                                                                                              \
        backward(chain, radix, low_nodes, factor, term, later, seed, earlier);                     \
    }

DEFINE_PRODUCTS(2, 1)
DEFINE_PRODUCTS(2, 2)
DEFINE_PRODUCTS(2, 3)
DEFINE_PRODUCTS(3, 1)
DEFINE_PRODUCTS(3, 2)
DEFINE_PRODUCTS(4, 1)

const ttmi_lane_products *ttmi_lane_products_for(const ttmi_lane_chain *chain)
{
    static const ttmi_lane_products by_shape[TTMI_STATES + 1][TTMI_STATES] = {
        [2][1] = {forward_2_1, backward_2_1}, [2][2] = {forward_2_2, backward_2_2},
        [2][3] = {forward_2_3, backward_2_3}, [3][1] = {forward_3_1, backward_3_1},
        [3][2] = {forward_3_2, backward_3_2}, [4][1] = {forward_4_1, backward_4_1}};
    return &by_shape[chain->radix][chain->low_nodes];
}

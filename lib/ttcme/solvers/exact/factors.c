/* Multiplying out the factors of the low axes by lane, and those of the high axes by tile. */
#include "solvers/exact/factors.h"

#include "solvers/exact/tiles.h"

void ttmi_factors_init(ttmi_factors *factors, size_t most_states, ttci_pool *pool)
{
    factors->by_lane = ttci_take(pool, ttci_min(most_states, TTMI_MAX_LANES), sizeof(double));
    factors->by_tile = ttci_take(pool, ttmi_most_tiles(most_states), sizeof(double));
}

/* Extends `count` products over one more axis. Returns its least positive factor. */
static double extend_products(double *products, size_t count, const double *by_digit, size_t radix)
{
    double least = 1;
    for (size_t digit = radix; digit-- > 0;) {
        double factor = by_digit[digit];
        for (size_t i = 0; i < count; i++)
            products[digit * count + i] = products[i] * factor;
        if (factor > 0 && factor < least)
            least = factor;
    }
    return least;
}

double ttmi_fill_factors(ttmi_factors *factors, const ttmi_box *box,
                         const ttmi_cell_factors *by_cell, const int8_t *snapshot)
{
    ttmi_tiling tiling = ttmi_tiling_of(box);
    factors->lanes = tiling.lanes;
    factors->tiles = tiling.tiles;
    factors->by_lane[0] = factors->by_tile[0] = 1;
    double least = 1;
    for (size_t a = 0; a < box->axis_count; a++) {
        const ttmi_axis *axis = &box->axes[a];
        const double *by_digit = ttmi_factors_of_cell(by_cell, snapshot[axis->node]) + axis->low;
        if (a < tiling.low_axes)
            least *= extend_products(factors->by_lane, axis->stride, by_digit, axis->radix);
        else
            least *= extend_products(factors->by_tile, axis->stride / tiling.lanes, by_digit,
                                     axis->radix);
    }
    return least;
}

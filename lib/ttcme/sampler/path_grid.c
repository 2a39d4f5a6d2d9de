/* Laying a grid over a path, and indexing it by time. */
#include "sampler/path_grid.h"

#include <stdlib.h>

enum { BUCKETS_PER_POINT = 2, BUCKETS_AT_ONCE = 12 };

/* The ziggurat of Marsaglia and Tsang (2000) covers exp(-x) with layers of equal area. The lowest
 * includes the tail. */
#define TAIL_START 7.69711747013104972
#define LAYER_AREA 3.949659822581572e-3

void ttmi_path_grid_open(ttmi_path_grid *grid)
{
    *grid = (ttmi_path_grid){.layer_widths = {LAYER_AREA * exp(TAIL_START), TAIL_START}};
    double *widths = grid->layer_widths;
    for (size_t layer = 1; layer + 1 < TTMI_ZIGGURAT_LAYERS; layer++)
        widths[layer + 1] = -log(LAYER_AREA / widths[layer] + exp(-widths[layer]));
    for (size_t layer = 0; layer <= TTMI_ZIGGURAT_LAYERS; layer++)
        grid->layer_heights[layer] = exp(-widths[layer]);
}

void ttmi_path_grid_close(ttmi_path_grid *grid)
{
    free(grid->times);
    free(grid->points);
    free(grid->buckets);
}

static inline double exponential(const ttmi_path_grid *grid, ttci_random *random)
{
    const double *widths = grid->layer_widths;
    for (;;) {
        uint64_t bits = ttci_bits(random);
        size_t layer = bits % TTMI_ZIGGURAT_LAYERS;
        double x = (double)(bits >> 11) * 0x1p-53 * widths[layer];
        if (__builtin_expect(x < widths[layer + 1], true))
            return x;
        if (layer == 0)
            return TAIL_START - log(1 - ttci_uniform(random));
        double low = grid->layer_heights[layer], high = grid->layer_heights[layer + 1];
        if (low + ttci_uniform(random) * (high - low) < exp(-x))
            return x;
    }
}

/* Makes room for one more point than `count`, and for the infinite time after it. */
static inline bool make_room(ttmi_path_grid *grid, size_t count)
{
    if (__builtin_expect(count + 2 <= grid->point_capacity, true))
        return true;
    return ttci_reserve(&grid->points, &grid->point_capacity, count + 2, sizeof *grid->points) &&
           ttci_reserve(&grid->times, &grid->time_capacity, grid->point_capacity,
                        sizeof *grid->times);
}

/* Each point fills the buckets after its own, a fixed number at once so that there are rarely any
 * left. The next point overwrites those that were too many. */
static bool index_by_time(ttmi_path_grid *grid, double end)
{
    size_t count = BUCKETS_PER_POINT * grid->count;
    if (!ttci_reserve(&grid->buckets, &grid->bucket_capacity, count + 2 + BUCKETS_AT_ONCE,
                      sizeof *grid->buckets))
        return false;
    grid->times[grid->count] = INFINITY;
    grid->buckets_per_time = end > grid->times[0] ? (double)count / (end - grid->times[0]) : 0;
    const ttmi_path_grid *restrict laid = grid;
    uint32_t *restrict buckets = grid->buckets;
    size_t first = 0, point = 0;
    for (; point + 1 < laid->count; point++) {
        size_t last = ttmi_bucket_of(laid, laid->times[point + 1]);
        for (size_t i = 0; i < BUCKETS_AT_ONCE; i++)
            buckets[first + i] = (uint32_t)point;
        for (size_t bucket = first + BUCKETS_AT_ONCE; bucket <= last; bucket++)
            buckets[bucket] = (uint32_t)point;
        first = last + 1;
    }
    for (; first <= count; first++)
        buckets[first] = (uint32_t)point;
    return true;
}

/* A stretch of time in which the Poisson process has one rate. */
typedef struct {
    double end, rate, spacing;
} stretch;

/* The stretch that starts at `time`. It takes from `windows` those that it passes. */
static inline stretch next_stretch(ttmi_windows *windows, double time, stretch plain)
{
    for (; windows->count; windows->list++, windows->count--) {
        ttmi_window window = *windows->list;
        double length = window.end - window.start;
        if (window.end <= time || length * plain.rate >= windows->points)
            continue;
        if (window.start > time)
            return (stretch){window.start, plain.rate, plain.spacing};
        return (stretch){window.end, windows->points / length, length * (1 / windows->points)};
    }
    return plain;
}

bool ttmi_lay_grid(ttmi_path_grid *grid, const ttmi_path *path, double end, double rate,
                   ttmi_windows windows, ttci_random *random)
{
    const stretch plain = {.end = INFINITY, .rate = rate, .spacing = 1 / rate};
    ttci_random own = *random; /* a copy can stay in a register */
    stretch now = next_stretch(&windows, path->spells[0].start, plain);
    double wait = exponential(grid, &own); /* in units of the spacing */
    size_t count = 0;
    for (size_t i = 0; i < path->count; i++) {
        const ttmi_spell *spell = &path->spells[i];
        double time = spell->start, spell_end = i + 1 < path->count ? spell[1].start : end;
        ttmi_point point = {.spacing = now.spacing,
                            .profile = spell->profile,
                            .state = spell->state,
                            .kind = spell->starts_with_move ? TTMI_POINT_MOVE : TTMI_POINT_EPOCH};
        if (!make_room(grid, count))
            return false;
        grid->times[count] = time;
        grid->points[count++] = point;
        point.kind = TTMI_POINT_CANDIDATE;
        double latest = time;
        for (;;) {
            double stop = now.end < spell_end ? now.end : spell_end;
            double expected = (stop - time) * now.rate;
            point.spacing = now.spacing;
            while (wait < expected) {
                if (!make_room(grid, count))
                    return false;
                double candidate = time + wait * now.spacing;
                if (__builtin_expect(candidate > latest && candidate < stop, true)) { /* rounding */
                    grid->times[count] = latest = candidate;
                    grid->points[count++] = point;
                }
                wait += exponential(grid, &own);
            }
            wait -= expected;
            if (now.end >= spell_end)
                break;
            time = stop;
            now = next_stretch(&windows, time, plain);
        }
    }
    *random = own;
    grid->count = count;
    return index_by_time(grid, end);
}

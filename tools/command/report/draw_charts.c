/* The data as a heat map, and the search's progress, as SVG. */
#include "report/draw_charts.h"

#include "base/platform/clock.h"
#include "report/axis.h"
#include "report/svg.h"

#include <float.h>
#include <math.h>
#include <time.h>

enum {
    WIDTH = 900,
    LEFT = 100,
    PLOT = WIDTH - LEFT - 10,
    MAX_BINS = 395,
    SHADES = 4,
    MISSING = SHADES + 1
};

static void put_time(FILE *file, const outcome *o, double time)
{
    char text[32];
    struct tm parts;
    time_t seconds = ttcme_data_has_dates(o->data) ? (time_t)floor(86400 * time) : 0;
    if (ttcme_data_has_dates(o->data) && ttci_split_time(seconds, &parts) &&
        strftime(text, sizeof text, "%Y-%m-%d", &parts))
        fputs(text, file);
    else
        fprintf(file, "%.6g", time);
}

/* From 0 to SHADES by the share of a bin's observations that are positive; MISSING if it has none.
 */
static int shade_of(const int8_t *states, size_t nodes, size_t first, size_t end)
{
    double seen = 0, infected = 0;
    for (size_t i = first; i < end; i++) {
        int8_t cell = states[i * nodes];
        seen += cell != TTCME_MISSING && cell != TTCME_AWAY;
        infected += cell == TTCME_INFECTED || cell == TTCME_POSITIVE;
    }
    return seen > 0 ? (int)lround(SHADES * infected / seen) : MISSING;
}

/* One path holds all the runs of bins that have a shade. Its unit is a bin by a node. */
static void draw_shade(FILE *file, const int8_t *states, size_t nodes, size_t length, size_t bins,
                       int shade)
{
    fprintf(file, "<path class=\"shade%d\" d=\"", shade);
    for (size_t n = 0; n < nodes && n < MOST_RASTER_ROWS; n++)
        for (size_t bin = 0, run = 0; bin <= bins; bin++) {
            if (bin < bins && shade_of(states + n, nodes, bin * length / bins,
                                       (bin + 1) * length / bins) == shade) {
                run++;
            } else if (run > 0) {
                fprintf(file, "M%zu %zuh-%zuv1h%zu", bin, n, run, run);
                run = 0;
            }
        }
    fputs("\"/>\n", file);
}

void draw_series(FILE *file, const outcome *o, size_t group, size_t series)
{
    size_t nodes = ttcme_data_group_size(o->data, group),
           first = ttcme_data_group_first(o->data, group);
    size_t length = ttcme_data_series_length(o->data, group, series);
    size_t bins = length < MAX_BINS ? length : MAX_BINS, ticks = length < 5 ? length : 5;
    size_t rows = nodes < MOST_RASTER_ROWS ? nodes : MOST_RASTER_ROWS;
    double row = 14, height = row * (double)rows;
    fprintf(file,
            "<svg role=\"img\" aria-label=\"The snapshots\" width=\"%d\" viewBox=\"0 0 %d %.0f\">\n"
            "<g shape-rendering=\"crispEdges\" transform=\"translate(%d 6) scale(%g %g)\">"
            "<path class=\"shade0\" d=\"M0 0h%zuv%zuH0\"/>\n",
            WIDTH, WIDTH, height + 28, LEFT, PLOT / (double)bins, row, bins, rows);
    for (int shade = 1; shade <= MISSING; shade++)
        draw_shade(file, ttcme_data_series_states(o->data, group, series), nodes, length, bins,
                   shade);
    fputs("</g>\n", file);
    for (size_t n = 0; n < rows; n++) {
        fprintf(file, "<text text-anchor=\"end\" x=\"%d\" y=\"%.1f\">", LEFT - 6,
                row * ((double)n + 0.5) + 10);
        put_label(file, ttcme_data_node_name(o->data, first + n));
        fputs("</text>", file);
    }
    for (size_t tick = 0; tick < ticks; tick++) {
        size_t i = ticks > 1 ? tick * (length - 1) / (ticks - 1) : 0;
        fprintf(file, "<text text-anchor=\"%s\" x=\"%.1f\" y=\"%.1f\">",
                tick + 1 == ticks ? "end" : "middle",
                LEFT + PLOT * ((double)i + 0.5) / (double)length, height + 22);
        put_time(file, o, ttcme_data_series_times(o->data, group, series)[i]);
        fputs("</text>", file);
    }
    fputs("</svg>\n", file);
}

void draw_history(FILE *file, const outcome *o)
{
    enum { TOP = 12, BOTTOM = 150, HEIGHT = BOTTOM + 42, RIGHT = WIDTH - 30 };
    const progress_log *log = &o->progress;
    axis tried = {.scale = COUNT_SCALE,
                  .high = fmax((double)ttcme_result_evaluations(o->result), 1),
                  .from = LEFT,
                  .to = RIGHT};
    axis best = {
        .scale = LINEAR_SCALE, .low = DBL_MAX, .high = -DBL_MAX, .from = BOTTOM - TOP, .to = TOP};
    for (size_t i = 0; i < log->history_count; i++) {
        if (isfinite(log->history[i].value)) {
            best.low = fmin(best.low, log->history[i].value);
            best.high = fmax(best.high, log->history[i].value);
        }
    }
    fprintf(file, "<svg role=\"img\" aria-label=\"The search\" width=\"%d\" viewBox=\"0 0 %d %d\">",
            WIDTH, WIDTH, HEIGHT);
    draw_y_axis(file, &best, LEFT, RIGHT, NULL);
    draw_x_axis(file, &tried, BOTTOM, BOTTOM, "Networks evaluated");
    fputs("<path fill=\"none\" stroke=\"" ACCENT "\" stroke-width=\"2\" d=\"", file);
    for (size_t i = 0; i < log->history_count; i++)
        fprintf(file, "%c%.1f%c%.1f", i ? 'H' : 'M',
                axis_position(&tried, log->history[i].evaluations), i ? 'V' : ' ',
                axis_position(&best, log->history[i].value));
    fprintf(file, "H%d\"/></svg>\n", RIGHT);
}

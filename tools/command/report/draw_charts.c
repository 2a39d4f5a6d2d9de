/* The data as a heat map, and the search's progress, as SVG. */
#include "report/draw_charts.h"

#include "report/axis.h"
#include "report/svg.h"
#include "summary/study.h"

#include <float.h>
#include <math.h>

enum { LEFT = 100, PLOT_WIDTH = FIGURE_WIDTH - LEFT - 10, ROW_HEIGHT = 14 };
enum { MOST_COLUMNS = PLOT_WIDTH / 2, MOST_TIME_LABELS = 5 };

/* A bin's shade is the share of its observations that are positive, from 0 to DARKEST. */
enum { DARKEST = 4, UNOBSERVED = DARKEST + 1 };

static void put_time(FILE *file, const ttcme_data *data, double time)
{
    char text[LABEL_SIZE];
    struct tm parts;
    if (ttcme_data_has_dates(data) && split_day(time, &parts) &&
        strftime(text, sizeof text, "%Y-%m-%d", &parts))
        fputs(text, file);
    else
        fprintf(file, "%.6g", time);
}

static int shade_of(const int8_t *states, size_t nodes, size_t first, size_t end)
{
    double seen = 0, infected = 0;
    for (size_t i = first; i < end; i++) {
        seen += is_observed(states[i * nodes]);
        infected += shows_infection(states[i * nodes]);
    }
    return seen > 0 ? (int)lround(DARKEST * infected / seen) : UNOBSERVED;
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

static void draw_time_labels(FILE *file, const ttcme_data *data, const double *times, size_t length,
                             double y)
{
    size_t count = length < MOST_TIME_LABELS ? length : MOST_TIME_LABELS;
    for (size_t label = 0; label < count; label++) {
        size_t i = count > 1 ? label * (length - 1) / (count - 1) : 0;
        fprintf(file, "<text text-anchor=\"%s\" x=\"%.1f\" y=\"%.1f\">",
                label + 1 == count ? "end" : "middle",
                LEFT + PLOT_WIDTH * ((double)i + 0.5) / (double)length, y);
        put_time(file, data, times[i]);
        fputs("</text>", file);
    }
}

void draw_series(FILE *file, const outcome *run, size_t group, size_t series)
{
    const ttcme_data *data = run->data;
    size_t first = ttcme_data_group_first(data, group), nodes = ttcme_data_group_size(data, group);
    size_t length = ttcme_data_series_length(data, group, series);
    size_t bins = length < MOST_COLUMNS ? length : MOST_COLUMNS;
    size_t rows = nodes < MOST_RASTER_ROWS ? nodes : MOST_RASTER_ROWS;
    double height = ROW_HEIGHT * (double)rows;
    fprintf(file,
            "<svg role=\"img\" aria-label=\"The snapshots\" width=\"%d\" viewBox=\"0 0 %d %.0f\">\n"
            "<g shape-rendering=\"crispEdges\" transform=\"translate(%d 6) scale(%g %d)\">"
            "<path class=\"shade0\" d=\"M0 0h%zuv%zuH0\"/>\n",
            FIGURE_WIDTH, FIGURE_WIDTH, height + 28, LEFT, PLOT_WIDTH / (double)bins, ROW_HEIGHT,
            bins, rows);
    for (int shade = 1; shade <= UNOBSERVED; shade++)
        draw_shade(file, ttcme_data_series_states(data, group, series), nodes, length, bins, shade);
    fputs("</g>\n", file);
    for (size_t n = 0; n < rows; n++) {
        fprintf(file, "<text text-anchor=\"end\" x=\"%d\" y=\"%.1f\">", LEFT - 6,
                ROW_HEIGHT * ((double)n + 0.5) + 10);
        put_label(file, ttcme_data_node_name(data, first + n));
        fputs("</text>", file);
    }
    draw_time_labels(file, data, ttcme_data_series_times(data, group, series), length, height + 22);
    fputs("</svg>\n", file);
}

void draw_history(FILE *file, const outcome *run)
{
    enum { TOP = 12, BOTTOM = 150, HEIGHT = BOTTOM + 42, RIGHT = FIGURE_WIDTH - 30 };
    const progress_log *log = &run->progress;
    axis tried = {.scale = COUNT_SCALE,
                  .high = fmax((double)ttcme_result_evaluations(run->result), 1),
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
            FIGURE_WIDTH, FIGURE_WIDTH, HEIGHT);
    draw_y_axis(file, &best, LEFT, RIGHT, NULL);
    draw_x_axis(file, &tried, BOTTOM, BOTTOM, "Networks evaluated");
    fputs("<path fill=\"none\" stroke=\"" ACCENT "\" stroke-width=\"2\" d=\"", file);
    for (size_t i = 0; i < log->history_count; i++)
        fprintf(file, "%c%.1f%c%.1f", i ? 'H' : 'M',
                axis_position(&tried, log->history[i].evaluations), i ? 'V' : ' ',
                axis_position(&best, log->history[i].value));
    fprintf(file, "H%d\"/></svg>\n", RIGHT);
}

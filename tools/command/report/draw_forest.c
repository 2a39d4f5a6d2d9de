/* A forest plot on a log scale, drawn a row at a time so that it can be a column of a table. */
#include "report/draw_forest.h"

#include "report/svg.h"

#include <math.h>

/* Positions are percentages of the width, so that a narrow screen does not shrink the labels. */
enum { LEFT = 7, RIGHT = 93 };

/* An interval whose ends are in a greater ratio is not allowed to squeeze the others. */
#define WIDEST_INTERVAL 1e4

/* The axis reaches this factor past its rows, and further where an arrow needs the room. */
#define MARGIN 1.15
#define ARROW_ROOM 10.0

/* A vague ratio moves the axis no further than this factor from 1, and nothing takes it near the
 * limits of a double. */
#define FURTHEST_VAGUE_RATIO 100.0
#define FURTHEST 1e100

forest begin_forest(bool of_ratios)
{
    forest plot = {.of_ratios = of_ratios,
                   .line = {.scale = LOG_SCALE, .low = INFINITY, .from = LEFT, .to = RIGHT}};
    return plot;
}

bool is_forest_empty(const forest *plot) { return plot->line.high == 0; }

static bool is_on_log_scale(double value) { return value > 1 / FURTHEST && value < FURTHEST; }

static void reach(forest *plot, double value)
{
    if (!is_on_log_scale(value))
        return;
    plot->line.low = fmin(plot->line.low, value / MARGIN);
    plot->line.high = fmax(plot->line.high, value * MARGIN);
}

void add_to_forest(forest *plot, const quantity *q)
{
    if (isnan(q->low) && !q->given)
        return;
    if (plot->of_ratios)
        reach(plot, 1);
    if (q->given) {
        reach(plot, q->value);
    } else if (q->low > 0 && q->high < WIDEST_INTERVAL * q->low) {
        reach(plot, q->low);
        reach(plot, q->high);
    } else if (plot->of_ratios) {
        reach(plot, fmax(fmin(q->low, 1), 1 / FURTHEST_VAGUE_RATIO));
        reach(plot, fmin(fmax(q->high, 1), FURTHEST_VAGUE_RATIO));
    } else if (is_on_log_scale(q->low) && is_on_log_scale(q->high)) {
        reach(plot, q->value / ARROW_ROOM);
        reach(plot, q->value * ARROW_ROOM);
    } else {
        reach(plot, q->low);
        reach(plot, q->low * ARROW_ROOM);
        reach(plot, q->high);
        reach(plot, q->high / ARROW_ROOM);
    }
}

/* Within a decade the ticks are evenly spread. Past that, some come in close pairs. */
static tick_list ticks_of(const forest *plot)
{
    enum { EVEN_SPACING = 18, UNEVEN_SPACING = 24 };
    bool is_narrow = plot->line.high < 10 * plot->line.low;
    return find_ticks(&plot->line, is_narrow ? EVEN_SPACING : UNEVEN_SPACING);
}

static void draw_upright(FILE *file, const forest *plot, double value, const char *colour)
{
    double x = axis_position(&plot->line, value);
    fprintf(file, "<line x1=\"%.1f%%\" x2=\"%.1f%%\" y2=\"100%%\" stroke=\"%s\"/>", x, x, colour);
}

/* `direction` is 1 for one that points right, and -1 for left. */
static void draw_arrow(FILE *file, double x, int direction)
{
    fprintf(file,
            "<svg class=\"arrow\" x=\"%.1f%%\" y=\"50%%\" overflow=\"visible\">"
            "<path fill=\"" ACCENT "\" d=\"M0-5v10l%d-5z\"/></svg>",
            x, 9 * direction);
}

static void draw_interval(FILE *file, const axis *line, const quantity *q)
{
    double left = axis_position(line, q->low), right = axis_position(line, q->high);
    fprintf(file,
            "<line x1=\"%.1f%%\" x2=\"%.1f%%\" y1=\"50%%\" y2=\"50%%\" stroke=\"" ACCENT
            "\" stroke-width=\"2.5\"/>",
            left, right);
    if (q->low < line->low)
        draw_arrow(file, left, -1);
    if (q->high > line->high)
        draw_arrow(file, right, 1);
}

void draw_forest_row(FILE *file, const forest *plot, const quantity *q)
{
    const axis *line = &plot->line;
    tick_list ticks = ticks_of(plot);
    fputs("<svg aria-hidden=\"true\" width=\"100%\" height=\"100%\">", file);
    for (size_t i = 0; i < ticks.count; i++)
        draw_upright(file, plot, ticks.values[i], RULE);
    if (plot->of_ratios)
        draw_upright(file, plot, 1, INK);
    if (!isnan(q->low))
        draw_interval(file, line, q);

    /* Where the data set no bound at all, the value is arbitrary. */
    bool has_value = q->given || q->low > 0 || isfinite(q->high);
    if (has_value && q->value >= line->low && q->value <= line->high)
        fprintf(file,
                "<circle cx=\"%.1f%%\" cy=\"50%%\" r=\"4\" fill=\"%s\" stroke=\"" ACCENT
                "\" stroke-width=\"2\"/>",
                axis_position(line, q->value), q->given ? "#fff" : ACCENT);
    fputs("</svg>", file);
}

void draw_forest_scale(FILE *file, const forest *plot)
{
    tick_list ticks = ticks_of(plot);
    fputs("<svg aria-hidden=\"true\" width=\"100%\" height=\"20\" font-size=\"12\" "
          "text-anchor=\"middle\" fill=\"" MUTED "\">",
          file);
    for (size_t i = 0; i < ticks.count; i++)
        fprintf(file, "<text x=\"%.1f%%\" y=\"15\">%s</text>",
                axis_position(&plot->line, ticks.values[i]), ticks.labels[i]);
    fputs("</svg>", file);
}

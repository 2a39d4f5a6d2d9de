/* Histograms that sum up a network which is too large to take in link by link. */
#include "report/draw_link_counts.h"

#include "front/links.h"
#include "report/axis.h"
#include "report/svg.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_BARS = 40, PROBABILITY_BARS = 20, LEAST_BARS = 5 };
enum { TOP = 14, BOTTOM = 170, HEIGHT = BOTTOM + 42, LEFT = 70, PLOT_WIDTH = 360 };

typedef struct {
    axis_scale scale;
    double low, bar_width;
    size_t bars, pale_bars; /* the pale ones come first */
    double counts[MOST_BARS];
    const char *x_title, *y_title;
} histogram;

static void draw_histogram(FILE *file, const histogram *chart, double left)
{
    axis x = {.scale = chart->scale,
              .low = chart->low,
              .high = chart->low + chart->bar_width * (double)chart->bars,
              .from = left,
              .to = left + PLOT_WIDTH};
    axis y = {.scale = COUNT_SCALE, .high = 1, .from = BOTTOM, .to = TOP};
    for (size_t i = 0; i < chart->bars; i++)
        y.high = fmax(y.high, chart->counts[i]);
    draw_y_axis(file, &y, x.from, x.to, chart->y_title);
    double width = PLOT_WIDTH / (double)chart->bars;
    for (size_t i = 0; i < chart->bars; i++) {
        if (chart->counts[i] == 0)
            continue;
        double height = fmax(BOTTOM - axis_position(&y, chart->counts[i]), 1.5);
        fprintf(file,
                "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\">"
                "<title>%s: %.0f</title></rect>\n",
                left + width * (double)i + 1, BOTTOM - height, width - 2, height,
                i < chart->pale_bars ? PALE_ACCENT : ACCENT, chart->y_title, chart->counts[i]);
    }
    draw_x_axis(file, &x, BOTTOM, BOTTOM, chart->x_title);
}

/* Draws how many of `counts` have each value. */
static void draw_counts(FILE *file, const size_t *counts, size_t length, histogram *chart,
                        double left)
{
    size_t most = LEAST_BARS - 1;
    for (size_t i = 0; i < length; i++)
        most = counts[i] > most ? counts[i] : most;
    size_t step = most / MOST_BARS + 1;
    chart->scale = COUNT_SCALE;
    chart->low = -0.5;
    chart->bar_width = (double)step;
    chart->bars = most / step + 1;
    for (size_t i = 0; i < length; i++)
        chart->counts[counts[i] / step]++;
    draw_histogram(file, chart, left);
}

/* A bar holds its upper end, as a grade does. It returns the number of pairs that are drawn. */
static size_t draw_probabilities(FILE *file, const link_view *all)
{
    histogram chart = {.scale = LINEAR_SCALE,
                       .bar_width = 1.0 / PROBABILITY_BARS,
                       .bars = PROBABILITY_BARS,
                       .pale_bars = PROBABILITY_BARS * 3 / 4,
                       .x_title = "Probability of a link",
                       .y_title = "Pairs"};
    size_t drawn = 0;
    for (const shown_link *link = all->links; link < all->links + all->count; link++) {
        if (link->probability < (float)SHOWN_PROBABILITY)
            continue;
        double bar = ceil(PROBABILITY_BARS * (double)link->probability) - 1;
        chart.counts[(size_t)fmin(bar, PROBABILITY_BARS - 1)]++;
        drawn++;
    }
    draw_histogram(file, &chart, FIGURE_WIDTH / 2.0 + LEFT);
    return drawn;
}

bool draw_link_counts(FILE *file, const link_view *all, bool by_group)
{
    const ttcme_data *data = all->run->data;
    bool graded = has_probabilities(all->run);
    size_t length = by_group ? ttcme_data_group_count(data) : all->nodes, links = 0;
    size_t *counts = calloc(length, sizeof *counts);
    if (!counts)
        return false;
    for (const shown_link *link = all->links; link < all->links + all->count; link++) {
        if (link->probability <= 0.5F)
            continue;
        links++;
        if (by_group) {
            counts[ttcme_data_node_group(data, link->ends[0])]++;
        } else {
            counts[link->ends[0]]++;
            counts[link->ends[1]]++;
        }
    }

    begin_figure(file, "Counts of links", HEIGHT);
    histogram chart = {.x_title = by_group ? "Links in a group" : "Links of a node",
                       .y_title = by_group ? "Groups" : "Nodes"};
    draw_counts(file, counts, length, &chart, graded ? LEFT : (FIGURE_WIDTH - PLOT_WIDTH) / 2.0);
    free(counts);
    size_t drawn = graded ? draw_probabilities(file, all) : 0;

    begin_caption(file);
    fprintf(file, "%s %zu %s by their number of links%s: %zu in all, of %zu pairs.",
            graded ? "Left: the" : "The", length, by_group ? "groups" : "nodes",
            graded ? " that are more likely than not" : "", links, count_pairs(data));
    if (graded)
        fputs(" Right: the pairs by the probability of a link. Data that settle the network leave "
              "few pairs in the middle.",
              file);
    if (graded && drawn < count_pairs(data))
        fprintf(file, " Pairs below %g are left out (%zu).", SHOWN_PROBABILITY,
                count_pairs(data) - drawn);
    end_figure(file);
    return true;
}

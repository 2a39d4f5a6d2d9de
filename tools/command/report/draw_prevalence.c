/* The report's figure of the observed prevalence, against what the fitted model simulates. */
#include "report/draw_prevalence.h"

#include "report/axis.h"
#include "report/prevalence.h"
#include "report/svg.h"
#include "summary/study.h"

#include <math.h>

enum { LEFT = 66, RIGHT = FIGURE_WIDTH - 30, TOP = 36, BOTTOM = 290, HEIGHT = BOTTOM + 42 };

/* Shapes around the origin. A point outside the band differs in shape as well as in colour. */
#define INSIDE_MARK "<circle r=\"3.2\" fill=\"" INK "\"/>"
#define OUTSIDE_MARK "<path d=\"M0-5.5 5.5 0 0 5.5-5.5 0Z\" fill=\"" ORANGE "\"/>"
#define START_MARK "<circle r=\"3.2\" fill=\"#fff\" stroke=\"" INK "\"/>"

typedef struct {
    FILE *file;
    const prevalence *points;
    axis time, share;
} chart;

static bool is_outside(const prevalence *points, const time_bin *bin)
{
    return points->replicates > 0 && (bin->positive < bin->low || bin->positive > bin->high);
}

static chart make_chart(FILE *file, const outcome *run, const prevalence *points)
{
    const double headroom = 1.08, least_top = 0.01, time_margin = 0.012;
    double top = least_top;
    for (const time_bin *bin = points->bins; bin < points->bins + points->count; bin++)
        top = fmax(top, headroom * fmax(bin->positive, bin->high) / bin->seen);
    double start = points->bins[0].time, end = points->bins[points->count - 1].time;
    double margin = time_margin * (end - start);
    return (chart){
        .file = file,
        .points = points,
        .time = {.scale = ttcme_data_has_dates(run->data) ? DATE_SCALE : LINEAR_SCALE,
                 .low = start - margin,
                 .high = end + margin,
                 .from = LEFT,
                 .to = RIGHT},
        .share = {.scale = PERCENT_SCALE, .high = fmin(top, 1), .from = BOTTOM, .to = TOP},
    };
}

/* Writes the coordinates of a count of positive cells in a bin. */
static void put_position(const chart *plot, const time_bin *bin, double count)
{
    fprintf(plot->file, "%.1f,%.1f ", axis_position(&plot->time, bin->time),
            axis_position(&plot->share, count / bin->seen));
}

static void draw_time_axis(const chart *plot, const ttcme_data *data)
{
    char title[32] = "Time";
    time_unit unit = time_unit_of(data);
    if (unit.is_known)
        snprintf(title, sizeof title, "Time (%s)", unit.many);
    draw_x_axis(plot->file, &plot->time, BOTTOM, BOTTOM,
                ttcme_data_has_dates(data) ? "Date" : title);
}

static void draw_band(const chart *plot)
{
    const time_bin *bins = plot->points->bins;
    size_t count = plot->points->count;
    fputs("<polygon fill=\"" ACCENT "\" fill-opacity=\".2\" points=\"", plot->file);
    for (size_t i = 0; i < count; i++)
        put_position(plot, &bins[i], bins[i].high);
    for (size_t i = count; i-- > 0;)
        put_position(plot, &bins[i], bins[i].low);
    fputs("\"/>\n<polyline fill=\"none\" stroke=\"" ACCENT "\" stroke-width=\"2\" points=\"",
          plot->file);
    for (size_t i = 0; i < count; i++)
        put_position(plot, &bins[i], bins[i].median);
    fputs("\"/>\n", plot->file);
}

static void draw_points(const chart *plot)
{
    FILE *file = plot->file;
    const prevalence *points = plot->points;
    const time_bin *end = points->bins + points->count;
    fputs("<polyline fill=\"none\" stroke=\"" INK "\" stroke-opacity=\".3\" points=\"", file);
    for (const time_bin *bin = points->bins; bin < end; bin++)
        put_position(plot, bin, bin->positive);
    fputs("\"/>\n", file);
    for (const time_bin *bin = points->bins; bin < end; bin++) {
        fputs("<g transform=\"translate(", file);
        put_position(plot, bin, bin->positive);
        fprintf(file, ")\"><title>%.0f positive of %.0f", bin->positive, bin->seen);
        const char *mark = is_outside(points, bin) ? OUTSIDE_MARK : INSIDE_MARK;
        if (points->replicates > 0 && bin->is_predicted)
            fprintf(file, "; simulated %.0f (%.0f to %.0f)", bin->median, bin->low, bin->high);
        else if (points->replicates > 0)
            mark = START_MARK;
        fprintf(file, "</title>%s</g>\n", mark);
    }
}

static void put_reading(FILE *file, const outcome *run, const prevalence *points, size_t predicted,
                        size_t outside)
{
    fprintf(file,
            " The band holds 95%% of %zu simulations of the same study, each from the first "
            "snapshot onwards, with %s. <strong>%zu of %zu points %s outside the band.</strong> If "
            "the model is right, about 1 in 20 do on average, often side by side. Many more "
            "suggest that it misses something, such as a season.",
            points->replicates,
            run->request->command != SAMPLE ? "the fitted rates"
            : seeks_links(run->request)     ? "rates and links drawn from the posterior"
                                            : "rates drawn from the posterior",
            outside, predicted, outside == 1 ? "falls" : "fall");
    if (points->first_in_doubt && !run->request->first.given && run->request->command != SAMPLE)
        fputs(" Like the fit, the simulations take all first states as equally likely before they "
              "are tested; if the band starts too high, try <code>--first</code>.",
              file);
}

bool draw_prevalence(FILE *file, const outcome *run)
{
    prevalence points;
    if (!find_prevalence(run, &points))
        return false;
    if (points.count == 0) {
        fputs("<p>Nothing was observed, so there is no prevalence to draw.</p>\n", file);
        return true;
    }
    size_t predicted = 0, outside = 0;
    bool pools_times = false;
    for (const time_bin *bin = points.bins; bin < points.bins + points.count; bin++) {
        predicted += bin->is_predicted;
        outside += is_outside(&points, bin);
        pools_times |= bin->end > bin->start;
    }

    chart plot = make_chart(file, run, &points);
    begin_figure(file, "Prevalence over time", HEIGHT);
    draw_y_axis(file, &plot.share, LEFT, RIGHT, "Prevalence");
    draw_time_axis(&plot, run->data);
    double x = draw_key(file, LEFT, INSIDE_MARK, "Observed");
    if (outside > 0)
        x = draw_key(file, x, OUTSIDE_MARK, "Observed, outside the band");
    if (points.replicates > 0) {
        if (predicted < points.count)
            x = draw_key(file, x, START_MARK, "Starting point");
        draw_key(file, x,
                 "<path d=\"M-12-7h24v14h-24z\" fill=\"" ACCENT "\" fill-opacity=\".2\"/>"
                 "<path d=\"M-12 0h24\" stroke=\"" ACCENT "\" stroke-width=\"2\"/>",
                 "Model: median and 95% band");
        draw_band(&plot);
    }
    draw_points(&plot);

    begin_caption(file);
    fprintf(file, "Each point is the share of observations that are positive %s%s.",
            pools_times ? "in a short span of time" : "at one time",
            ttcme_data_group_count(run->data) > 1 ? ", over all groups" : "");
    if (points.replicates > 0)
        put_reading(file, run, &points, predicted, outside);
    else
        fprintf(file, " The model is not drawn, because %s.", points.why_no_band);
    end_figure(file);
    return true;
}

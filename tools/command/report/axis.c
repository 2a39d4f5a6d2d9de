/* The axis of a chart: where a value goes, and round values to mark. */
#include "report/axis.h"

#include "report/svg.h"
#include "summary/study.h"

#include <math.h>

enum { MINUTES_PER_DAY = 1440 };

/* The least room for a tick's label, along the axis. */
enum { X_SPACING = 80, COUNT_SPACING = 40, Y_SPACING = 32, SHORT_COUNT = 100 };

double axis_position(const axis *line, double value)
{
    if (line->high <= line->low)
        return (line->from + line->to) / 2;
    value = fmin(fmax(value, line->low), line->high);
    double share = line->scale == LOG_SCALE
                       ? (log(value) - log(line->low)) / (log(line->high) - log(line->low))
                       : (value - line->low) / (line->high - line->low);
    return line->from + share * (line->to - line->from);
}

/* It returns the new tick's label to be filled in, or NULL if the tick is not on the axis. */
static char *add_tick(tick_list *ticks, const axis *line, double value)
{
    double slack = 1e-9 * (line->scale == LOG_SCALE ? value : line->high - line->low);
    if (ticks->count == MOST_TICKS || value < line->low - slack || value > line->high + slack)
        return NULL;
    ticks->values[ticks->count] = value;
    return ticks->labels[ticks->count++];
}

static void add_number(tick_list *ticks, const axis *line, double value)
{
    char *label = add_tick(ticks, line, value);
    if (label && line->scale == PERCENT_SCALE)
        snprintf(label, LABEL_SIZE, "%.6g%%", 100 * value);
    else if (label)
        snprintf(label, LABEL_SIZE, line->scale == LOG_SCALE ? "%.6g" : "%.12g", value);
}

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    if (least <= power)
        return power;
    if (least <= 2 * power)
        return 2 * power;
    return least <= 5 * power ? 5 * power : 10 * power;
}

static void find_even_ticks(tick_list *ticks, const axis *line, double most)
{
    if (line->high <= line->low) {
        add_number(ticks, line, line->low);
        return;
    }
    double step = round_step((line->high - line->low) / most);
    if (line->scale == COUNT_SCALE)
        step = fmax(step, 1);
    for (int i = 0; i <= MOST_TICKS; i++)
        add_number(ticks, line, (floor(line->low / step) + i) * step);
}

static void find_log_ticks(tick_list *ticks, const axis *line, double most)
{
    double decades = log10(line->high) - log10(line->low);
    if (decades < 1) {
        find_even_ticks(ticks, line, most);
        return;
    }
    int stride = (int)ceil(decades / most);
    int first = stride * (int)floor(log10(line->low) / stride);
    for (int exponent = first; exponent <= log10(line->high); exponent += stride) {
        add_number(ticks, line, pow(10, exponent));
        if (2 * decades <= most) {
            add_number(ticks, line, 2 * pow(10, exponent));
            add_number(ticks, line, 5 * pow(10, exponent));
        }
    }
}

/* Marks the first day of every so many months, counted from January. */
static void find_month_ticks(tick_list *ticks, const axis *line, double least_days)
{
    static const int strides[] = {1, 2, 3, 6, 12};
    double least_months = least_days / 31;
    int stride = 12 * (int)round_step(fmax(least_months / 12, 1));
    for (int i = (int)(sizeof strides / sizeof *strides) - 1; i >= 0; i--)
        if (strides[i] >= least_months)
            stride = strides[i];

    struct tm parts;
    double day = floor(line->low);
    while (day <= line->high && split_day(day, &parts)) {
        bool marked =
            parts.tm_mday == 1 && (12 * (parts.tm_year + 1900) + parts.tm_mon) % stride == 0;
        char *label = marked ? add_tick(ticks, line, day) : NULL;
        if (label)
            strftime(label, LABEL_SIZE, stride < 12 ? "%b %Y" : "%Y", &parts);
        /* No month ends before its 28th day. */
        day += parts.tm_mday < 28 ? 29 - parts.tm_mday : 1;
    }
}

static void find_date_ticks(tick_list *ticks, const axis *line, double most)
{
    enum { HOUR = 60, DAY = MINUTES_PER_DAY, WEEK = 7 * DAY, FIRST_MONDAY = 4 };
    static const int minutes[] = {1,         5,   15,      HOUR, 3 * HOUR, 6 * HOUR,
                                  12 * HOUR, DAY, 2 * DAY, WEEK, 2 * WEEK};
    double least_days = (line->high - line->low) / most;
    for (size_t i = 0; i < sizeof minutes / sizeof *minutes; i++) {
        double step = (double)minutes[i] / MINUTES_PER_DAY;
        if (step < least_days)
            continue;
        double first = FIRST_MONDAY + step * floor((line->low - FIRST_MONDAY) / step);
        for (int k = 0; k <= MOST_TICKS; k++) {
            struct tm parts;
            double day = first + k * step;
            char *label = split_day(day, &parts) ? add_tick(ticks, line, day) : NULL;
            if (label)
                strftime(label, LABEL_SIZE, step < 1 ? "%d %b %H:%M" : "%d %b %Y", &parts);
        }
        return;
    }
    find_month_ticks(ticks, line, least_days);
}

tick_list find_ticks(const axis *line, double spacing)
{
    tick_list ticks = {0};
    double most = fmin(fmax(fabs(line->to - line->from) / spacing, 2), MOST_TICKS - 1);
    if (line->scale == LOG_SCALE)
        find_log_ticks(&ticks, line, most);
    else if (line->scale == DATE_SCALE)
        find_date_ticks(&ticks, line, most);
    else
        find_even_ticks(&ticks, line, most);
    return ticks;
}

void draw_x_axis(FILE *file, const axis *line, double y, double top, const char *title)
{
    tick_list ticks = find_ticks(
        line, line->scale == COUNT_SCALE && line->high < SHORT_COUNT ? COUNT_SPACING : X_SPACING);
    fputs("<g text-anchor=\"middle\" fill=\"" MUTED "\">", file);
    for (size_t i = 0; i < ticks.count; i++) {
        double x = axis_position(line, ticks.values[i]);
        fprintf(file,
                "<path stroke=\"" RULE "\" d=\"M%.1f %.1fV%.1f\"/>"
                "<text x=\"%.1f\" y=\"%.1f\">%s</text>",
                x, top, y + 4, x, y + 17, ticks.labels[i]);
    }
    fprintf(file, "<path stroke=\"" MUTED "\" d=\"M%.1f %.1fH%.1f\"/>", line->from, y, line->to);
    if (title)
        fprintf(file, "<text x=\"%.1f\" y=\"%.1f\">%s</text>", (line->from + line->to) / 2, y + 35,
                title);
    fputs("</g>\n", file);
}

void draw_y_axis(FILE *file, const axis *line, double x, double right, const char *title)
{
    tick_list ticks = find_ticks(line, Y_SPACING);
    fputs("<g text-anchor=\"end\" fill=\"" MUTED "\">", file);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = axis_position(line, ticks.values[i]);
        fprintf(file,
                "<path stroke=\"" RULE "\" d=\"M%.1f %.1fH%.1f\"/>"
                "<text x=\"%.1f\" y=\"%.1f\">%s</text>",
                x - 4, y, right, x - 7, y + 4, ticks.labels[i]);
    }
    if (title)
        fprintf(file,
                "<text text-anchor=\"middle\" transform=\"translate(%.1f %.1f) rotate(-90)\">%s"
                "</text>",
                x - 52, (line->from + line->to) / 2, title);
    fputs("</g>\n", file);
}

/* Reading the column of times, and refusing one that could be read in two ways. */
#include "read/times.h"

#include "base/memory.h"
#include "read/cells.h"
#include "read/codes.h"
#include "read/commas.h"
#include "read/dates.h"

#include <math.h>
#include <string.h>

/* The data handle takes no time of greater magnitude. */
static const double MAX_TIME = 1e100;

/* Dates are doubted if they span this many times longer with the year last than with it first. */
static const double MAX_SPAN_RATIO = 2;

/* A number in this range may be a year followed by a month or a week, as 202401 is. */
enum { MIN_YEAR_AND_PERIOD = 190000, MAX_YEAR_AND_PERIOD = 210100, MAX_WEEK = 53 };

typedef struct {
    const ttmi_file_layout *layout;
    size_t count;
    double *times; /* [count]: the cells, as they were last parsed */
} time_column;

static size_t row_of(const time_column *column, size_t i) { return column->layout->header + 1 + i; }

static const char *cell_of(const time_column *column, size_t i)
{
    const ttmi_file_layout *layout = column->layout;
    return ttmi_data_cell(layout, row_of(column, i), layout->columns[TTCME_COLUMN_TIME]);
}

/* Parses cells until one is not a date in this order. Returns how many were. */
static size_t parse_dates(time_column *column, ttcme_date_order order)
{
    size_t i = 0;
    while (i < column->count && ttmi_parse_date(cell_of(column, i), order, &column->times[i]))
        i++;
    return i;
}

/* Parses cells until one is not a number of a usable size. Returns how many were. */
static size_t parse_numbers(time_column *column)
{
    size_t i = 0;
    while (i < column->count && ttmi_parse_number(cell_of(column, i), &column->times[i]) &&
           fabs(column->times[i]) <= MAX_TIME)
        i++;
    return i;
}

/* Refuses dates, parsed with the day first, that all fit the month first too, with another meaning.
 */
static ttc_status check_day_first(const time_column *column)
{
    size_t first_different = column->count;
    for (size_t i = 0; i < column->count; i++) {
        double month_first;
        if (!ttmi_parse_date(cell_of(column, i), TTCME_DATE_MDY, &month_first))
            return TTC_OK;
        if (month_first != column->times[i])
            first_different = ttci_min(first_different, i);
    }
    if (first_different == column->count)
        return TTC_OK;
    return ttmi_bad_row(column->layout->table, row_of(column, first_different),
                        "the date \"%.60s\" could be day-first or month-first; say which with "
                        "--date-order dmy or mdy",
                        cell_of(column, first_different));
}

typedef struct {
    double earliest, latest;
} time_span;

static void extend_span(time_span *span, double time)
{
    span->earliest = fmin(span->earliest, time);
    span->latest = fmax(span->latest, time);
}

static double span_length(time_span span) { return span.latest - span.earliest; }

/* Refuses dates, parsed with the year last, that more likely have it first. Most dates such as
 * 24-01-30 fit either way, but days that are mistaken for years spread over a far longer time. */
static ttc_status check_year_last(const time_column *column)
{
    time_span year_last = {.earliest = INFINITY, .latest = -INFINITY};
    time_span year_first = year_last;
    for (size_t i = 0; i < column->count; i++) {
        double time;
        if (!ttmi_parse_date(cell_of(column, i), TTCME_DATE_YMD, &time))
            return TTC_OK;
        extend_span(&year_first, time);
        extend_span(&year_last, column->times[i]);
    }
    if (span_length(year_last) <= MAX_SPAN_RATIO * span_length(year_first))
        return TTC_OK;
    return ttmi_bad_row(column->layout->table, row_of(column, 0),
                        "the date \"%.60s\" could start or end with its year; say which with "
                        "--date-order ymd, dmy or mdy",
                        cell_of(column, 0));
}

/* Refuses dates that were parsed in a guessed order, if another order fits too. The day first is
 * guessed before the month first, so dates that reach the latter do not fit the former. */
static ttc_status check_guessed_order(const time_column *column, ttcme_date_order order)
{
    ttc_status status = check_year_last(column);
    if (status)
        return status;
    return order == TTCME_DATE_DMY ? check_day_first(column) : TTC_OK;
}

static bool is_year_and_period(double time)
{
    double period = fmod(time, 100);
    return time >= MIN_YEAR_AND_PERIOD && time <= MAX_YEAR_AND_PERIOD && period == floor(period) &&
           period >= 1 && period <= MAX_WEEK;
}

/* Refuses months or weeks such as 202312 and 202401, which as plain numbers would be 89 apart.
 * Within one year they do no harm. */
static ttc_status check_year_and_period(const time_column *column)
{
    for (size_t i = 0; i < column->count; i++)
        if (!is_year_and_period(column->times[i]))
            return TTC_OK;
    double first_year = floor(column->times[0] / 100);
    for (size_t i = 1; i < column->count; i++)
        if (floor(column->times[i] / 100) != first_year)
            return ttmi_bad_row(column->layout->table, row_of(column, i),
                                "\"%.60s\" looks like a year with a month or week; write full "
                                "dates, or count from the start",
                                cell_of(column, i));
    return TTC_OK;
}

static ttc_status check_numbers(const time_column *column)
{
    ttc_status status = check_year_and_period(column);
    if (status)
        return status;
    const ttmi_file_layout *layout = column->layout;
    size_t place = layout->columns[TTCME_COLUMN_TIME] + layout->has_row_names;
    return ttmi_check_commas(layout->table, layout->header + 1, place, 1, "times");
}

/* Dates such as 20240131 are numbers too. One bad date must not turn them all into numbers. */
static bool are_mostly_compact_dates(const time_column *column)
{
    size_t dates = 0;
    for (size_t i = 0; i < column->count; i++) {
        const char *text = cell_of(column, i);
        double time;
        if (strlen(text) == strlen("YYYYMMDD") && ttmi_parse_date(text, TTCME_DATE_YMD, &time))
            dates++;
    }
    return 2 * dates > column->count;
}

ttc_status ttmi_read_times(const ttmi_file_layout *layout, double *times, bool *dated)
{
    time_column column = {.layout = layout, .count = ttmi_data_row_count(layout)};
    column.times = times;
    size_t most_parsed = 0; /* If no reading fits, the error is where the best one stopped. */

    *dated = true;
    if (layout->format->date_order != TTCME_DATE_AUTO) {
        most_parsed = parse_dates(&column, layout->format->date_order);
        if (most_parsed == column.count)
            return TTC_OK;
    } else {
        /* A leading year of four digits is recognised in either of these orders. */
        for (ttcme_date_order order = TTCME_DATE_DMY; order <= TTCME_DATE_MDY; order++) {
            most_parsed = ttci_max(most_parsed, parse_dates(&column, order));
            if (most_parsed == column.count)
                return check_guessed_order(&column, order);
        }
    }

    *dated = false;
    if (!are_mostly_compact_dates(&column)) {
        most_parsed = ttci_max(most_parsed, parse_numbers(&column));
        if (most_parsed == column.count)
            return check_numbers(&column);
    }
    if (ttmi_is_missing_value(cell_of(&column, most_parsed)))
        return ttmi_bad_row(
            layout->table, row_of(&column, most_parsed),
            "the time in column \"%.60s\" is missing; fill it in, or remove the row",
            ttmi_column_name(layout, layout->columns[TTCME_COLUMN_TIME]));
    return ttmi_bad_row(layout->table, row_of(&column, most_parsed),
                        "\"%.60s\" is not a time%s; write all as numbers, or as real dates such as "
                        "2024-01-31, or check --time and --date-order",
                        cell_of(&column, most_parsed), most_parsed ? " like those above" : "");
}

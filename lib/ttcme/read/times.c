/* Reading the column of times, and refusing one that could be read in two ways. */
#include "read/sheet.h"

#include "data/calendar.h"
#include "read/cells.h"

#include <math.h>
#include <string.h>

static const char *time_cell(const ttmi_sheet *s, size_t i)
{
    return ttmi_sheet_cell(s, s->header + 1 + i, s->columns[TTCME_COLUMN_TIME]);
}

/* Returns how many of the cells, from the first on, are dates in this order. */
static size_t read_dates(const ttmi_sheet *s, size_t count, ttcme_date_order order, double *times)
{
    size_t i = 0;
    while (i < count && ttmi_parse_date(time_cell(s, i), order, &times[i]))
        i++;
    return i;
}

static ttc_status check_date_order(const ttmi_sheet *s, size_t count, const double *times)
{
    size_t differing = count;
    double other;
    for (size_t i = count; i-- > 0;) {
        if (!ttmi_parse_date(time_cell(s, i), TTCME_DATE_MDY, &other))
            return TTC_OK;
        differing = other != times[i] ? i : differing;
    }
    if (differing == count)
        return TTC_OK;
    return ttmi_bad_row(s->table, s->header + 1 + differing,
                        "the date \"%.60s\" could be day-first or "
                        "month-first; say which with --date-order dmy or mdy",
                        time_cell(s, differing));
}

/* Most dates like 24-01-30 fit a year at either end. Those that have it first, read the other way,
 * are spread over a far longer time. */
static ttc_status check_year_last(const ttmi_sheet *s, size_t count, const double *times)
{
    double first[2] = {INFINITY, INFINITY}, last[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        double both[2] = {times[i]};
        if (!ttmi_parse_date(time_cell(s, i), TTCME_DATE_YMD, &both[1]))
            return TTC_OK;
        for (int way = 0; way < 2; way++) {
            first[way] = fmin(first[way], both[way]);
            last[way] = fmax(last[way], both[way]);
        }
    }
    if (last[0] - first[0] <= 2 * (last[1] - first[1]))
        return TTC_OK;
    return ttmi_bad_row(s->table, s->header + 1,
                        "the date \"%.60s\" could start or end with its year; say which with "
                        "--date-order ymd, dmy or mdy",
                        time_cell(s, 0));
}

/* As plain numbers, 202312 and 202401 would be 89 apart. */
static ttc_status check_months(const ttmi_sheet *s, size_t count, const double *times)
{
    size_t later = 0;
    for (size_t i = 0; i < count; i++) {
        double month = fmod(times[i], 100);
        if (times[i] < 190000 || times[i] > 210100 || month != floor(month) || month < 1 ||
            month > 53)
            return TTC_OK;
        later = !later && times[i] - month != times[0] - fmod(times[0], 100) ? i : later;
    }
    return !later ? TTC_OK
                  : ttmi_bad_row(s->table, s->header + 1 + later,
                                 "\"%.60s\" looks like a year with a month or week; write full "
                                 "dates, or count from the start",
                                 time_cell(s, later));
}

static bool are_mostly_dates(const ttmi_sheet *s, size_t count)
{
    size_t dates = 0;
    for (size_t i = 0; i < count; i++)
        dates += strlen(time_cell(s, i)) == 8 &&
                 ttmi_parse_date(time_cell(s, i), TTCME_DATE_YMD, &(double){0});
    return 2 * dates > count;
}

/* In "1,000" the comma might group thousands, unless another cell, or the separator, rules it out.
 */
static ttc_status check_commas(const ttmi_sheet *s, size_t count)
{
    size_t doubtful = count;
    for (size_t i = count; i-- > 0 && s->table->separator != ';';) {
        const char *text = time_cell(s, i), *comma = strchr(text, ',');
        if (comma && (*text == '0' || comma - text > 3 || strlen(comma) != 4))
            return TTC_OK;
        doubtful = comma ? i : doubtful;
    }
    if (doubtful == count)
        return TTC_OK;
    return ttmi_bad_row(s->table, s->header + 1 + doubtful,
                        "the comma in \"%.60s\" could mark decimals "
                        "or thousands; write the times without it",
                        time_cell(s, doubtful));
}

ttc_status ttmi_read_times(ttmi_sheet *s, double *times)
{
    size_t count = s->table->row_count - s->header - 1, most = 0, read = 0;
    ttcme_date_order given = s->format->date_order;
    s->dated = true;
    for (ttcme_date_order order = TTCME_DATE_DMY; order <= TTCME_DATE_YMD; order++) {
        read = (given ? given == order : order != TTCME_DATE_YMD)
                   ? read_dates(s, count, order, times)
                   : 0;
        if (read == count) {
            ttc_status status = given ? TTC_OK : check_year_last(s, count, times);
            return status || given || order == TTCME_DATE_MDY ? status
                                                              : check_date_order(s, count, times);
        }
        most = read > most ? read : most;
    }
    s->dated = false;
    read = 0;
    bool numbers = !are_mostly_dates(s, count);
    while (numbers && read < count && ttmi_parse_number(time_cell(s, read), &times[read]) &&
           fabs(times[read]) <= 1e100)
        read++;
    if (read == count) {
        ttc_status status = check_months(s, count, times);
        return status ? status : check_commas(s, count);
    }
    most = read > most ? read : most;
    return ttmi_bad_row(s->table, s->header + 1 + most,
                        "\"%.60s\" is not a time%s; write all as numbers, "
                        "or as real dates such as 2024-01-31, or check --time and --date-order",
                        time_cell(s, most), most ? " like those above" : "");
}

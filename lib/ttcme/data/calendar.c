/* Converting between dates and numbers of days. */
#include "data/calendar.h"

#include "base/platform/clock.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

enum { MONTHS = 12, FEBRUARY = 2, DAYS_FROM_YEAR_1_TO_1970 = 719162 };

/* No date lies this many days from 1970. The bound keeps the conversion to time_t in range. */
static const double MAX_DAYS = 1e7;

static bool is_leap_year(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

static int days_in_month(int year, int month)
{
    static const int lengths[MONTHS] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return lengths[month - 1] + (month == FEBRUARY && is_leap_year(year));
}

bool ttmi_days_since_1970(int year, int month, int day, double *days)
{
    if (year < 1 || month < 1 || month > MONTHS || day < 1 || day > days_in_month(year, month))
        return false;
    int past_years = year - 1;
    int leap_days = past_years / 4 - past_years / 100 + past_years / 400;
    int since_year_1 = 365 * past_years + leap_days + (day - 1);
    for (int past_month = 1; past_month < month; past_month++)
        since_year_1 += days_in_month(year, past_month);
    *days = since_year_1 - DAYS_FROM_YEAR_1_TO_1970;
    return true;
}

/* The time of day is left out at midnight. */
static bool format_date(double days, char text[TTMI_TIME_TEXT_SIZE])
{
    time_t seconds = fabs(days) < MAX_DAYS ? (time_t)round(TTMI_SECONDS_PER_DAY * days) : 0;
    struct tm parts;
    if (!ttci_split_time(seconds, &parts))
        return false;
    bool midnight = seconds % TTMI_SECONDS_PER_DAY == 0;
    return strftime(text, TTMI_TIME_TEXT_SIZE, midnight ? "%Y-%m-%d" : "%Y-%m-%d %H:%M:%S",
                    &parts) > 0;
}

void ttmi_format_time(double time, bool dated, char text[TTMI_TIME_TEXT_SIZE])
{
    if (dated && format_date(time, text))
        return;
    snprintf(text, TTMI_TIME_TEXT_SIZE, "%.12g", time);
}

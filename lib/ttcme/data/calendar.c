/* The usual spellings of dates and times of day, in the Gregorian calendar. */
#include "data/calendar.h"

#include "read/cells.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

typedef struct {
    int value;
    size_t digits; /* 0 for the name of a month */
} field;

static size_t take_number(const char **at, int *value)
{
    size_t digits = 0;
    for (*value = 0; ttmi_is_digit(**at) && digits < 9; digits++)
        *value = 10 * *value + *(*at)++ - '0';
    return digits;
}

/* Takes a name, or three or more of its first letters. Returns its number from 1, or 0. */
static int take_name(const char **at, const char *names)
{
    char name[TTMI_WORD_SIZE];
    for (int number = 1; ttmi_next_word(&names, name); number++) {
        size_t same = 0;
        while (name[same] && ttmi_lower((*at)[same]) == name[same])
            same++;
        if ((same >= 3 || !name[same]) && !ttmi_is_letter((*at)[same])) {
            *at += same;
            return number;
        }
    }
    return 0;
}

static bool take_fields(const char **at, field fields[3])
{
    take_name(at, "monday,tuesday,wednesday,thursday,friday,saturday,sunday");
    for (field *f = fields; f < fields + 3; f++) {
        if (f > fields || !ttmi_is_digit(**at))
            *at += strspn(*at, f > fields ? " ,-/." : " ,");
        f->digits = take_number(at, &f->value);
        if (f == fields && f->digits == 8) {
            fields[2] = (field){f->value % 100, 2};
            fields[1] = (field){f->value / 100 % 100, 2};
            fields[0] = (field){f->value / 10000, 4};
            return fields[0].value >= 1900 && fields[0].value <= 2100;
        }
        if (f->digits)
            take_name(at, "st,nd,rd,th");
        else
            f->value = take_name(at, "january,february,march,april,may,june,july,august,september,"
                                     "october,november,december");
        if (f->digits > 4 || f->digits == 3 || (f->digits == 0 && f->value == 0))
            return false;
    }
    return true;
}

static bool count_days(int year, int month, int day, double *days)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    int leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0), past = year - 1;
    if (year < 1 || month < 1 || month > 12 || day < 1 ||
        day > lengths[month - 1] + (month == 2 && leap))
        return false;
    for (int m = 1; m < month; m++)
        day += lengths[m - 1] + (m == 2 && leap);
    int total = 365 * past + past / 4 - past / 100 + past / 400 + day - 719163;
    *days = total;
    return true;
}

/* Z, UTC, +01, +0100 or +01:00, as seconds ahead. */
static bool take_zone(const char **at, double *ahead)
{
    int hours = 0, minutes = 0;
    *at += strspn(*at, " ");
    take_name(at, "z,utc,gmt");
    int sign = **at == '+' ? 1 : **at == '-' ? -1 : 0;
    *at += sign != 0;
    size_t digits = sign ? take_number(at, &hours) : 2;
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (sign && **at == ':') {
        ++*at;
        digits = take_number(at, &minutes);
    }
    *ahead = sign * (3600.0 * hours + 60.0 * minutes);
    return (digits == 2 || digits == 4) && hours < 24 && minutes < 60;
}

static bool take_clock(const char **at, double *seconds)
{
    int parts[3] = {0}, count = 0;
    double fraction = 0, unit = 1, ahead;
    *at += strspn(*at, " ,T");
    do {
        size_t digits = take_number(at, &parts[count++]);
        if (digits == 0 || digits > 2)
            return false;
    } while (count < 3 && **at == ':' && ++*at);
    if (count == 3 && (**at == '.' || **at == ','))
        while (ttmi_is_digit(*++*at))
            fraction += (unit /= 10) * (**at - '0');
    *at += strspn(*at, " ");
    int half = take_name(at, "am,pm");
    if ((count == 1 && !half) || parts[0] > (half ? 12 : 24) || parts[1] > 59 || parts[2] > 60 ||
        !take_zone(at, &ahead))
        return false;
    int hours = half ? parts[0] % 12 + 12 * (half - 1) : parts[0];
    *seconds = 3600.0 * hours + 60.0 * parts[1] + parts[2] + fraction - ahead;
    return true;
}

bool ttmi_parse_date(const char *text, ttcme_date_order order, double *days)
{
    field f[3];
    double seconds = 0;
    if (!take_fields(&text, f) || (*text && !take_clock(&text, &seconds)) || *text)
        return false;
    bool year_first = f[0].digits == 4 || order == TTCME_DATE_YMD;
    bool month_first = !f[0].digits || (f[1].digits && order == TTCME_DATE_MDY);
    field year = f[year_first ? 0 : 2], month = f[!year_first && month_first ? 0 : 1];
    field day = f[year_first ? 2 : month_first ? 1 : 0];
    if (year.digits < 2 || !day.digits)
        return false;
    if (year.digits == 2)
        year.value += year.value < 69 ? 2000 : 1900;
    if (!count_days(year.value, month.value, day.value, days))
        return false;
    *days += seconds / 86400;
    return true;
}

void ttmi_format_time(double time, bool dated, char text[32])
{
    struct tm parts;
    time_t seconds = dated && fabs(time) < 1e7 ? (time_t)round(86400 * time) : 0;
    if (!dated || !gmtime_r(&seconds, &parts) ||
        !strftime(text, 32, seconds % 86400 ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d", &parts))
        snprintf(text, 32, "%.12g", time);
}

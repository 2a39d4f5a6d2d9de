/* The usual spellings of dates and times of day. Each take_ function reads from `*at`, and moves it
 * past what it has read. */
#include "read/dates.h"

#include "data/calendar.h"
#include "read/cells.h"

#include <string.h>

enum {
    MAX_INT_DIGITS = 9,   /* So many digits always fit an int. */
    MIN_ABBREVIATION = 3, /* letters, as in "Jan" */
    DATE_FIELDS = 3,

    /* Eight digits, as in 20240131, are a date only within these years. */
    COMPACT_DIGITS = 8,
    FIRST_COMPACT_YEAR = 1900,
    LAST_COMPACT_YEAR = 2100,

    /* As in POSIX, the years 69 to 99 are 1969 to 1999, and 00 to 68 are 2000 to 2068. */
    CENTURY_PIVOT = 69,
};

static const char weekdays[] = "monday,tuesday,wednesday,thursday,friday,saturday,sunday";
static const char months[] =
    "january,february,march,april,may,june,july,august,september,october,november,december";

/* A year, a month or a day, as it was written. */
typedef struct {
    int value;
    size_t digits; /* 0 for the name of a month */
} date_field;

static void skip_any(const char **at, const char *characters) { *at += strspn(*at, characters); }

static bool take_character(const char **at, char character)
{
    if (**at != character)
        return false;
    ++*at;
    return true;
}

/* Returns the number of digits, which is 0 if there is no number. */
static size_t take_number(const char **at, int *value)
{
    size_t digits = 0;
    *value = 0;
    for (; ttmi_is_digit(**at) && digits < MAX_INT_DIGITS; ++*at) {
        *value = 10 * *value + (**at - '0');
        digits++;
    }
    return digits;
}

/* Takes one of a list of lower-case names, whole or abbreviated, in any case. Returns its place in
 * the list, counted from 1, or 0 if none is there. */
static int take_name(const char **at, const char *names)
{
    char name[TTMI_WORD_SIZE];
    for (int place = 1; ttmi_next_word(&names, name); place++) {
        size_t matched = 0;
        while (name[matched] && ttmi_lower((*at)[matched]) == name[matched])
            matched++;
        bool enough = matched >= MIN_ABBREVIATION || name[matched] == '\0';
        if (enough && !ttmi_is_letter((*at)[matched])) {
            *at += matched;
            return place;
        }
    }
    return 0;
}

static bool split_compact_date(int number, date_field fields[DATE_FIELDS])
{
    fields[0] = (date_field){.value = number / 10000, .digits = 4};
    fields[1] = (date_field){.value = number / 100 % 100, .digits = 2};
    fields[2] = (date_field){.value = number % 100, .digits = 2};
    return fields[0].value >= FIRST_COMPACT_YEAR && fields[0].value <= LAST_COMPACT_YEAR;
}

/* Takes the three fields of a date in the order of writing. A weekday before them is ignored. */
static bool take_date_fields(const char **at, date_field fields[DATE_FIELDS])
{
    take_name(at, weekdays);
    for (int i = 0; i < DATE_FIELDS; i++) {
        date_field *field = &fields[i];
        skip_any(at, i == 0 ? " ," : " ,-/.");
        field->digits = take_number(at, &field->value);
        if (i == 0 && field->digits == COMPACT_DIGITS)
            return split_compact_date(field->value, fields);
        if (field->digits == 3 || field->digits > 4)
            return false;
        if (field->digits > 0) {
            take_name(at, "st,nd,rd,th");
            continue;
        }
        field->value = take_name(at, months);
        if (field->value == 0)
            return false;
    }
    return true;
}

/* Takes Z, UTC, +01, +0100, +01:00 or nothing, and gives the seconds by which it is ahead of UTC.
 * `*zoned` says whether there was one. */
static bool take_time_zone(const char **at, double *offset, bool *zoned)
{
    *offset = 0;
    skip_any(at, " ");
    *zoned = take_name(at, "z,utc,gmt") > 0;
    bool behind = take_character(at, '-');
    if (!behind && !take_character(at, '+'))
        return true;
    *zoned = true;
    int hours, minutes = 0;
    size_t digits = take_number(at, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (take_character(at, ':')) {
        digits = take_number(at, &minutes);
    }
    double seconds = 3600.0 * hours + 60.0 * minutes;
    *offset = behind ? -seconds : seconds;
    return (digits == 2 || digits == 4) && hours < 24 && minutes < 60;
}

/* Takes a decimal mark and the digits after it. Returns 0 if there is no mark. */
static double take_fraction(const char **at)
{
    if (!take_character(at, '.') && !take_character(at, ','))
        return 0;
    double fraction = 0, place_value = 1;
    for (; ttmi_is_digit(**at); ++*at) {
        place_value /= 10;
        fraction += place_value * (**at - '0');
    }
    return fraction;
}

enum { HOUR, MINUTE, SECOND, PARTS };

/* Takes up to three numbers with colons between them or, after a T, as ISO 8601 allows, without:
 * T1430 or T143005. Returns how many, or 0 if they are malformed. */
static int take_clock_parts(const char **at, int parts[PARTS])
{
    skip_any(at, " ,");
    bool may_be_compact = take_character(at, 'T');
    skip_any(at, " ");
    size_t run = strspn(*at, "0123456789");
    int count = 0;
    if (may_be_compact && (run == strlen("hhmm") || run == strlen("hhmmss"))) {
        for (; ttmi_is_digit(**at); *at += 2)
            parts[count++] = 10 * ((*at)[0] - '0') + ((*at)[1] - '0');
        return count;
    }
    do {
        size_t digits = take_number(at, &parts[count++]);
        if (digits == 0 || digits > 2)
            return 0;
    } while (count < PARTS && take_character(at, ':'));
    return count;
}

/* Takes a time such as 14:30, 2 pm or T14:30:05.25+01:00, as seconds since midnight in UTC. */
static bool take_time_of_day(const char **at, double *seconds, bool *zoned)
{
    enum { NO_SUFFIX, AM, PM };
    int parts[PARTS] = {0};
    int count = take_clock_parts(at, parts);
    if (count == 0)
        return false;
    double fraction = count == PARTS ? take_fraction(at) : 0;

    skip_any(at, " ");
    int suffix = take_name(at, "am,pm");
    if (count == 1 && suffix == NO_SUFFIX)
        return false;
    /* A day may end at 24:00, and a leap second is numbered 60. */
    int last_hour = suffix == NO_SUFFIX ? 24 : 12;
    if (parts[HOUR] > last_hour || parts[MINUTE] > 59 || parts[SECOND] > 60)
        return false;
    if (parts[HOUR] == 24 && parts[MINUTE] + parts[SECOND] + fraction > 0)
        return false;
    if (suffix != NO_SUFFIX)
        parts[HOUR] = parts[HOUR] % 12 + (suffix == PM ? 12 : 0);

    double offset;
    if (!take_time_zone(at, &offset, zoned))
        return false;
    *seconds = 3600.0 * parts[HOUR] + 60.0 * parts[MINUTE] + parts[SECOND] + fraction - offset;
    return true;
}

static bool count_days(date_field year, date_field month, date_field day, double *days)
{
    if (year.digits < 2 || day.digits == 0)
        return false;
    if (year.digits == 2)
        year.value += year.value < CENTURY_PIVOT ? 2000 : 1900;
    return ttmi_days_since_1970(year.value, month.value, day.value, days);
}

/* A leading year of four digits, or the name of a month, shows the order whatever was asked. */
static bool count_days_in_order(const date_field fields[DATE_FIELDS], ttcme_date_order order,
                                double *days)
{
    if (fields[0].digits == 4 || order == TTCME_DATE_YMD)
        return count_days(fields[0], fields[1], fields[2], days);
    bool first_is_name = fields[0].digits == 0, second_is_name = fields[1].digits == 0;
    if (first_is_name || (order == TTCME_DATE_MDY && !second_is_name))
        return count_days(fields[2], fields[0], fields[1], days);
    return count_days(fields[2], fields[1], fields[0], days);
}

bool ttmi_parse_date(const char *text, ttcme_date_order order, double *days)
{
    date_field fields[DATE_FIELDS];
    if (!take_date_fields(&text, fields))
        return false;
    double seconds = 0;
    bool zoned;
    if (*text && !take_time_of_day(&text, &seconds, &zoned))
        return false;
    if (*text || !count_days_in_order(fields, order, days))
        return false;
    *days += seconds / TTMI_SECONDS_PER_DAY;
    return true;
}

bool ttmi_is_date(const char *text)
{
    double days;
    return ttmi_parse_date(text, TTCME_DATE_DMY, &days) ||
           ttmi_parse_date(text, TTCME_DATE_MDY, &days);
}

bool ttmi_is_time(const char *text)
{
    double number;
    return ttmi_parse_number(text, &number) || ttmi_is_date(text);
}

bool ttmi_has_time_zone(const char *text)
{
    date_field fields[DATE_FIELDS];
    double seconds;
    bool zoned;
    return take_date_fields(&text, fields) && take_time_of_day(&text, &seconds, &zoned) && zoned;
}

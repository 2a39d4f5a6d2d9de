/* What was observed: how much, for how long, and in which unit of time. */
#include "summary/study.h"

#include "base/platform/clock.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { SECONDS_PER_DAY = 86400 };

static void count_series(study_counts *counts, const ttcme_data *data, size_t group, size_t series)
{
    const int8_t *states = ttcme_data_series_states(data, group, series);
    const double *times = ttcme_data_series_times(data, group, series);
    size_t length = ttcme_data_series_length(data, group, series);
    size_t cells = length * ttcme_data_group_size(data, group);
    counts->snapshots += length;
    if (length > 0)
        counts->longest_series = fmax(counts->longest_series, times[length - 1] - times[0]);
    for (size_t i = 0; i < cells; i++) {
        counts->missing += states[i] == TTCME_MISSING;
        counts->observed += is_observed(states[i]);
        counts->infected += shows_infection(states[i]);
    }
}

study_counts count_study(const ttcme_data *data)
{
    study_counts counts = {0};
    for (size_t group = 0; group < ttcme_data_group_count(data); group++)
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++)
            count_series(&counts, data, group, series);
    return counts;
}

/* Whether a word ends before `at`, which is not a text's start. "StudyDay" has two words. */
static bool is_word_break(const char *at)
{
    unsigned char before = (unsigned char)at[-1], after = (unsigned char)at[0];
    return !isalpha(before) || !isalpha(after) || (islower(before) && isupper(after));
}

/* `word` is in lower case, and matches in any case. */
static bool has_word(const char *header, const char *word)
{
    for (const char *start = header; *start; start++) {
        size_t length = 0;
        while (word[length] && tolower((unsigned char)start[length]) == word[length])
            length++;
        if (!word[length] && (start == header || is_word_break(start)) &&
            is_word_break(start + length))
            return true;
    }
    return false;
}

/* The header of the column of times, or of the first column for one time. */
static const char *time_header(const ttcme_data *data)
{
    for (size_t i = 0; i < ttcme_data_column_count(data); i++) {
        ttcme_role role = ttcme_data_column_role(data, i);
        if (role == TTCME_ROLE_TIME || role == TTCME_ROLE_TIME_STATES)
            return ttcme_data_column_name(data, i);
    }
    return "";
}

time_unit time_unit_of(const ttcme_data *data)
{
    /* Challenge studies count in days, weeks or hours "post infection". */
    static const struct {
        const char *one, *many, *abbreviation;
    } known[] = {
        {"day", "days", "dpi"},     {"week", "weeks", "wpi"}, {"hour", "hours", "hpi"},
        {"month", "months", "mth"}, {"year", "years", "yr"},  {"minute", "minutes", "mins"},
    };
    const char *header = ttcme_data_has_dates(data) ? "day" : time_header(data);
    size_t matches = 0, match = 0;
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (has_word(header, known[i].one) || has_word(header, known[i].many) ||
            has_word(header, known[i].abbreviation)) {
            matches++;
            match = i;
        }
    }
    if (matches != 1)
        return (time_unit){"time unit", "time units", false};
    return (time_unit){known[match].one, known[match].many, true};
}

bool split_day(double day, struct tm *parts)
{
    return ttci_split_time((time_t)llround(SECONDS_PER_DAY * day), parts);
}

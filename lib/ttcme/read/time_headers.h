/* Headers that name a time: a date or a number, perhaps with words, as in "day 3", "D7", "3 dpi" or
 * R's "X2024.03.04". */
#ifndef TTMI_TIME_HEADERS_H
#define TTMI_TIME_HEADERS_H

#include "read/cells.h"

typedef struct {
    char
        time[TTMI_WORD_SIZE]; /* the date, or the number without its sign; empty if there is none */
    bool is_date;

    /* The words before and after it, in lower case, with a comma after each. */
    char words[2 * TTMI_WORD_SIZE];

    size_t gap;           /* how many spaces and marks stand just before it */
    char last_mark;       /* the last of those, or 0 */
    bool starts_with_gap; /* no word stands before them */
} ttmi_time_header;

void ttmi_parse_time_header(const char *name, ttmi_time_header *header);

/* Whether both name a time, with the same words. */
bool ttmi_are_alike(const ttmi_time_header *a, const ttmi_time_header *b);

/* Whether it is a date, or has a word for a time. "3" and "m3" could also be the names of nodes. */
bool ttmi_is_plainly_a_time(const ttmi_time_header *header);

/* Whether the number of one of `count` headers is negative. The headers like it tell a minus sign,
 * or the point that R writes for one, from a mere separator as in "day-3". */
bool ttmi_is_negative(const ttmi_time_header *header, const ttmi_time_header *all, size_t count);

#endif

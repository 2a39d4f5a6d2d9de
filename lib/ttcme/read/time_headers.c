/* Splitting a header into a time and the words round it. */
#include "read/time_headers.h"

#include "read/dates.h"

#include <string.h>

static const char time_words[] = "t,time,timepoint,d,day,days,dpi,dpc,dpe,dpv,w,wk,week,weeks,wpi,"
                                 "mo,month,months,year,years,h,hr,hour,hours,hpi,visit,round";

/* Bytes outside ASCII count as letters. */
static bool is_mark(char c) { return !ttmi_is_letter(c) && !ttmi_is_digit(c) && (c & 0x80) == 0; }

static void add_words(const char *text, size_t length, char *words)
{
    char *end = words + strlen(words);
    for (size_t i = 0; i < length; i++) {
        if (is_mark(text[i]))
            continue;
        *end++ = ttmi_lower(text[i]);
        if (i + 1 == length || is_mark(text[i + 1]))
            *end++ = ',';
    }
    *end = '\0';
}

/* Finds the longest date that ends the text. It may start at a word or a number. */
static bool find_date(const char *text, size_t *start)
{
    for (size_t i = 0; text[i]; i++) {
        bool starts = i == 0 || is_mark(text[i - 1]) ||
                      (ttmi_is_digit(text[i]) && !ttmi_is_digit(text[i - 1]));
        if (starts && !is_mark(text[i]) && ttmi_is_date(text + i)) {
            *start = i;
            return true;
        }
    }
    return false;
}

static size_t start_of_digits(const char *text, size_t end)
{
    while (end > 0 && ttmi_is_digit(text[end - 1]))
        end--;
    return end;
}

/* Finds the last number, since the words before it may have digits, as in "H1N1 day 3". */
static bool find_number(const char *text, size_t *start, size_t *end)
{
    while (*end > 0 && !ttmi_is_digit(text[*end - 1]))
        --*end;
    size_t first = start_of_digits(text, *end);
    bool has_fraction = first >= 2 && (text[first - 1] == '.' || text[first - 1] == ',') &&
                        ttmi_is_digit(text[first - 2]);
    *start = has_fraction ? start_of_digits(text, first - 1) : first;
    return *end > 0;
}

/* Copies a name, with a hyphen for each minus sign of Unicode. False if it is too long. */
static bool copy_name(const char *name, char text[TTMI_WORD_SIZE])
{
    static const char minus[] = "\xe2\x88\x92";
    size_t length = 0;
    for (; *name && length + 1 < TTMI_WORD_SIZE; length++) {
        bool is_minus = strncmp(name, minus, strlen(minus)) == 0;
        text[length] = (char)(is_minus ? '-' : *name);
        name += is_minus ? strlen(minus) : 1;
    }
    text[length] = '\0';
    return *name == '\0';
}

void ttmi_parse_time_header(const char *name, ttmi_time_header *header)
{
    *header = (ttmi_time_header){0};
    char text[TTMI_WORD_SIZE] = "";
    if (!copy_name(ttmi_unescaped_name(name), text))
        return;
    size_t length = strlen(text), start, end = length;
    header->is_date = find_date(text, &start);
    if (!header->is_date && !find_number(text, &start, &end))
        return;
    memcpy(header->time, text + start, end - start);
    add_words(text, start, header->words);
    add_words(text + end, length - end, header->words);
    while (header->gap < start && is_mark(text[start - header->gap - 1]))
        header->gap++;
    if (header->gap > 0)
        header->last_mark = text[start - 1];
    header->starts_with_gap = header->gap == start;
}

bool ttmi_are_alike(const ttmi_time_header *a, const ttmi_time_header *b)
{
    return *a->time && *b->time && a->is_date == b->is_date && strcmp(a->words, b->words) == 0;
}

bool ttmi_is_plainly_a_time(const ttmi_time_header *header)
{
    char word[TTMI_WORD_SIZE];
    for (const char *rest = header->words; ttmi_next_word(&rest, word);)
        if (*word && ttmi_is_listed(word, time_words))
            return true;
    return header->is_date;
}

bool ttmi_is_negative(const ttmi_time_header *header, const ttmi_time_header *all, size_t count)
{
    bool is_hyphen = header->last_mark == '-';
    if (header->is_date || (!is_hyphen && header->last_mark != '.'))
        return false;
    if (is_hyphen && (header->starts_with_gap || header->gap > 1))
        return true;
    for (size_t i = 0; i < count; i++)
        if (ttmi_are_alike(header, &all[i]) &&
            (all[i].gap < header->gap || (is_hyphen && all[i].last_mark != '-')))
            return true;
    return false;
}

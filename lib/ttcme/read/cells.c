/* Parsing numbers, matching words, and ordering names. */
#include "read/cells.h"

#include "base/memory.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 400, MAX_EXACT_DIGITS = 15, MAX_EXPONENT_DIGITS = 5, EXPONENT_TEXT_SIZE = 30 };

static size_t count_digits(const char *text) { return strspn(text, "0123456789"); }
static size_t sign_length(const char *text) { return *text == '-' || *text == '+'; }

/* Reads an exponent such as "e-3", if there is one, and moves `*at` past it. Returns false if it is
 * malformed. */
static bool take_exponent(const char **at, long *exponent)
{
    *exponent = 0;
    if (**at != 'e' && **at != 'E')
        return true;
    const char *number = *at + 1;
    size_t sign = sign_length(number);
    size_t digits = count_digits(number + sign);
    if (digits == 0 || digits > MAX_EXPONENT_DIGITS)
        return false;
    *exponent = strtol(number, NULL, 10);
    *at = number + sign + digits;
    return true;
}

/* Most cells are short whole numbers, which are exact in a double and need no strtod(). */
static bool parse_small_integer(const char *text, double *value)
{
    size_t digits = 0;
    int64_t number = 0;
    while (digits < MAX_EXACT_DIGITS && ttmi_is_digit(text[digits]))
        number = 10 * number + (text[digits++] - '0');
    if (digits == 0 || text[digits] != '\0')
        return false;
    *value = (double)number;
    return true;
}

bool ttmi_parse_number(const char *text, double *value)
{
    if (parse_small_integer(text, value))
        return true;
    size_t sign = sign_length(text);
    size_t whole_digits = count_digits(text + sign);
    const char *fraction = text + sign + whole_digits;
    size_t fraction_digits = 0;
    if (*fraction == '.' || *fraction == ',') {
        fraction++;
        fraction_digits = count_digits(fraction);
    }
    size_t digits = whole_digits + fraction_digits;
    if (digits == 0 || digits > MAX_DIGITS)
        return false;
    const char *rest = fraction + fraction_digits;
    long exponent;
    if (!take_exponent(&rest, &exponent))
        return false;

    /* strtod() expects the locale's decimal mark, so it is given none: -1.25 becomes -125e-2. */
    char unmarked[1 + MAX_DIGITS + EXPONENT_TEXT_SIZE];
    memcpy(unmarked, text, sign + whole_digits);
    memcpy(unmarked + sign + whole_digits, fraction, fraction_digits);
    snprintf(unmarked + sign + digits, EXPONENT_TEXT_SIZE, "e%ld",
             exponent - (long)fraction_digits);
    *value = strtod(unmarked, NULL);
    return *rest == '\0' && isfinite(*value);
}

bool ttmi_next_word(const char **list, char word[TTMI_WORD_SIZE])
{
    if (!*list)
        return false;
    const char *start = *list + strspn(*list, ", ");
    if (*start == '\0')
        return false;
    size_t length = strcspn(start, ",");
    size_t kept = ttci_min(length, TTMI_WORD_SIZE - 1);
    while (kept > 0 && start[kept - 1] == ' ')
        kept--;
    memcpy(word, start, kept);
    word[kept] = '\0';
    *list = start + length;
    return true;
}

bool ttmi_equal_ignoring_case(const char *a, const char *b)
{
    while (*a && ttmi_lower(*a) == ttmi_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

static bool lists_number(const char *list, double number)
{
    char word[TTMI_WORD_SIZE];
    double value;
    while (ttmi_next_word(&list, word))
        if (ttmi_parse_number(word, &value) && value == number)
            return true;
    return false;
}

/* Whether the text is the whole word with which the list starts. */
static bool is_first_word(const char *text, const char *list)
{
    for (; *text; text++, list++)
        if (*text == ',' || ttmi_lower(*text) != ttmi_lower(*list))
            return false;
    while (*list == ' ')
        list++;
    return *list == ',' || *list == '\0';
}

/* This runs several times for each cell of a file, so it compares the words where they stand. */
static bool lists_word(const char *list, const char *text)
{
    bool starts_word = true;
    for (; *list; list++) {
        if (*list == ',') {
            starts_word = true;
        } else if (starts_word && *list != ' ') {
            if (is_first_word(text, list))
                return true;
            starts_word = false;
        }
    }
    return false;
}

bool ttmi_is_listed(const char *text, const char *list)
{
    double number;
    if (!list)
        return false;
    if (!ttmi_is_letter(*text) && ttmi_parse_number(text, &number))
        return lists_number(list, number);
    return lists_word(list, text);
}

const char *ttmi_unescaped_name(const char *cell)
{
    if (*cell != '\'')
        return cell;
    char after_apostrophes = cell[strspn(cell, "'")];
    bool is_formula = after_apostrophes != '\0' && strchr("=+-@\t\r", after_apostrophes);
    return is_formula ? cell + 1 : cell;
}

int ttmi_compare_names(const char *a, const char *b)
{
    /* The plain order settles names that differ only in leading zeros, such as "a01" and "a1". */
    int plain_order = strcmp(a, b);
    if (plain_order == 0)
        return 0;
    while (*a && *b) {
        size_t length = 1;
        if (ttmi_is_digit(*a) && ttmi_is_digit(*b)) {
            /* Without leading zeros, the number with more digits is the larger. */
            a += strspn(a, "0");
            b += strspn(b, "0");
            length = count_digits(a);
            if (length != count_digits(b))
                return length < count_digits(b) ? -1 : 1;
        }
        int order = strncmp(a, b, length);
        if (order)
            return order;
        a += length;
        b += length;
    }
    if (*a)
        return 1;
    return *b ? -1 : plain_order;
}

static int compare_name_pointers(const void *left, const void *right)
{
    return ttmi_compare_names(*(const char *const *)left, *(const char *const *)right);
}

void ttmi_sort_names(const char **names, size_t count)
{
    qsort((void *)names, count, sizeof *names, compare_name_pointers);
}

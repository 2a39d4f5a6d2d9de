/* Numbers and words. */
#include "read/cells.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIGITS = 400 };

static const char digits[] = "0123456789";

/* strtod() reads the locale's decimal mark, so it is given digits and an exponent only. */
bool ttmi_parse_number(const char *text, double *value)
{
    size_t sign = *text == '-' || *text == '+', whole = strspn(text + sign, digits), fraction = 0;
    const char *at = text + sign + whole;
    if (*at == '.' || *at == ',')
        fraction = strspn(++at, digits);
    if (whole + fraction == 0 || whole + fraction > MAX_DIGITS)
        return false;
    char plain[MAX_DIGITS + 32];
    memcpy(plain, text, sign + whole);
    memcpy(plain + sign + whole, at, fraction);
    at += fraction;
    long exponent = 0;
    if (*at == 'e' || *at == 'E') {
        const char *first = at + 1 + (at[1] == '-' || at[1] == '+');
        size_t length = strspn(first, digits);
        if (length == 0 || length > 5)
            return false;
        exponent = strtol(at + 1, NULL, 10);
        at = first + length;
    }
    snprintf(plain + sign + whole + fraction, 30, "e%ld", exponent - (long)fraction);
    *value = strtod(plain, NULL);
    return *at == '\0' && isfinite(*value);
}

bool ttmi_next_word(const char **list, char word[TTMI_WORD_SIZE])
{
    if (!*list || !*(*list += strspn(*list, ", ")))
        return false;
    size_t length = strcspn(*list, ","),
           kept = length < TTMI_WORD_SIZE ? length : TTMI_WORD_SIZE - 1;
    while (kept > 0 && (*list)[kept - 1] == ' ')
        kept--;
    memcpy(word, *list, kept);
    word[kept] = '\0';
    *list += length;
    return true;
}

bool ttmi_same_text(const char *a, const char *b)
{
    while (*a && ttmi_lower(*a) == ttmi_lower(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

bool ttmi_is_listed(const char *text, const char *list)
{
    char word[TTMI_WORD_SIZE];
    double value, listed;
    bool number = ttmi_parse_number(text, &value);
    while (ttmi_next_word(&list, word))
        if (number ? ttmi_parse_number(word, &listed) && listed == value
                   : ttmi_same_text(text, word))
            return true;
    return false;
}

const char *ttmi_plain_name(const char *cell)
{
    char first = cell[strspn(cell, "'")];
    return cell + (*cell == '\'' && first && strchr("=+-@\t\r", first));
}

int ttmi_by_name(const void *left, const void *right)
{
    const char *a = *(const char *const *)left, *b = *(const char *const *)right;
    int tie = strcmp(a, b);
    while (*a && *b) {
        size_t length = 1;
        if (ttmi_is_digit(*a) && ttmi_is_digit(*b)) {
            a += strspn(a, "0");
            b += strspn(b, "0");
            length = strspn(a, digits);
            if (length != strspn(b, digits))
                return length < strspn(b, digits) ? -1 : 1;
        }
        int order = strncmp(a, b, length);
        if (order)
            return order;
        a += length;
        b += length;
    }
    return *a || *b ? (*a != 0) - (*b != 0) : tie;
}

/* Numbers and words. */
#include "data/read/cells.h"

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

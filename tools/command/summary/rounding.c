/* Numbers for a person to read, with no more digits than they deserve. */
#include "summary/rounding.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_DIGITS = 2, USUAL_DIGITS = 3, MOST_DIGITS = 8, GIVEN_DIGITS = 4 };

/* Numbers whose power of ten is outside these get an exponent. */
enum { LEAST_PLAIN_POWER = -5, GREATEST_PLAIN_POWER = 6 };

number_text counted(size_t count)
{
    number_text result = {{0}};
    char digits[sizeof "18446744073709551615"];
    int length = snprintf(digits, sizeof digits, "%zu", count);
    char *end = result.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *end++ = ',';
        *end++ = digits[i];
    }
    return result;
}

number_text rounded(double value, int digits)
{
    if (value == 0)
        return (number_text){"0"};
    if (!isfinite(value))
        return isnan(value) ? (number_text){"unknown"} : (number_text){"infinite"};

    /* Rounding comes first, since it may carry into the next power of ten. */
    number_text result;
    snprintf(result.text, sizeof result.text, "%.*e", digits - 1, value);
    int power = (int)strtol(strchr(result.text, 'e') + 1, NULL, 10);
    int decimals = power < digits ? digits - 1 - power : 0;
    if (power >= LEAST_PLAIN_POWER && power <= GREATEST_PLAIN_POWER)
        snprintf(result.text, sizeof result.text, "%.*f", decimals, strtod(result.text, NULL));
    return result;
}

/* The digits of `value` that reach to the second digit of the interval's width. */
static int digits_for(const quantity *q, double value)
{
    double width = q->high - q->low;
    if (!isnormal(value) || !(width > 0))
        return USUAL_DIGITS;
    double digits = floor(log10(fabs(value))) - floor(log10(width)) + 2;
    return (int)fmin(fmax(digits, FEWEST_DIGITS), MOST_DIGITS);
}

static number_text rounded_for(const quantity *q, double value)
{
    number_text result;
    double scaled = is_share(q) ? 100 * value : value;
    if (q->given && isfinite(value))
        snprintf(result.text, sizeof result.text, "%.*g", GIVEN_DIGITS, scaled);
    else
        result = rounded(scaled, digits_for(q, value));
    size_t length = strlen(result.text);
    if (is_share(q))
        snprintf(result.text + length, sizeof result.text - length, "%%");
    return result;
}

number_text rounded_value(const quantity *q) { return rounded_for(q, q->value); }

number_text rounded_interval(const quantity *q)
{
    number_text result = {"unbounded"};
    number_text low = rounded_for(q, q->low), high = rounded_for(q, q->high);
    if (isfinite(q->high))
        snprintf(result.text, sizeof result.text, "%.24s to %.24s", low.text, high.text);
    else if (q->low > 0 && isfinite(q->low))
        snprintf(result.text, sizeof result.text, "%.24s or more", low.text);
    return result;
}

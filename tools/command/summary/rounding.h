/* Numbers for a person to read, with no more digits than they deserve. */
#ifndef TTCME_COMMAND_ROUNDING_H
#define TTCME_COMMAND_ROUNDING_H

#include "summary/quantity.h"

/* It is returned by value, so that `rounded(x, 3).text` can be an argument of printf(). */
typedef struct {
    char text[64];
} number_text;

/* With its thousands set off by commas. */
number_text counted(size_t count);

/* To so many significant digits, and with an exponent only if it is very large or small. */
number_text rounded(double value, int digits);

/* A quantity's value, with digits to suit the width of its interval. A share is a percentage. */
number_text rounded_value(const quantity *q);

/* Its interval likewise: "1.2 to 3.4", "1.2 or more" or "unbounded". It must have one. */
number_text rounded_interval(const quantity *q);

#endif

/* Cutting names out of longer texts, and comparing them. */
#include "common/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const char *trim(const char *text, size_t *length)
{
    for (; *length > 0 && *text == ' '; --*length)
        text++;
    while (*length > 0 && text[*length - 1] == ' ')
        --*length;
    return text;
}

char *copy_name(const char *text, size_t length)
{
    text = trim(text, &length);
    char *name = calloc(length + 1, 1);
    return name ? memcpy(name, text, length) : NULL;
}

bool equal_but_for_case(const char *a, const char *b)
{
    while (*a && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

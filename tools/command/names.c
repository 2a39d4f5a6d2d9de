/* Cutting a name out of a flag's value. */
#include "names.h"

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

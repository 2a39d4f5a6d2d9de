/* Finding a key among the outermost of a Python dictionary. */
#include "read/attributes.h"

#include <stdio.h>
#include <string.h>

bool ttmi_is_attributes(const char *text)
{
    return text[0] == '{' && (text[1] == '}' || text[1] == '\'' || text[1] == '"');
}

/* The closing quote of the string that starts at `at`, or else the last character. */
static const char *end_of_string(const char *at)
{
    char quote = *at;
    while (at[1]) {
        at++;
        if (*at == quote)
            break;
        if (*at == '\\' && at[1])
            at++;
    }
    return at;
}

/* NumPy's numbers are written as np.float64(0.5), and a number may also be a string. */
static void copy_value(const char *at, char value[TTMI_WORD_SIZE])
{
    at += strspn(at, " '\"");
    size_t length = strcspn(at, "(,}'\"");
    if (at[length] == '(') {
        at += length + 1;
        length = strcspn(at, ")");
    }
    snprintf(value, TTMI_WORD_SIZE, "%.*s", (int)length, at);
}

void ttmi_find_attribute(const char *attributes, const char *key, char value[TTMI_WORD_SIZE])
{
    size_t length = strlen(key);
    int depth = 0;
    *value = '\0';
    for (const char *at = attributes; *at; at++) {
        depth += (*at == '{') - (*at == '}');
        if (*at != '\'' && *at != '"')
            continue;
        const char *start = at + 1;
        at = end_of_string(at);
        if (depth == 1 && at[1] == ':' && (size_t)(at - start) == length &&
            strncmp(start, key, length) == 0) {
            copy_value(at + 2, value);
            return;
        }
    }
}

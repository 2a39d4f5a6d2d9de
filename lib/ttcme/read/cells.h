/* What the text in a cell means. The host's locale has no say. */
#ifndef TTMI_CELLS_H
#define TTMI_CELLS_H

#include <stdbool.h>
#include <stddef.h>

/* A finite decimal number, with a point or a comma. */
bool ttmi_parse_number(const char *text, double *value);

enum { TTMI_WORD_SIZE = 64 };

static inline bool ttmi_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char ttmi_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c + 32 : c); }
static inline bool ttmi_is_letter(char c) { return ttmi_lower(c) >= 'a' && ttmi_lower(c) <= 'z'; }

/* Takes the next word of a list separated by commas. False at its end, or if it is NULL. */
bool ttmi_next_word(const char **list, char word[TTMI_WORD_SIZE]);

/* Whether the text is in such a list, in any case, or is a number equal to one there. */
bool ttmi_is_listed(const char *text, const char *list);

bool ttmi_same_text(const char *a, const char *b); /* in any case */

/* A name, without the apostrophe that keeps a spreadsheet from running it as a formula. */
const char *ttmi_plain_name(const char *cell);

/* For qsort() on strings: "a2" comes before "a10". */
int ttmi_by_name(const void *left, const void *right);

#endif

/* Reading the text of a cell as a number, a word or a name. The host's locale has no effect. */
#ifndef TTMI_CELLS_H
#define TTMI_CELLS_H

#include <stdbool.h>
#include <stddef.h>

/* Longer words are cut to fit a buffer of this size. */
enum { TTMI_WORD_SIZE = 64 };

static inline bool ttmi_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char ttmi_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
static inline bool ttmi_is_letter(char c) { return ttmi_lower(c) >= 'a' && ttmi_lower(c) <= 'z'; }

/* Whether the whole text is a finite decimal number, whose decimal mark may be a point or a comma.
 * If the text only starts with a number, the result is false, but `*value` is that number. */
bool ttmi_parse_number(const char *text, double *value);

/* Copies the next word of a list separated by commas, and moves `*list` past it. Returns false at
 * the end of the list, or if the list is NULL. */
bool ttmi_next_word(const char **list, char word[TTMI_WORD_SIZE]);

/* Whether such a list has the text. Case is ignored, and numbers are compared by their value. */
bool ttmi_is_listed(const char *text, const char *list);

bool ttmi_equal_ignoring_case(const char *a, const char *b);

/* The name in a cell, without the apostrophe that keeps a spreadsheet from running a formula. */
const char *ttmi_unescaped_name(const char *cell);

/* Compares as strcmp() does, but in natural order, where "a2" comes before "a10". */
int ttmi_compare_names(const char *a, const char *b);

/* Sorts in that order. */
void ttmi_sort_names(const char **names, size_t count);

#endif

/* Cutting names out of longer texts, and comparing them. */
#ifndef TTCME_COMMAND_NAMES_H
#define TTCME_COMMAND_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/* Skips the spaces at both ends of the first `*length` characters of `text`. */
const char *trim(const char *text, size_t *length);

/* A copy of the first `length` characters of `text`, without the spaces around them. The caller
 * frees it. It is NULL if memory runs out. */
char *copy_name(const char *text, size_t length);

bool equal_but_for_case(const char *a, const char *b);

#endif

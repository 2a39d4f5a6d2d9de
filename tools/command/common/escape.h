/* Writing a name so that it stays text in each kind of file. */
#ifndef TTCME_COMMAND_ESCAPE_H
#define TTCME_COMMAND_ESCAPE_H

#include <stdio.h>

/* Any of the functions below that take only a name. */
typedef void (*escaper)(FILE *file, const char *name);

/* As one cell of a CSV file, in quotes if it needs them. */
void put_csv_name(FILE *file, const char *name);

/* As text or an attribute's value in HTML or XML. */
void put_markup(FILE *file, const char *name);

/* As an XML name token, which GraphML's ids must be. A character that cannot stand in one is
 * written as _x0020_ is for a space. */
void put_name_token(FILE *file, const char *name);

/* Undoes that in place. */
void unescape_name_token(char *token);

/* As an identifier in Graphviz's DOT language, with its quotes. `prefix` needs no escaping. */
void put_dot_id(FILE *file, const char *prefix, const char *name);

/* Between the quotes of a label in DOT. */
void put_dot_label(FILE *file, const char *name);

/* For a terminal, which would act on control characters. */
void put_plain(FILE *file, const char *name);

#endif

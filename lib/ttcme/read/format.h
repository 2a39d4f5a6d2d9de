/* The inside of a format: what the user has said about a file. */
#ifndef TTMI_FORMAT_H
#define TTMI_FORMAT_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

enum { TTMI_ROLES = 5, TTMI_CODED = 3 };

struct ttcme_format {
    char *columns[TTMI_ROLES]; /* by ttcme_column; NULL if not named */
    char *codes[TTMI_CODED]; /* by ttcme_state + 1, separated by commas; NULL for the usual ones */
    ttcme_date_order date_order;
};

/* False if the text is no code. */
bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state);

#endif

/* The inside of a format: what the user has said about a file. All zeros says nothing. */
#ifndef TTMI_FORMAT_H
#define TTMI_FORMAT_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* A column's role is a ttcme_column. A cell's state is a ttcme_state, which may be missing. */
enum {
    TTMI_ROLES = TTCME_COLUMN_SERIES + 1,
    TTMI_CELL_STATES = TTCME_INFECTED - TTCME_MISSING + 1
};

struct ttcme_format {
    /* For each role, the name or the number of its column, or NULL if that is to be guessed. */
    char *columns[TTMI_ROLES];

    /* For each state from TTCME_MISSING up, its codes separated by commas, or NULL for the usual
     * ones. */
    char *codes[TTMI_CELL_STATES];

    ttcme_date_order date_order;
};

/* Gives the ttcme_state that a cell stands for. Returns false if the text is not a known code. */
bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state);

#endif

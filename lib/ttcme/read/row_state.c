/* Choosing among the tests in a row of a long file. */
#include "read/row_state.h"

#include "read/codes.h"

/* Each outranks those before it. E and R come late, since no test can tell them from S. */
typedef enum { MISSING, AWAY, NEGATIVE, SUSCEPTIBLE, POSITIVE, OTHER_STATE, UNKNOWN } precedence;

static precedence precedence_of(const ttcme_format *format, const char *text)
{
    int8_t state;
    if (!ttmi_parse_state(format, text, &state))
        return UNKNOWN;
    switch (state) {
    case TTCME_MISSING:
        return MISSING;
    case TTCME_AWAY:
        return AWAY;
    case TTCME_NEGATIVE:
        return NEGATIVE;
    case TTCME_SUSCEPTIBLE:
        return SUSCEPTIBLE;
    case TTCME_POSITIVE:
    case TTCME_INFECTED:
        return POSITIVE;
    default:
        return OTHER_STATE;
    }
}

size_t ttmi_state_column(const ttmi_file_layout *layout, size_t row)
{
    size_t chosen = layout->columns[TTCME_COLUMN_STATE];
    precedence highest = MISSING;
    for (size_t i = 0; i < layout->tests.count; i++) {
        size_t column = layout->tests.columns[i];
        precedence found = precedence_of(layout->format, ttmi_data_cell(layout, row, column));
        if (found > highest) {
            highest = found;
            chosen = column;
        }
    }
    return chosen;
}

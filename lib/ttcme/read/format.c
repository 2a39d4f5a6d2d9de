/* Setting up a format, and reading states by its codes. */
#include "read/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "read/cells.h"

#include <stdlib.h>
#include <string.h>

/* The two escapes are the minus sign and the en dash, in UTF-8. */
static const char *const usual_codes[TTMI_CELL_STATES] = {
    "na,nan,n/a,#n/a,<na>,null",
    "0,s,-,\xe2\x88\x92,\xe2\x80\x93,neg,negative,no,n,false,f,susceptible",
    "1,i,+,pos,positive,yes,y,true,t,infected",
};

/* The place of a state in an array of codes. */
static int place_of(int state) { return state - TTCME_MISSING; }

ttc_status ttcme_format_create(ttcme_format **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = calloc(1, sizeof **out);
    return *out ? TTC_OK : ttci_no_memory();
}

void ttcme_format_destroy(ttcme_format *format)
{
    if (!format)
        return;
    for (int role = 0; role < TTMI_ROLES; role++)
        free(format->columns[role]);
    for (int place = 0; place < TTMI_CELL_STATES; place++)
        free(format->codes[place]);
    free(format);
}

ttc_status ttcme_format_set_column(ttcme_format *format, ttcme_column column, const char *name)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if ((unsigned)column >= TTMI_ROLES)
        return ttci_invalid("argument 'column' is %d, which is no ttcme_column", column);
    if (!ttci_replace_text(&format->columns[column], name))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_codes(ttcme_format *format, ttcme_state state, const char *codes)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if (state < TTCME_MISSING || state > TTCME_INFECTED)
        return ttci_invalid("argument 'state' is %d, which is no ttcme_state", state);
    char code[TTMI_WORD_SIZE];
    for (const char *rest = codes; ttmi_next_word(&rest, code);)
        for (int other = TTCME_MISSING; other <= TTCME_INFECTED; other++)
            if (other != state && ttmi_is_listed(code, format->codes[place_of(other)]))
                return ttci_invalid("the code \"%s\" is given for two states", code);
    if (!ttci_replace_text(&format->codes[place_of(state)], codes))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_date_order(ttcme_format *format, ttcme_date_order order)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if ((unsigned)order > TTCME_DATE_YMD)
        return ttci_invalid("argument 'order' is %d, which is no ttcme_date_order", order);
    format->date_order = order;
    return TTC_OK;
}

static bool gives_codes(const ttcme_format *format)
{
    for (int place = 0; place < TTMI_CELL_STATES; place++)
        if (format->codes[place])
            return true;
    return false;
}

static bool is_given_code(const ttcme_format *format, const char *text, int state)
{
    const char *given = format->codes[place_of(state)];
    return given && ttmi_is_listed(text, given);
}

/* Codes given for a state replace its usual ones, so that "--infected 2" leaves no 1 to be misread.
 * The usual codes for a missing value always hold. */
static bool is_usual_code(const ttcme_format *format, const char *text, int state)
{
    bool replaced = state != TTCME_MISSING && format->codes[place_of(state)];
    return !replaced && ttmi_is_listed(text, usual_codes[place_of(state)]);
}

bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state)
{
    /* Nearly every cell of a large file is a bare 0 or 1, which needs no search. */
    if ((text[0] == '0' || text[0] == '1') && text[1] == '\0' && !gives_codes(format)) {
        *state = text[0] == '1' ? TTCME_INFECTED : TTCME_SUSCEPTIBLE;
        return true;
    }
    for (*state = TTCME_MISSING; *state <= TTCME_INFECTED; ++*state)
        if (is_given_code(format, text, *state))
            return true;
    for (*state = TTCME_MISSING; *state <= TTCME_INFECTED; ++*state)
        if (is_usual_code(format, text, *state))
            return true;
    *state = TTCME_MISSING;
    return *text == '\0';
}

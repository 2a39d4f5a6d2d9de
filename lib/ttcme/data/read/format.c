/* Formats, and the codes of states. */
#include "data/read/format.h"

#include "data/read/cells.h"
#include "support/error.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

ttc_status ttcme_format_create(ttcme_format **out)
{
    if (!out)
        return ttci_null("out");
    *out = calloc(1, sizeof **out);
    return *out ? TTC_OK : ttci_no_memory();
}

void ttcme_format_destroy(ttcme_format *format)
{
    for (int i = 0; format && i < TTMI_ROLES; i++)
        free(format->columns[i]);
    for (int i = 0; format && i < 2; i++)
        free(format->codes[i]);
    free(format);
}

ttc_status ttcme_format_set_column(ttcme_format *format, ttcme_column column, const char *name)
{
    if (!format)
        return ttci_null("format");
    if ((unsigned)column >= TTMI_ROLES)
        return ttci_invalid("argument 'column' is %d, which is no ttcme_column", column);
    return ttci_replace_text(&format->columns[column], name) ? TTC_OK : ttci_no_memory();
}

ttc_status ttcme_format_set_codes(ttcme_format *format, ttcme_state state, const char *codes)
{
    if (!format)
        return ttci_null("format");
    if (state != TTCME_SUSCEPTIBLE && state != TTCME_INFECTED)
        return ttci_invalid("argument 'state' is %d; it must be susceptible or infected", state);
    char code[TTMI_WORD_SIZE];
    for (const char *rest = codes; format->codes[1 - state] && ttmi_next_word(&rest, code);)
        if (ttmi_is_listed(code, format->codes[1 - state]))
            return ttci_invalid("the code \"%s\" is given for both states", code);
    return ttci_replace_text(&format->codes[state], codes) ? TTC_OK : ttci_no_memory();
}

ttc_status ttcme_format_set_date_order(ttcme_format *format, ttcme_date_order order)
{
    if (!format)
        return ttci_null("format");
    if ((unsigned)order > TTCME_DATE_MDY)
        return ttci_invalid("argument 'order' is %d, which is no ttcme_date_order", order);
    format->date_order = order;
    return TTC_OK;
}

/* Codes given for a state replace its usual ones, so "--infected 2" leaves no 1 to be misread. */
bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state)
{
    static const char *const usual[2] = {
        "0,s,-,\xe2\x88\x92,\xe2\x80\x93,neg,negative,no,n,false,f,susceptible",
        "1,i,+,pos,positive,yes,y,true,t,infected"};
    bool plain = !format->codes[0] && !format->codes[1];
    if (plain && (*text == '0' || *text == '1') && !text[1]) {
        *state = (int8_t)(*text - '0');
        return true;
    }
    for (int i = 0; i < 4; i++) {
        const char *given = format->codes[i % 2], *codes = i < 2   ? given
                                                           : given ? NULL
                                                                   : usual[i % 2];
        *state = (int8_t)(i % 2);
        if (codes && ttmi_is_listed(text, codes))
            return true;
    }
    *state = TTCME_MISSING;
    return !*text || ttmi_is_listed(text, "na,nan,n/a,#n/a,<na>,null");
}

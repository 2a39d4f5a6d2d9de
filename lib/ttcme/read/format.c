/* Formats, and the codes of states. */
#include "read/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "read/cells.h"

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
    for (int i = 0; format && i < TTMI_CODED; i++)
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
    if (state < TTCME_MISSING || state > TTCME_INFECTED)
        return ttci_invalid("argument 'state' is %d, which is no ttcme_state", state);
    char code[TTMI_WORD_SIZE];
    for (const char *rest = codes; ttmi_next_word(&rest, code);)
        for (int i = 0; i < TTMI_CODED; i++)
            if (i != state + 1 && ttmi_is_listed(code, format->codes[i]))
                return ttci_invalid("the code \"%s\" is given for two states", code);
    return ttci_replace_text(&format->codes[state + 1], codes) ? TTC_OK : ttci_no_memory();
}

ttc_status ttcme_format_set_date_order(ttcme_format *format, ttcme_date_order order)
{
    if (!format)
        return ttci_null("format");
    if ((unsigned)order > TTCME_DATE_YMD)
        return ttci_invalid("argument 'order' is %d, which is no ttcme_date_order", order);
    format->date_order = order;
    return TTC_OK;
}

/* Codes given for a state replace its usual ones, so "--infected 2" leaves no 1 to be misread. */
bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state)
{
    static const char *const usual[TTMI_CODED] = {
        "na,nan,n/a,#n/a,<na>,null",
        "0,s,-,\xe2\x88\x92,\xe2\x80\x93,neg,negative,no,n,false,f,susceptible",
        "1,i,+,pos,positive,yes,y,true,t,infected"};
    bool plain = !format->codes[0] && !format->codes[1] && !format->codes[2];
    if (plain && (*text == '0' || *text == '1') && !text[1]) {
        *state = (int8_t)(*text - '0');
        return true;
    }
    for (int pass = 0; pass < 2; pass++) /* the codes given come first */
        for (int i = 0; i < TTMI_CODED; i++) {
            const char *given = format->codes[i];
            *state = (int8_t)(i - 1);
            if (pass == 0 ? given && ttmi_is_listed(text, given)
                          : (!given || *state == TTCME_MISSING) && ttmi_is_listed(text, usual[i]))
                return true;
        }
    *state = TTCME_MISSING;
    return !*text;
}

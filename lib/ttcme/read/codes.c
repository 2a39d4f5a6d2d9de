/* Reading a cell by the user's codes, and then by the usual ones. */
#include "read/codes.h"

#include "read/cells.h"

static const char *const state_names[TTMI_STATES] = {
    [TTCME_SUSCEPTIBLE] = "s,susceptible",
    [TTCME_INFECTED] = "i,infected,infectious",
    [TTCME_EXPOSED] = "e,exposed",
    [TTCME_RECOVERED] = "r,recovered,removed",
};

/* The two escapes are the minus sign and the en dash, in UTF-8. */
static const char *const test_results[TTMI_SIS_STATES] = {
    [TTCME_SUSCEPTIBLE] = "0,-,\xe2\x88\x92,\xe2\x80\x93,neg,negative,no,n,false,f",
    [TTCME_INFECTED] = "1,+,pos,positive,yes,y,true,t",
};

bool ttmi_is_missing_value(const char *text)
{
    return *text == '\0' || ttmi_is_listed(text, "na,nan,n/a,#n/a,<na>,null");
}

static bool gives_codes(const ttcme_format *format)
{
    for (int place = 0; place < TTMI_CODED_STATES; place++)
        if (format->codes[place])
            return true;
    return false;
}

static bool is_two_state_code(int state)
{
    return state == TTCME_SUSCEPTIBLE || state == TTCME_INFECTED;
}

/* The cell for a test that points to `state`, which is S or I. */
static int8_t test_cell(const ttcme_format *format, int state)
{
    if (format->model.compartments == TTCME_SIS)
        return (int8_t)state;
    return state == TTCME_INFECTED ? TTCME_POSITIVE : TTCME_NEGATIVE;
}

/* The user's codes for S and I are the results of a test, unless they name the state itself. */
static bool parse_given_code(const ttcme_format *format, const char *text, int8_t *cell)
{
    for (int state = TTCME_AWAY; state <= TTCME_RECOVERED; state++) {
        const char *given = ttmi_given_codes(format, state);
        if (!given || !ttmi_is_listed(text, given))
            continue;
        *cell = (int8_t)state;
        if (is_two_state_code(state) && !ttmi_is_listed(text, state_names[state]))
            *cell = test_cell(format, state);
        return true;
    }
    return false;
}

/* Codes given for a state replace its usual ones, so that "--infected 2" leaves no 1 to be misread.
 * Where a test is not a state, codes given for the test leave the names of S and I as they are. */
static bool parse_usual_code(const ttcme_format *format, const char *text, int8_t *cell)
{
    for (int state = 0; state < TTMI_STATES; state++) {
        bool replaced = ttmi_given_codes(format, state) != NULL;
        bool has_test = is_two_state_code(state);
        if (has_test && !replaced && ttmi_is_listed(text, test_results[state])) {
            *cell = test_cell(format, state);
            return true;
        }
        bool keeps_name = !replaced || (has_test && format->model.compartments != TTCME_SIS);
        if (keeps_name && ttmi_is_listed(text, state_names[state])) {
            *cell = (int8_t)state;
            return true;
        }
    }
    return false;
}

bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state)
{
    /* Nearly every cell of a large file is a bare 0 or 1, which needs no search. */
    if ((text[0] == '0' || text[0] == '1') && text[1] == '\0' && !gives_codes(format)) {
        *state = test_cell(format, text[0] == '1' ? TTCME_INFECTED : TTCME_SUSCEPTIBLE);
        return true;
    }
    if (parse_given_code(format, text, state))
        return true;
    *state = TTCME_MISSING;
    return ttmi_is_missing_value(text) || parse_usual_code(format, text, state);
}

/* The codes that stand for a state, for the result of a test, or for a missing value. */
#ifndef TTMI_CODES_H
#define TTMI_CODES_H

#include "read/format.h"

/* Gives the ttcme_state that a cell stands for. Returns false if the text is not a known code. The
 * state may be one that the format's model lacks. Under SIS a test is given as S or I. */
bool ttmi_parse_state(const ttcme_format *format, const char *text, int8_t *state);

/* Whether a cell is empty, or has one of the usual codes for a missing value, such as NA. */
bool ttmi_is_missing_value(const char *text);

#endif

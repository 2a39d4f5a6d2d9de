/* Dates, as days since the start of 1970. */
#ifndef TTMI_CALENDAR_H
#define TTMI_CALENDAR_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* `order` settles dates such as 03/04/2024, and must not be automatic. */
bool ttmi_parse_date(const char *text, ttcme_date_order order, double *days);

/* A time for a message. */
void ttmi_format_time(double time, bool dated, char text[32]);

#endif

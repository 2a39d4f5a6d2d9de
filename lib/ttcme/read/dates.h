/* Reading a date, which a time of day and a time zone may follow. */
#ifndef TTMI_DATES_H
#define TTMI_DATES_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* Gives the days since the start of 1970, in UTC, or returns false if the text is not a real date.
 * `order` settles dates such as 03/04/2024, and must not be TTCME_DATE_AUTO. */
bool ttmi_parse_date(const char *text, ttcme_date_order order, double *days);

/* Whether the text is a date and a time of day that names its zone. */
bool ttmi_has_time_zone(const char *text);

/* Whether the text is a date in an order that would be guessed. */
bool ttmi_is_date(const char *text);

/* Whether it is such a date, or a number. */
bool ttmi_is_time(const char *text);

#endif

/* The Gregorian calendar. A date is held as a number of days since the start of 1970, in UTC. */
#ifndef TTMI_CALENDAR_H
#define TTMI_CALENDAR_H

#include <stdbool.h>

enum { TTMI_SECONDS_PER_DAY = 86400, TTMI_TIME_TEXT_SIZE = 32 };

/* Converts a date whose month and day count from 1. Returns false if there is no such date. */
bool ttmi_days_since_1970(int year, int month, int day, double *days);

/* Writes a time for a message: as a date if the data are `dated`, and otherwise as a number. */
void ttmi_format_time(double time, bool dated, char text[TTMI_TIME_TEXT_SIZE]);

#endif

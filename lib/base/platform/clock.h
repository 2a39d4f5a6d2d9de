/* Wall time, and the date of a moment. */
#ifndef TTCI_PLATFORM_CLOCK_H
#define TTCI_PLATFORM_CLOCK_H

#include <stdbool.h>
#include <time.h>

/* Seconds since an arbitrary moment. Setting the system's clock does not change it. */
double ttci_now(void);

/* Splits seconds since the start of 1970, of either sign, into a date and a time in UTC. Returns
 * false if the year is out of range. */
bool ttci_split_time(time_t seconds, struct tm *parts);

#endif

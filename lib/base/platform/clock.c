/* Reading the system's monotonic clock, and its calendar. */
#include "base/platform/clock.h"

#ifdef _WIN32

#include <limits.h>
#include <stdlib.h>
#include <windows.h>

double ttci_now(void)
{
    LARGE_INTEGER ticks, ticks_per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

/* Windows knows only the years from 1970 to 3000. The calendar repeats every 400 years, weekdays
 * included, so the moment is moved into the cycle that starts in 1970. */
bool ttci_split_time(time_t seconds, struct tm *parts)
{
    enum { CYCLE_YEARS = 400, CYCLE_DAYS = 146097, SECONDS_PER_DAY = 86400 };
    const long long cycle = (long long)CYCLE_DAYS * SECONDS_PER_DAY;
    long long cycles = seconds / cycle - (seconds % cycle < 0);
    if (llabs(cycles) >= INT_MAX / CYCLE_YEARS - 1)
        return false;
    __time64_t within_cycle = seconds - cycles * cycle;
    if (_gmtime64_s(parts, &within_cycle) != 0)
        return false;
    parts->tm_year += (int)cycles * CYCLE_YEARS;
    return true;
}

#else

double ttci_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

bool ttci_split_time(time_t seconds, struct tm *parts) { return gmtime_r(&seconds, parts) != NULL; }

#endif

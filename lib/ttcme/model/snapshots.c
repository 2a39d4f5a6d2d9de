/* Checking the times and the states of snapshots that a caller gives. */
#include "model/snapshots.h"

#include "base/error.h"

#include <math.h>

/* The largest size of a time. Products of rates and times then stay finite. */
#define MAX_TIME 1e100

ttc_status ttmi_check_times(const double *times, size_t snapshots)
{
    if (!times)
        return ttci_null("times");
    if (snapshots < 1 || snapshots > TTMI_MAX_SNAPSHOTS)
        return ttci_invalid("argument 'snapshots' is %zu; it must be from 1 to %d", snapshots,
                            TTMI_MAX_SNAPSHOTS);
    for (size_t i = 0; i < snapshots; i++) {
        bool in_range = fabs(times[i]) <= MAX_TIME;
        bool increases = i == 0 || times[i] > times[i - 1];
        if (!in_range || !increases)
            return ttci_invalid("argument 'times[%zu]' is %g; times must increase, and lie between "
                                "-1e100 and 1e100",
                                i, times[i]);
    }
    return TTC_OK;
}

ttc_status ttmi_check_states(const char *name, const int8_t *states, size_t count, bool may_miss)
{
    if (!states)
        return ttci_null(name);
    int lowest = may_miss ? TTCME_MISSING : TTCME_SUSCEPTIBLE;
    for (size_t i = 0; i < count; i++)
        if (states[i] < lowest || states[i] > TTCME_INFECTED)
            return ttci_invalid("argument '%s[%zu]' is %d; it must be %s", name, i, states[i],
                                may_miss ? "0, 1 or TTCME_MISSING" : "0 or 1");
    return TTC_OK;
}

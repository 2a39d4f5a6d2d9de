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

ttc_status ttmi_check_states(const ttmi_model *model, const char *name, const int8_t *states,
                             size_t count)
{
    if (!states)
        return ttci_null(name);
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    for (size_t i = 0; i < count; i++)
        if (ttmi_place_of_state(table, states[i]) == TTMI_NO_STATE)
            return ttci_invalid("argument '%s[%zu]' is %d, which is no state of the model %s", name,
                                i, states[i], table->name);
    return TTC_OK;
}

ttc_status ttmi_check_cells(const int8_t *cells, size_t count)
{
    if (!cells)
        return ttci_null("states");
    for (size_t i = 0; i < count; i++)
        if (cells[i] < TTCME_AWAY || cells[i] > TTCME_POSITIVE)
            return ttci_invalid("argument 'states[%zu]' is %d, which is no ttcme_state", i,
                                cells[i]);
    return TTC_OK;
}

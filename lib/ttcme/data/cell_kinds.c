/* Matching the kinds of cell that data have with the states of a model. */
#include "data/cell_kinds.h"

#include "base/error.h"
#include "data/calendar.h"

#include <string.h>

static ttc_status lacking_state(const ttcme_data *data, const ttmi_state_table *table, int8_t state)
{
    for (const ttmi_group *group = data->groups;; group++) {
        for (size_t s = 0; s < group->series_count; s++) {
            const ttmi_series *series = &group->series[s];
            const int8_t *found = memchr(series->states, state, series->length * group->nodes);
            if (!found)
                continue;
            size_t cell = (size_t)(found - series->states);
            char time[TTMI_TIME_TEXT_SIZE];
            ttmi_format_time(series->times[cell / group->nodes], data->dated, time);
            return ttci_invalid("node %.200s of group %.200s is in state %c at time %s, but the "
                                "model %s has no such state",
                                data->members[group->first + cell % group->nodes].name, group->name,
                                ttmi_state_letter(state), time, table->name);
        }
    }
}

ttc_status ttmi_check_read_for(const ttcme_data *data, const ttmi_model *model)
{
    if (data->read_for_sis && model->compartments != TTCME_SIS)
        return ttci_invalid("the data were read for the model sis, which does not tell tests from "
                            "states; for %s, call ttcme_format_set_model() before reading",
                            ttmi_table_of(model->compartments)->name);
    return TTC_OK;
}

ttc_status ttmi_check_cell_kinds(const ttcme_data *data, const ttmi_model *model)
{
    ttc_status status = ttmi_check_read_for(data, model);
    if (status)
        return status;
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    for (int state = 0; state < TTMI_STATES; state++) {
        bool seen = data->cell_kinds & ttmi_cell_bit((int8_t)state);
        if (seen && ttmi_place_of_state(table, (int8_t)state) == TTMI_NO_STATE)
            return lacking_state(data, table, (int8_t)state);
    }
    return TTC_OK;
}

bool ttmi_has_tests_like_states(const ttcme_data *data, const ttmi_model *model)
{
    bool has_tests =
        data->cell_kinds & (ttmi_cell_bit(TTCME_NEGATIVE) | ttmi_cell_bit(TTCME_POSITIVE));
    return has_tests && (model->compartments == TTCME_SIS ||
                         (model->compartments == TTCME_SI && ttmi_is_perfect(model)));
}

const int8_t *ttmi_tests_as_states(const int8_t *cells, size_t count, ttci_pool *pool)
{
    int8_t *copy = ttci_take_copy(pool, cells, count, sizeof *cells);
    for (size_t i = 0; copy && i < count; i++)
        if (copy[i] >= TTCME_NEGATIVE)
            copy[i] = copy[i] == TTCME_POSITIVE ? TTCME_INFECTED : TTCME_SUSCEPTIBLE;
    return copy;
}

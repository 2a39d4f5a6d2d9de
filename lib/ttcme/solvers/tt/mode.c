/* Numbering the states of a node. */
#include "solvers/tt/mode.h"

ttmi_mode ttmi_whole_mode(const ttmi_state_table *table, int8_t first)
{
    ttmi_mode mode = {.size = table->count};
    size_t place = (size_t)ttmi_place_of_state(table, first);
    for (size_t stage = 0; stage < mode.size; stage++) {
        mode.states[stage] = table->states[(place + stage) % table->count];
        mode.scales[stage] = 1;
    }
    return mode;
}

size_t ttmi_stage_of(const ttmi_mode *mode, int8_t state)
{
    size_t stage = 0;
    while (stage < mode->size && mode->states[stage] != state)
        stage++;
    return stage;
}

/* A node's mode: the states that its variable in a train ranges over, and their scales.
 *
 * A node goes through its states in a fixed order. So a mode is a run of them, which may go past
 * the end of the model's table and on from its beginning. The variable's values are called stages.
 */
#ifndef TTMI_MODE_H
#define TTMI_MODE_H

#include "model/model.h"

/* Probability that flows to a state outside the mode is dropped. */
typedef struct {
    size_t size;                /* the number of stages in use */
    int8_t states[TTMI_STATES]; /* by stage: all the model's states, of which `size` are in use */
    double scales[TTMI_STATES]; /* by stage: the train holds each probability times these */
} ttmi_mode;

/* All the states of the table, from `first` on, with scales of 1. */
ttmi_mode ttmi_whole_mode(const ttmi_state_table *table, int8_t first);

/* The stage of a state, or the mode's size if it is not in use. */
size_t ttmi_stage_of(const ttmi_mode *mode, int8_t state);

static inline bool ttmi_mode_has(const ttmi_mode *mode, int8_t state)
{
    return ttmi_stage_of(mode, state) < mode->size;
}

#endif

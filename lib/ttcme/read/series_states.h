/* Reading the states of one series from its rows. */
#ifndef TTMI_SERIES_STATES_H
#define TTMI_SERIES_STATES_H

#include "read/node_list.h"

/* Writes `states`, [snapshots][nodes], with a snapshot for each distinct time. It is an error if
 * the format's model lacks a state, or cannot reach it. */
ttc_status ttmi_read_series_states(const ttmi_file_layout *layout, const ttmi_node_list *nodes,
                                   ttmi_row_range series, int8_t *states);

#endif

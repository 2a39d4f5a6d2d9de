/* A log of changes, in which a node's state holds from each of its rows until the next.
 *
 * Snapshots at the times of the changes would bias every rate upwards, since each would seem to
 * catch a change. Snapshots on a regular grid are a fair sample of the log however far apart they
 * are, and as the grid grows finer their estimates tend to those from the whole log. */
#ifndef TTMI_CHANGES_H
#define TTMI_CHANGES_H

#include "read/node_list.h"

/* How a log was sampled. */
typedef struct {
    double step;          /* between the snapshots */
    bool is_coarse;       /* the limits on size made the step longer than the log calls for */
    size_t late_nodes;    /* whose first row comes after the first of their series */
    size_t unmarked_ends; /* series whose last time has a change and nothing else */
} ttmi_log_grid;

/* Replaces the sorted rows of a log by rows at the times of a grid, which come from `pool`. Each
 * change moves to the first such time that is not before it. `nodes` is scratch space, as for
 * ttmi_list_nodes(). */
ttc_status ttmi_move_changes_to_grid(const ttmi_file_layout *layout, ttmi_node_list *nodes,
                                     ttci_pool *pool, ttmi_row_range *rows, ttmi_log_grid *grid);

/* What a node of a log is before its first row, which has this cell. */
int8_t ttmi_cell_before(int8_t first);

/* Notes the grid, and what had to be assumed. */
ttc_status ttmi_note_log_grid(const ttmi_log_grid *grid, ttcme_data *data);

#endif

/* A box of states: each node keeps to a range of places in the model's table.
 *
 * A node with more than one place is an axis. The states are numbered in mixed radix, with a digit
 * for each axis and the first axis fastest. Under a cyclic table the box is always the whole space.
 * Under the others a node only moves forward, so a path between two states stays in the box that
 * they span, and the other states need not be held.
 */
#ifndef TTMI_BOX_H
#define TTMI_BOX_H

#include "model/model.h"

enum { TTMI_MAX_AXES = 24, TTMI_EXACT_MAX_STATES = 1 << TTMI_MAX_AXES };

typedef struct {
    size_t node;
    size_t low, radix; /* digit d, which is below the radix, stands for the place low + d */
    size_t stride;     /* what one more in this digit adds to the number of a state */
} ttmi_axis;

typedef struct {
    const ttmi_state_table *table;
    size_t nodes, states;
    const uint8_t *low, *high; /* [nodes]: each node's first and last place; borrowed */
    size_t axis_count;
    ttmi_axis axes[TTMI_MAX_AXES]; /* by increasing node */
} ttmi_box;

/* The number of states between two corners. It may be far past the limit. */
double ttmi_box_size(size_t nodes, const uint8_t *low, const uint8_t *high);

/* The number of states of a whole group. */
double ttmi_whole_size(const ttmi_state_table *table, size_t nodes);

/* An error unless the solver can hold this many states for a group of `nodes`. */
ttc_status ttmi_check_box_size(const ttmi_state_table *table, size_t nodes, double states);

/* The size must have been checked. The box borrows the corners. */
void ttmi_box_between(ttmi_box *box, const ttmi_state_table *table, size_t nodes,
                      const uint8_t *low, const uint8_t *high);
void ttmi_whole_box(ttmi_box *box, const ttmi_state_table *table, size_t nodes);

/* Writes the place of each node's state. */
void ttmi_places_of(const ttmi_state_table *table, const int8_t *states, size_t nodes,
                    uint8_t *places);

/* The number of a state of the group, which must lie in the box. */
uint32_t ttmi_box_number(const ttmi_box *box, const int8_t *states);

/* The axis of a node that has one. */
size_t ttmi_axis_of(const ttmi_box *box, size_t node);

/* Copies the entries of the states that two boxes share, and sets the rest of `out` to 0. The
 * boxes must overlap. */
void ttmi_move_to_box(const ttmi_box *from, const double *in, const ttmi_box *to, double *out);

#endif

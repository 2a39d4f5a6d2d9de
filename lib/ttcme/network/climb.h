/* Hill climbing on the log-posterior: a move is kept if it gains, and either way it
 * shows how sure its pairs are. */
#ifndef TTMI_CLIMB_H
#define TTMI_CLIMB_H

#include "network/node_gains.h"

enum { TTMI_MAX_MOVE_PAIRS = 9 };

typedef struct {
    ttmi_posterior posterior;
    ttmi_node_gains gains; /* open only if the posterior has a session */
    double value;          /* of its network */
    double *margins;       /* [pairs]: each is lowered to the change that a move of it makes */
    double clear_loss; /* a move that loses more in the node terms alone is not evaluated in full */
    bool improved;     /* set by a move that is kept */
} ttmi_climb;

/* Flips up to TTMI_MAX_MOVE_PAIRS distinct free pairs, and undoes that unless it gains. */
void ttmi_try_move(ttmi_climb *climb, const size_t *pairs, size_t count);

/* Whether `item` is one of the first `count` items of a list. */
static inline bool ttmi_is_among(size_t item, const size_t *list, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (list[i] == item)
            return true;
    return false;
}

#endif

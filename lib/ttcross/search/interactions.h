/* The move that learns which variables interact, whatever their order.
 *
 * It learns the function exactly, as a sparse polynomial about a good point, and proposes the
 * maximum of that polynomial. Where the function is no such thing, it gives up.
 */
#ifndef TTCI_INTERACTIONS_H
#define TTCI_INTERACTIONS_H

#include "search/move.h"

extern const ttci_move ttci_interactions_move;

#endif

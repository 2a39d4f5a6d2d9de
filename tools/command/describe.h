/* Putting rates and pairs of nodes into words, in the same way for every output. */
#ifndef TTCME_COMMAND_DESCRIBE_H
#define TTCME_COMMAND_DESCRIBE_H

#include "escape.h"
#include "model.h"
#include "outcome.h"

enum { RATE_TEXT_SIZE = 80 };

/* Writes a rate into `text`, with its standard error if it was estimated. It returns `text`. */
const char *describe_rate(const outcome *run, ttcme_rate rate, char text[RATE_TEXT_SIZE]);

/* How one kind of output sets out a pair of nodes. */
typedef struct {
    escaper put_name;
    const char *opening, *between_nodes, *before_probability, *closing;
} pair_style;

/* Writes the names of two nodes. Their group comes first if the data are grouped, and the
 * probability of their link comes last if there is one. */
void put_pair(FILE *file, const pair_style *style, const outcome *run, const size_t pair[2]);

#endif

/* Putting the model and pairs of nodes into words, in the same way for every output. */
#ifndef TTCME_COMMAND_DESCRIBE_H
#define TTCME_COMMAND_DESCRIBE_H

#include "escape.h"
#include "outcome.h"

/* Sets out one row of a table. The title may hold names from the user's files. */
typedef void (*row_writer)(FILE *file, const char *title, const char *text);

/* Writes a row for the model, for each of its quantities, and for what a fit or the sampler says
 * of it. */
void put_model_rows(FILE *file, row_writer put_row, const outcome *run);

/* How one kind of output sets out a pair of nodes. */
typedef struct {
    escaper put_name;
    const char *opening, *between_nodes, *before_probability, *closing;
} pair_style;

/* Writes the names of two nodes. Their group comes first if the data are grouped, and the
 * probability of their link comes last if there is one. */
void put_pair(FILE *file, const pair_style *style, const outcome *run, const size_t pair[2]);

#endif

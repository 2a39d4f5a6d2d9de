/* Putting the model and pairs of nodes into words, in the same way for every output. */
#ifndef TTCME_COMMAND_DESCRIBE_H
#define TTCME_COMMAND_DESCRIBE_H

#include "common/escape.h"
#include "front/outcome.h"
#include "summary/rounding.h"

/* Sets out one row of a table. The title may hold names from the user's files. */
typedef void (*row_writer)(FILE *file, const char *title, const char *text);

/* Writes a row for each of the result's quantities, the rates first, and then for the model. */
void put_quantity_rows(FILE *file, row_writer put_row, const outcome *run);

/* Writes a row for the log-likelihood, unless the run sampled and so has none. */
void put_likelihood_row(FILE *file, row_writer put_row, const outcome *run);

/* Writes rows for the checks of a fit or of the sampler, and for the work that was done. */
void put_run_rows(FILE *file, row_writer put_row, const outcome *run);

/* Writes rows for the amount of data, and their unit of time if it is known. */
void put_data_rows(FILE *file, row_writer put_row, const outcome *run);

/* As "p = 0.03" or "p < 1e-10". */
number_text describe_p_value(double p_value);

/* How one kind of output sets out a pair of nodes. */
typedef struct {
    escaper put_name;
    const char *opening, *between_nodes, *before_probability, *closing;
} pair_style;

/* Writes the names of two nodes. Their group comes first if the data are grouped, and the
 * probability of their link comes last if there is one. */
void put_pair(FILE *file, const pair_style *style, const outcome *run, const size_t pair[2]);

#endif

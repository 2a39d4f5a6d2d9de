/* Putting into words how the snapshots were read, in the same way for every output. */
#ifndef TTCME_COMMAND_READING_H
#define TTCME_COMMAND_READING_H

#include "summary/describe.h"

/* The outputs name so many of the nodes at most. */
enum { MOST_NAMED_NODES = 10 };

/* The word that --layout takes for the data's layout. */
const char *layout_name(const ttcme_data *data);

/* Writes a row for the layout and the columns that have a role, one for the columns that were
 * ignored if there are any, and one for the nodes. The texts hold names from the user's file, which
 * `put_row` must escape. */
void put_reading_rows(FILE *file, row_writer put_row, const outcome *run);

#endif

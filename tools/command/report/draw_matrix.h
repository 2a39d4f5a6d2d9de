/* A network as SVG, with a cell of a matrix for each pair of nodes. */
#ifndef TTCME_COMMAND_DRAW_MATRIX_H
#define TTCME_COMMAND_DRAW_MATRIX_H

#include "report/link_view.h"

/* Writes a whole figure, whose size is bounded however many the nodes. It returns false if memory
 * ran out. */
bool draw_matrix(FILE *file, const link_view *view);

#endif

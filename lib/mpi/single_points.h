/* The messages of an asynchronous run. The root sends a point to one rank, which answers with its
 * value. Worker w is rank w + 1. */
#ifndef TTCI_MPI_SINGLE_POINTS_H
#define TTCI_MPI_SINGLE_POINTS_H

#include "base/error.h"

#include <ttcross/mpi.h>

enum { TTCI_MPI_ROOT = 0 };

/* On the root: sends a point to a worker that is free. */
ttc_status ttci_mpi_send_point(MPI_Comm comm, size_t worker, const int32_t *index, size_t dims);

/* On the root: waits for any worker's answer. If its objective failed, the value is
 * ttc_abort_value(), and the reason is set as the message and offered to `first`. */
ttc_status ttci_mpi_receive_value(MPI_Comm comm, size_t *worker, double *value,
                                  ttci_failure *first);

/* On the root: makes ttci_mpi_serve_single_points() return `outcome` on every other rank. */
ttc_status ttci_mpi_end_single_points(MPI_Comm comm, int ranks, ttci_failure *outcome);

/* On the other ranks: evaluates the points that come, until the root ends that or MPI fails.
 * `point` is room for one. */
ttc_status ttci_mpi_serve_single_points(MPI_Comm comm, const ttc_problem *local, int32_t *point);

#endif

/** @file
 * libttcross-mpi: spreads a problem's evaluations over the ranks of a communicator.
 */
#ifndef TTCROSS_MPI_H
#define TTCROSS_MPI_H

#include <mpi.h>
#include <ttcross/ttcross.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Makes a problem whose batches are shared evenly among all the ranks of `comm`.
 *
 * Every rank calls it, between MPI_Init() and MPI_Finalize(), with a problem of the same sizes and
 * values. On rank 0 it returns at once, and `*out` is used as any problem, by one run at a time,
 * with a batch size of at least the number of ranks; `local` must outlive it, and it must be
 * destroyed before MPI_Finalize(). On the other ranks it evaluates until then, and returns with
 * `*out` NULL. An intercommunicator is refused with ::TTC_ERROR_ARGUMENT.
 *
 * `*out` has the space that `local` has on rank 0 at this call, and only rank 0 calls its
 * predicate. In an asynchronous run, each other rank takes a new point when it is free, and rank 0
 * only coordinates, unless it is alone. Each point then costs two messages.
 *
 * If the objective fails on any rank, the run on rank 0 and this call on the others return
 * ::TTC_ERROR_CALLBACK, with the same reason. A failure of MPI itself is ::TTC_ERROR_SYSTEM here.
 * Each batch costs two broadcasts, a gather and a reduction, on a copy of the communicator. */
TTC_API ttc_status ttc_mpi_distribute(const ttc_problem *local, MPI_Comm comm, ttc_problem **out);

#ifdef __cplusplus
}
#endif
#endif

/* Sends single points from the root to the other ranks, and their values back. */
#include "single_points.h"

#include "base/platform/floating.h"
#include "status.h"

#include <stddef.h>

enum { TAG_POINT, TAG_END, TAG_ANSWER };

/* The failure's message is sent only if there is a failure. */
typedef struct {
    double value;
    ttci_failure failure;
} answer;

ttc_status ttci_mpi_send_point(MPI_Comm comm, size_t worker, const int32_t *index, size_t dims)
{
    int rank = (int)worker + 1;
    return ttci_mpi_status(MPI_Send(index, (int)dims, MPI_INT32_T, rank, TAG_POINT, comm));
}

ttc_status ttci_mpi_receive_value(MPI_Comm comm, size_t *worker, double *value, ttci_failure *first)
{
    answer reply;
    MPI_Status envelope;
    ttc_status status = ttci_mpi_status(
        MPI_Recv(&reply, sizeof reply, MPI_BYTE, MPI_ANY_SOURCE, TAG_ANSWER, comm, &envelope));
    if (status)
        return status;
    *worker = (size_t)envelope.MPI_SOURCE - 1;
    *value = reply.value;
    if (reply.failure.status) {
        *value = ttc_abort_value();
        ttci_set_message("on rank %d: %s", envelope.MPI_SOURCE, reply.failure.message);
        ttci_keep_failure(first, reply.failure.status);
    }
    return TTC_OK;
}

ttc_status ttci_mpi_end_single_points(MPI_Comm comm, int ranks, ttci_failure *outcome)
{
    for (int rank = 1; rank < ranks; rank++) {
        ttc_status status = ttci_mpi_status(MPI_Send(NULL, 0, MPI_INT32_T, rank, TAG_END, comm));
        if (status)
            return status;
    }
    return ttci_mpi_status(MPI_Bcast(outcome, sizeof *outcome, MPI_BYTE, TTCI_MPI_ROOT, comm));
}

static ttc_status answer_point(MPI_Comm comm, const ttc_problem *local, const int32_t *point)
{
    answer reply = {0};
    /* libttcross runs the objective in the environment of its own caller, so that is the host's. */
    ttc_status status;
    TTCI_CALL_HOST(status = ttc_problem_evaluate(local, point, 1, &reply.value));
    ttci_keep_failure(&reply.failure, status);
    size_t size = status ? sizeof reply : offsetof(answer, failure.message);
    return ttci_mpi_status(MPI_Send(&reply, (int)size, MPI_BYTE, TTCI_MPI_ROOT, TAG_ANSWER, comm));
}

ttc_status ttci_mpi_serve_single_points(MPI_Comm comm, const ttc_problem *local, int32_t *point)
{
    int dims = (int)ttc_problem_dims(local);
    for (;;) {
        MPI_Status envelope;
        ttc_status status = ttci_mpi_status(
            MPI_Recv(point, dims, MPI_INT32_T, TTCI_MPI_ROOT, MPI_ANY_TAG, comm, &envelope));
        if (status)
            return status;
        if (envelope.MPI_TAG == TAG_END)
            break;
        status = answer_point(comm, local, point);
        if (status)
            return status;
    }
    ttci_failure outcome;
    ttc_status status =
        ttci_mpi_status(MPI_Bcast(&outcome, sizeof outcome, MPI_BYTE, TTCI_MPI_ROOT, comm));
    if (status)
        return status;
    return ttci_report_failure(&outcome);
}

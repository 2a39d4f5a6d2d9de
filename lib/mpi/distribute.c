/* Rank 0 broadcasts each batch, every rank evaluates its part, and rank 0 gathers the values. Only
 * rank 0 runs a method, so clocks, callbacks and journals cannot make the ranks disagree. */
#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ttcross/mpi.h>

enum { ROUND_ENTRIES = 1 << 20, LARGEST_PART = 1024 };

typedef struct {
    const ttc_problem *local;
    MPI_Comm comm;
    int rank, ranks;
    size_t dims, part; /* the most points of one rank in a round */
    int32_t *indices;
    double *values; /* [ranks + 1][part + 1]: the last row is this rank's own */
} team;

static ttc_status checked(int code)
{
    char text[MPI_MAX_ERROR_STRING] = "";
    int length;
    if (code == MPI_SUCCESS)
        return TTC_OK;
    MPI_Error_string(code, text, &length);
    return ttci_fail(TTC_ERROR_SYSTEM, "MPI failed: %s", text);
}

/* Every rank gets the status and the message of the lowest that failed. */
static ttc_status agree(const team *t, ttc_status own)
{
    struct {
        ttc_status status;
        char text[TTCI_MESSAGE_SIZE];
    } report = {own, ""};
    int mine = own ? t->rank : t->ranks, lowest = t->ranks;
    ttc_status status = checked(MPI_Allreduce(&mine, &lowest, 1, MPI_INT, MPI_MIN, t->comm));
    if (status || lowest == t->ranks)
        return status ? status : own;
    snprintf(report.text, sizeof report.text, "%s", ttc_last_error());
    status = checked(MPI_Bcast(&report, sizeof report, MPI_BYTE, lowest, t->comm));
    return status ? status : ttci_fail(report.status, "on rank %d: %s", lowest, report.text);
}

static size_t start_of(const team *t, size_t count, int rank)
{
    return count * (size_t)rank / (size_t)t->ranks;
}

/* One round, on any rank. A count of 0 ends the work. `values` is NULL except on rank 0. */
static ttc_status run_round(team *t, int *count, double *values)
{
    ttc_status status = checked(MPI_Bcast(count, 1, MPI_INT, 0, t->comm));
    if (status || *count == 0)
        return status;
    size_t total = (size_t)*count, first = start_of(t, total, t->rank),
           slots = total / (size_t)t->ranks + 1;
    double *own = t->values + (size_t)t->ranks * (t->part + 1);
    status = checked(MPI_Bcast(t->indices, *count * (int)t->dims, MPI_INT32_T, 0, t->comm));
    if (status)
        return status;
    ttc_status evaluated = ttc_problem_evaluate(t->local, t->indices + first * t->dims,
                                                start_of(t, total, t->rank + 1) - first, own);
    status = checked(
        MPI_Gather(own, (int)slots, MPI_DOUBLE, t->values, (int)slots, MPI_DOUBLE, 0, t->comm));
    for (int rank = 0; values && !status && rank < t->ranks; rank++) {
        first = start_of(t, total, rank);
        memcpy(values + first, t->values + (size_t)rank * slots,
               (start_of(t, total, rank + 1) - first) * sizeof *values);
    }
    return status ? status : agree(t, evaluated);
}

static int spread(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    team *t = user;
    ttc_status status = TTC_OK;
    for (size_t done = 0; done < count && !status;) {
        int size = (int)ttci_min(count - done, t->part * (size_t)t->ranks);
        memcpy(t->indices, indices + done * dims, (size_t)size * dims * sizeof *indices);
        status = run_round(t, &size, values + done);
        done += (size_t)size;
    }
    return (int)status;
}

/* Serves until rank 0 is done, and returns the first failure. */
static ttc_status serve(team *t)
{
    char reason[TTCI_MESSAGE_SIZE] = "";
    ttc_status first = TTC_OK, status = TTC_OK;
    for (int count = 1; count > 0 && status != TTC_ERROR_SYSTEM;) {
        status = run_round(t, &count, NULL);
        if (status && !first)
            snprintf(reason, sizeof reason, "%s", ttc_last_error());
        first = first ? first : status;
    }
    return first ? ttci_fail(first, "%s", reason) : TTC_OK;
}

static void leave(team *t)
{
    MPI_Comm_free(&t->comm);
    free(t->indices);
    free(t->values);
}

static void dismiss(void *user)
{
    int finalized = 1, none = 0;
    MPI_Finalized(&finalized);
    if (!finalized) {
        run_round(user, &none, NULL);
        leave(user);
    }
    free(user);
}

/* This rank's part of setting up. It is collective even if its arguments are bad. */
static ttc_status set_up(team *t, team **kept, ttc_problem **out)
{
    uint64_t shape = 0, first;
    for (size_t k = 0; k < t->dims; k++)
        shape = ttci_mix(shape + (uint64_t)ttc_problem_sizes(t->local)[k]);
    first = shape;
    ttc_status status = checked(MPI_Bcast(&first, 1, MPI_UINT64_T, 0, t->comm));
    if (status || !t->local || !out)
        return status ? status : ttci_null(!out ? "out" : "local");
    if (first != shape)
        return ttci_invalid("the problem 'local' has other sizes than on rank 0");
    if (t->dims * (size_t)t->ranks > INT32_MAX / 2)
        return ttci_fail(TTC_ERROR_LIMIT, "variables times ranks are too many for one message");
    t->part = ttci_min(ROUND_ENTRIES / (t->dims * (size_t)t->ranks + 1) + 1, LARGEST_PART);
    t->indices = calloc(t->part * (size_t)t->ranks * t->dims + 1, sizeof *t->indices);
    t->values = calloc(((size_t)t->ranks + 1) * (t->part + 1), sizeof *t->values);
    *kept = t->rank == 0 ? malloc(sizeof *t) : NULL;
    if (!t->indices || !t->values || (t->rank == 0 && !*kept))
        return ttci_no_memory();
    return t->rank == 0
               ? ttc_problem_create_batch(t->dims, ttc_problem_sizes(t->local), spread, *kept, out)
               : TTC_OK;
}

ttc_status ttc_mpi_distribute(const ttc_problem *local, MPI_Comm comm, ttc_problem **out)
{
    int begun = 0, ended = 0;
    if (out)
        *out = NULL;
    MPI_Initialized(&begun);
    MPI_Finalized(&ended);
    if (!begun || ended || comm == MPI_COMM_NULL)
        return ttci_invalid(
            "argument 'comm' is not usable: MPI is not running, or it is MPI_COMM_NULL");
    team t = {.local = local, .dims = ttc_problem_dims(local)}, *kept = NULL;
    ttc_status status = checked(MPI_Comm_dup(comm, &t.comm));
    if (status)
        return status;
    MPI_Comm_set_errhandler(t.comm, MPI_ERRORS_RETURN);
    MPI_Comm_rank(t.comm, &t.rank);
    MPI_Comm_size(t.comm, &t.ranks);
    ttc_status own = set_up(&t, &kept, out);
    status = agree(&t, own);
    if (!status && !own && out && kept) {
        *kept = t;
        return ttc_problem_set_cleanup(*out, dismiss);
    }
    status = status ? status : serve(&t);
    if (out) {
        ttc_problem_destroy(*out);
        *out = NULL;
    }
    free(kept);
    leave(&t);
    return status;
}

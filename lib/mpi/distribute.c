/* Spreads a problem's evaluations over MPI ranks.
 *
 * The work goes in rounds: the root broadcasts some points, every rank evaluates its share, and the
 * root gathers the values. Only the root runs a method, so clocks, callbacks and journals cannot
 * make the ranks disagree. */
#include <ttcross/mpi.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROOT = 0,
    ROUND_ENTRIES = 1 << 20, /* about the most entries of indices that one round broadcasts */
    MAX_SHARE = 1024         /* the most points that one rank evaluates in a round */
};

/* One rank's state. */
typedef struct {
    const ttc_problem *local;
    MPI_Comm comm; /* a copy of the caller's, so that messages cannot mix with the caller's own */
    int rank, ranks;
    size_t dims;
    size_t round_capacity; /* the most points in a round, over all ranks */
    int32_t *indices;      /* [round_capacity][dims]: the round's points */
    double *own_values;    /* the values of this rank's share */
    double *gathered;      /* on the root, every rank's own_values, one after another */
} distributor;

/* Turns the return code of an MPI call into a status. */
static ttc_status mpi_status(int code)
{
    if (code == MPI_SUCCESS)
        return TTC_OK;
    char text[MPI_MAX_ERROR_STRING] = "";
    int length;
    MPI_Error_string(code, text, &length);
    return ttci_fail(TTC_ERROR_SYSTEM, "MPI failed: %s", text);
}

/* Collective. If any rank's own status is a failure, every rank gets the status and the message of
 * the lowest such rank. */
static ttc_status agree_on_status(const distributor *self, ttc_status own_status)
{
    /* A rank that did not fail offers a number above every rank's. */
    int offer = own_status ? self->rank : self->ranks;
    int failed_rank = self->ranks;
    ttc_status status =
        mpi_status(MPI_Allreduce(&offer, &failed_rank, 1, MPI_INT, MPI_MIN, self->comm));
    if (status)
        return status;
    if (failed_rank == self->ranks)
        return own_status;

    struct {
        ttc_status status;
        char message[TTCI_MESSAGE_SIZE];
    } failure = {.status = own_status};
    snprintf(failure.message, sizeof failure.message, "%s", ttc_last_error());
    status = mpi_status(MPI_Bcast(&failure, sizeof failure, MPI_BYTE, failed_rank, self->comm));
    if (status)
        return status;
    return ttci_fail(failure.status, "on rank %d: %s", failed_rank, failure.message);
}

/* The consecutive points of a round that one rank evaluates. */
typedef struct {
    size_t first, count;
} share;

/* Divides a round's points as evenly as possible. */
static share share_of(const distributor *self, size_t points, int rank)
{
    size_t first = points * (size_t)rank / (size_t)self->ranks;
    size_t end = points * (size_t)(rank + 1) / (size_t)self->ranks;
    return (share){.first = first, .count = end - first};
}

/* MPI_Gather() takes equally many values from each rank, so shares are padded to this length. */
static size_t padded_share(const distributor *self, size_t points)
{
    return points / (size_t)self->ranks + 1;
}

/* Collective. `values` receives the round's values on the root, and is NULL on the other ranks. */
static ttc_status gather_values(distributor *self, size_t points, double *values)
{
    size_t stride = padded_share(self, points);
    ttc_status status =
        mpi_status(MPI_Gather(self->own_values, (int)stride, MPI_DOUBLE, self->gathered,
                              (int)stride, MPI_DOUBLE, ROOT, self->comm));
    if (status)
        return status;
    if (!values)
        return TTC_OK;
    for (int rank = 0; rank < self->ranks; rank++) {
        share part = share_of(self, points, rank);
        memcpy(values + part.first, self->gathered + (size_t)rank * stride,
               part.count * sizeof *values);
    }
    return TTC_OK;
}

/* Collective. The root gives the number of points in `*count`, and the other ranks receive it
 * there. A count of 0 tells them that the work is over. `values` is as for gather_values(). */
static ttc_status run_round(distributor *self, int *count, double *values)
{
    ttc_status status = mpi_status(MPI_Bcast(count, 1, MPI_INT, ROOT, self->comm));
    if (status)
        return status;
    if (*count == 0)
        return TTC_OK;
    int entries = *count * (int)self->dims;
    status = mpi_status(MPI_Bcast(self->indices, entries, MPI_INT32_T, ROOT, self->comm));
    if (status)
        return status;

    /* A rank whose objective fails still joins the gather, or the others would wait for ever. */
    size_t points = (size_t)*count;
    share own = share_of(self, points, self->rank);
    const int32_t *indices = self->indices + own.first * self->dims;
    /* libttcross runs the objective in the environment of its own caller, so that is the host's. */
    ttc_status own_status;
    TTCI_CALL_HOST(own_status =
                       ttc_problem_evaluate(self->local, indices, own.count, self->own_values));
    status = gather_values(self, points, values);
    if (status)
        return status;
    return agree_on_status(self, own_status);
}

/* The objective of the root's problem. A large batch takes several rounds. */
static int evaluate_batch(const int32_t *indices, size_t count, size_t dims, double *values,
                          void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    for (size_t done = 0; done < count; done += self->round_capacity) {
        int points = (int)ttci_min(count - done, self->round_capacity);
        memcpy(self->indices, indices + done * dims, (size_t)points * dims * sizeof *indices);
        ttc_status status = run_round(self, &points, values + done);
        if (status)
            return (int)status;
    }
    return 0;
}

/* What the other ranks do until the root ends the work, or MPI fails. They go on after a failure of
 * the objective, because the root may begin another run. The first failure is returned. */
static ttc_status serve_rounds(distributor *self)
{
    ttc_status first_failure = TTC_OK;
    char message[TTCI_MESSAGE_SIZE] = "";
    for (int count = 1; count > 0;) {
        ttc_status status = run_round(self, &count, NULL);
        if (status && !first_failure) {
            first_failure = status;
            snprintf(message, sizeof message, "%s", ttc_last_error());
        }
        if (status == TTC_ERROR_SYSTEM)
            break;
    }
    if (first_failure)
        return ttci_fail(first_failure, "%s", message);
    return TTC_OK;
}

/* Collective. Frees what the distributor holds. */
static void release(distributor *self)
{
    MPI_Comm_free(&self->comm);
    free(self->indices);
    free(self->own_values);
    free(self->gathered);
}

/* The clean-up of the root's problem: an empty round lets the other ranks return. */
static void end_work(void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    int finalized = 1;
    MPI_Finalized(&finalized);
    if (!finalized) {
        int no_points = 0;
        run_round(self, &no_points, NULL);
        release(self);
    }
    free(self);
}

/* Collective. The ranks compare a hash of their sizes with the root's. A rank with a NULL argument
 * joins the broadcast before it fails, so that the others do not wait for it. */
static ttc_status check_arguments(const distributor *self, ttc_problem *const *out)
{
    uint64_t own_hash = 0;
    for (size_t k = 0; k < self->dims; k++)
        own_hash = ttci_mix(own_hash + (uint64_t)ttc_problem_sizes(self->local)[k]);
    uint64_t root_hash = own_hash;
    ttc_status status = mpi_status(MPI_Bcast(&root_hash, 1, MPI_UINT64_T, ROOT, self->comm));
    if (status)
        return status;
    if (!out)
        return ttci_null("out");
    if (!self->local)
        return ttci_null("local");
    if (own_hash != root_hash)
        return ttci_invalid("the problem 'local' has other sizes than on rank 0");
    return TTC_OK;
}

static ttc_status allocate_buffers(distributor *self)
{
    /* MPI counts a message's entries in an int, and a round has room for a point on each rank. */
    size_t ranks = (size_t)self->ranks;
    if (self->dims * ranks > INT32_MAX / 2)
        return ttci_fail(TTC_ERROR_LIMIT, "variables times ranks are too many for one message");
    size_t largest_share = ttci_min(ROUND_ENTRIES / (self->dims * ranks + 1) + 1, MAX_SHARE);
    self->round_capacity = largest_share * ranks;

    size_t stride = padded_share(self, self->round_capacity);
    self->indices = calloc(self->round_capacity * self->dims + 1, sizeof *self->indices);
    self->own_values = calloc(stride, sizeof *self->own_values);
    self->gathered = calloc(ranks * stride, sizeof *self->gathered);
    if (!self->indices || !self->own_values || !self->gathered)
        return ttci_no_memory();
    return TTC_OK;
}

/* Collective. This is all of the setting up that can fail on one rank alone. On the root it makes
 * the problem `*out`, whose user pointer is `*copy`: a copy of `self` that outlives the call. */
static ttc_status set_up(distributor *self, distributor **copy, ttc_problem **out)
{
    ttc_status status = check_arguments(self, out);
    if (status)
        return status;
    status = allocate_buffers(self);
    if (status)
        return status;
    if (self->rank != ROOT)
        return TTC_OK;
    *copy = malloc(sizeof **copy);
    if (!*copy)
        return ttci_no_memory();
    **copy = *self;
    return ttc_problem_create_batch(self->dims, ttc_problem_sizes(self->local), evaluate_batch,
                                    *copy, out);
}

static bool mpi_is_running(void)
{
    int initialized = 0, finalized = 0;
    MPI_Initialized(&initialized);
    MPI_Finalized(&finalized);
    return initialized && !finalized;
}

/* Each rank can tell these faults alone, so none waits for another. */
static ttc_status check_communicator(MPI_Comm comm)
{
    if (!mpi_is_running() || comm == MPI_COMM_NULL)
        return ttci_invalid(
            "argument 'comm' is not usable: MPI is not running, or it is MPI_COMM_NULL");
    int joins_two_groups = 0;
    ttc_status status = mpi_status(MPI_Comm_test_inter(comm, &joins_two_groups));
    if (status)
        return status;
    if (joins_two_groups)
        return ttci_invalid("argument 'comm' is an intercommunicator; make one group of its two "
                            "with MPI_Intercomm_merge()");
    return TTC_OK;
}

ttc_status ttc_mpi_distribute(const ttc_problem *local, MPI_Comm comm, ttc_problem **out)
{
    TTCI_GUARD_FLOATING();
    if (out)
        *out = NULL;
    ttc_status status = check_communicator(comm);
    if (status)
        return status;

    distributor self = {.local = local, .dims = ttc_problem_dims(local)};
    status = mpi_status(MPI_Comm_dup(comm, &self.comm));
    if (status)
        return status;
    MPI_Comm_set_errhandler(self.comm, MPI_ERRORS_RETURN);
    MPI_Comm_rank(self.comm, &self.rank);
    MPI_Comm_size(self.comm, &self.ranks);

    distributor *root_copy = NULL;
    ttc_status own_status = set_up(&self, &root_copy, out);
    status = agree_on_status(&self, own_status);
    if (status)
        goto out;
    /* From here the root's problem owns the copy, and through it the buffers and communicator. */
    if (out && root_copy)
        return ttc_problem_set_cleanup(*out, end_work);
    status = serve_rounds(&self);
out:
    if (out) {
        ttc_problem_destroy(*out);
        *out = NULL;
    }
    free(root_copy);
    release(&self);
    return status;
}

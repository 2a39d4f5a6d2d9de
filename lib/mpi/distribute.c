/* Spreads a problem's evaluations over MPI ranks.
 *
 * The work goes in rounds: the root broadcasts some points, every rank evaluates its share, and the
 * root gathers the values. Only the root runs a method, so clocks, callbacks and journals cannot
 * make the ranks disagree. For an asynchronous run, the ranks leave the rounds for a spell of
 * single points: see single_points.h. */
#include <ttcross/mpi.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "base/random.h"
#include "single_points.h"
#include "status.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROOT = TTCI_MPI_ROOT,
    ROUND_ENTRIES = 1 << 20, /* about the most entries of indices that one round broadcasts */
    MAX_SHARE = 1024         /* the most points that one rank evaluates in a round */
};

/* What the root broadcasts in place of a round's number of points. */
enum { END_WORK = 0, BEGIN_SINGLE_POINTS = -1 };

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
    bool in_single_points; /* on the root, whether the other ranks are serving single points, */
    ttci_failure failure;  /* and the first failure that they have reported in that spell */
} distributor;

/* Collective. If any rank's own status is a failure, every rank gets the status and the message of
 * the lowest such rank. */
static ttc_status agree_on_status(const distributor *self, ttc_status own_status)
{
    /* A rank that did not fail offers a number above every rank's. */
    int offer = own_status ? self->rank : self->ranks;
    int failed_rank = self->ranks;
    ttc_status status =
        ttci_mpi_status(MPI_Allreduce(&offer, &failed_rank, 1, MPI_INT, MPI_MIN, self->comm));
    if (status)
        return status;
    if (failed_rank == self->ranks)
        return own_status;

    ttci_failure failure = {0};
    ttci_keep_failure(&failure, own_status);
    status =
        ttci_mpi_status(MPI_Bcast(&failure, sizeof failure, MPI_BYTE, failed_rank, self->comm));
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
        ttci_mpi_status(MPI_Gather(self->own_values, (int)stride, MPI_DOUBLE, self->gathered,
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

/* Collective, once the ranks know the number of points. `values` is as for gather_values(). */
static ttc_status run_round(distributor *self, size_t points, double *values)
{
    int entries = (int)(points * self->dims);
    ttc_status status =
        ttci_mpi_status(MPI_Bcast(self->indices, entries, MPI_INT32_T, ROOT, self->comm));
    if (status)
        return status;

    /* A rank whose objective fails still joins the gather, or the others would wait for ever. */
    share own = share_of(self, points, self->rank);
    const int32_t *indices = self->indices + own.first * self->dims;
    /* A refused call writes nothing, and the root would take what is left here for values. */
    for (size_t i = 0; i < own.count; i++)
        self->own_values[i] = NAN;
    /* libttcross runs the objective in the environment of its own caller, so that is the host's. */
    ttc_status own_status;
    TTCI_CALL_HOST(own_status =
                       ttc_problem_evaluate(self->local, indices, own.count, self->own_values));
    status = gather_values(self, points, values);
    if (status)
        return status;
    return agree_on_status(self, own_status);
}

/* The root tells the other ranks what comes next: a round of `order` points, END_WORK or
 * BEGIN_SINGLE_POINTS. A spell of single points lasts until the next order. */
static ttc_status give_order(distributor *self, int order)
{
    if (self->in_single_points) {
        ttc_status status = ttci_mpi_end_single_points(self->comm, self->ranks, &self->failure);
        if (status)
            return status;
        self->failure.status = TTC_OK;
    }
    self->in_single_points = order == BEGIN_SINGLE_POINTS;
    return ttci_mpi_status(MPI_Bcast(&order, 1, MPI_INT, ROOT, self->comm));
}

/* The objective of the root's problem. A large batch takes several rounds. */
static int evaluate_batch(const int32_t *indices, size_t count, size_t dims, double *values,
                          void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    for (size_t done = 0; done < count; done += self->round_capacity) {
        size_t points = ttci_min(count - done, self->round_capacity);
        memcpy(self->indices, indices + done * dims, points * dims * sizeof *indices);
        ttc_status status = give_order(self, (int)points);
        if (status)
            return (int)status;
        status = run_round(self, points, values + done);
        if (status)
            return (int)status;
    }
    return 0;
}

/* The workers of the root's problem are the other ranks. The root evaluates nothing itself, since
 * ranks that finished meanwhile would have to wait for it. */
static int start_worker(size_t worker, const int32_t *index, size_t dims, void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    if (!self->in_single_points) {
        ttc_status status = give_order(self, BEGIN_SINGLE_POINTS);
        if (status)
            return (int)status;
    }
    return (int)ttci_mpi_send_point(self->comm, worker, index, dims);
}

static int wait_for_worker(size_t *worker, double *value, void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    return (int)ttci_mpi_receive_value(self->comm, worker, value, &self->failure);
}

/* What the other ranks do until the root ends the work, or MPI fails. They go on after a failure of
 * the objective, because the root may begin another run. The first failure is returned. */
static ttc_status follow_orders(distributor *self)
{
    ttci_failure first = {0};
    ttc_status status = TTC_OK;
    while (status != TTC_ERROR_SYSTEM) {
        int order = END_WORK;
        status = ttci_mpi_status(MPI_Bcast(&order, 1, MPI_INT, ROOT, self->comm));
        if (status || order == END_WORK)
            break;
        if (order == BEGIN_SINGLE_POINTS)
            status = ttci_mpi_serve_single_points(self->comm, self->local, self->indices);
        else
            status = run_round(self, (size_t)order, NULL);
        ttci_keep_failure(&first, status);
    }
    ttci_keep_failure(&first, status);
    return ttci_report_failure(&first);
}

/* Collective. Frees what the distributor holds. */
static void release(distributor *self)
{
    MPI_Comm_free(&self->comm);
    free(self->indices);
    free(self->own_values);
    free(self->gathered);
}

/* The clean-up of the root's problem: it lets the other ranks return. */
static void end_work(void *user)
{
    TTCI_GUARD_FLOATING();
    distributor *self = user;
    int finalized = 1;
    MPI_Finalized(&finalized);
    if (!finalized) {
        give_order(self, END_WORK);
        release(self);
    }
    free(self);
}

/* Collective. The ranks compare a hash of their sizes with the root's. A rank with a NULL argument
 * joins the broadcast before it fails, so that the others do not wait for it. */
static ttc_status check_local(const distributor *self)
{
    uint64_t own_hash = 0;
    for (size_t k = 0; k < self->dims; k++)
        own_hash = ttci_mix(own_hash + (uint64_t)ttc_problem_sizes(self->local)[k]);
    uint64_t root_hash = own_hash;
    ttc_status status = ttci_mpi_status(MPI_Bcast(&root_hash, 1, MPI_UINT64_T, ROOT, self->comm));
    if (status)
        return status;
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
    ttc_status status = check_local(self);
    if (status)
        return status;
    if (!out)
        return ttci_null("out");
    status = allocate_buffers(self);
    if (status)
        return status;
    if (self->rank != ROOT)
        return TTC_OK;
    *copy = malloc(sizeof **copy);
    if (!*copy)
        return ttci_no_memory();
    **copy = *self;
    status = ttc_problem_create_batch(self->dims, ttc_problem_sizes(self->local), evaluate_batch,
                                      *copy, out);
    if (status)
        return status;
    status = ttc_problem_copy_space(*out, self->local);
    if (status)
        return status;
    return ttc_problem_set_workers(*out, (size_t)self->ranks - 1, start_worker, wait_for_worker);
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
    ttc_status status = ttci_mpi_status(MPI_Comm_test_inter(comm, &joins_two_groups));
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
    status = ttci_mpi_status(MPI_Comm_dup(comm, &self.comm));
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
    status = follow_orders(&self);
out:
    if (out) {
        ttc_problem_destroy(*out);
        *out = NULL;
    }
    free(root_copy);
    release(&self);
    return status;
}

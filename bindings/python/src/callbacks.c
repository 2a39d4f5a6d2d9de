/* The library's callbacks, which call Python, and the interpreter's lock around them. */
#include "callbacks.h"

#include "base/platform/clock.h"
#include "result.h"

#include <math.h>
#include <string.h>

static const double SECONDS_BETWEEN_SIGNAL_CHECKS = 0.05;
static const double MOST_SECONDS_KEPT = 0.005; /* Python's own interval between threads */

/* A busy thread gives the lock back only after some milliseconds, which would be the price of every
 * evaluation. So a lock that had to be waited for is kept for as long as the wait. */
void release_lock(callbacks *self)
{
    if (ttci_now() >= self->keep_until)
        self->thread = PyEval_SaveThread();
}

void take_lock(callbacks *self)
{
    if (!self->thread)
        return;
    double asked_at = ttci_now();
    PyEval_RestoreThread(self->thread);
    self->thread = NULL;
    self->taken_at = ttci_now();
    self->keep_until = self->taken_at + fmin(self->taken_at - asked_at, MOST_SECONDS_KEPT);
}

static void return_to_library(callbacks *self)
{
    self->failed = PyErr_Occurred() != NULL;
    release_lock(self);
}

/* Takes over `argument`, which is NULL if it could not be made. */
static PyObject *call(PyObject *function, PyObject *argument)
{
    PyObject *answer = argument ? PyObject_CallFunctionObjArgs(function, argument, NULL) : NULL;
    Py_XDECREF(argument);
    return answer;
}

double call_objective(const int32_t *index, size_t dims, void *user)
{
    callbacks *self = user;
    if (self->failed)
        return ttc_abort_value();
    take_lock(self);
    PyObject *answer = call(self->objective, point_bytes(index, dims));
    double value = answer ? PyFloat_AsDouble(answer) : NAN;
    Py_XDECREF(answer);
    return_to_library(self);
    return self->failed ? ttc_abort_value() : value;
}

/* Python writes to a copy of `values`, since a traceback may keep it after the run. */
int call_batch_objective(const int32_t *indices, size_t count, size_t dims, double *values,
                         void *user)
{
    callbacks *self = user;
    if (self->failed)
        return 1;
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    Py_ssize_t size = (Py_ssize_t)(count * sizeof *values);

    take_lock(self);
    PyObject *points = point_bytes(indices, count * dims);
    PyObject *written = points ? PyByteArray_FromStringAndSize((char *)values, size) : NULL;
    if (written) {
        Py_XDECREF(PyObject_CallFunctionObjArgs(self->objective, points, written, NULL));
        if (PyByteArray_Size(written) == size)
            memcpy(values, PyByteArray_AsString(written), (size_t)size);
    }
    Py_XDECREF(written);
    Py_XDECREF(points);
    self->keep_until = 0; /* the work between batches may be long */
    return_to_library(self);
    return self->failed;
}

int call_predicate(const int32_t *index, size_t dims, void *user)
{
    callbacks *self = user;
    if (self->failed)
        return self->feasible_once_failed;
    take_lock(self);
    PyObject *answer = call(self->predicate, point_bytes(index, dims));
    bool feasible = answer == Py_True;
    Py_XDECREF(answer);
    return_to_library(self);
    return self->failed ? self->feasible_once_failed : feasible;
}

/* Signals are checked here too, since no Python runs while a journal is replayed. */
int call_progress(const ttc_result *so_far, void *user)
{
    callbacks *self = user;
    if (!self->stops_on_signal)
        return 0;
    if (self->failed)
        return 1;
    bool reports = self->progress != Py_None;
    if (!reports && ttci_now() < self->taken_at + SECONDS_BETWEEN_SIGNAL_CHECKS)
        return 0;

    take_lock(self);
    bool stop = false;
    if (PyErr_CheckSignals() == 0 && reports) {
        PyObject *answer = call(self->progress, describe_result(so_far));
        stop = answer == Py_True;
        Py_XDECREF(answer);
    }
    return_to_library(self);
    return stop || self->failed;
}

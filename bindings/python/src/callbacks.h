/* The library's callbacks, which call Python, and the interpreter's lock around them. */
#ifndef TTCROSS_PYTHON_CALLBACKS_H
#define TTCROSS_PYTHON_CALLBACKS_H

#include <Python.h>

#include <stdbool.h>
#include <ttcross/ttcross.h>

/* The `user` pointer of the callbacks. They all run on the thread that called the library. Once one
 * has failed, its exception stays set, and none calls Python again. */
typedef struct {
    /* Borrowed for one call of the library. Points are passed as bytes of int32. */
    PyObject *objective; /* (point) -> float, or for a batch (points, bytearray of values) */
    PyObject *predicate; /* (point) -> bool, or None */
    PyObject *progress;  /* (result) -> whether to stop, or None */

    bool stops_on_signal;      /* whether a signal's exception may stop the search for good */
    bool feasible_once_failed; /* what the predicate answers after an exception */
    bool failed;

    PyThreadState *thread; /* NULL while the lock is held */
    double taken_at;       /* when the lock was last taken, in seconds */
    double keep_until;
} callbacks;

/* These go before and after a call of the library. */
void release_lock(callbacks *self);
void take_lock(callbacks *self);

double call_objective(const int32_t *index, size_t dims, void *user);
int call_batch_objective(const int32_t *indices, size_t count, size_t dims, double *values,
                         void *user);
int call_predicate(const int32_t *index, size_t dims, void *user);
int call_progress(const ttc_result *so_far, void *user);

#endif

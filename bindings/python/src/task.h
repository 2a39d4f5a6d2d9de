/* Makes the library's problem and options from a list of settings. */
#ifndef TTCROSS_PYTHON_TASK_H
#define TTCROSS_PYTHON_TASK_H

#include "callbacks.h"

typedef struct {
    ttc_problem *problem;
    ttc_options *options;
} task;

/* `sizes` is bytes of int32. `settings` is a list of pairs: a name from the table of task.c, and a
 * tuple of its arguments. Returns false with an exception set. Free the task in either case. */
bool task_init(task *self, PyObject *sizes, PyObject *settings, bool batched, callbacks *user);

void task_free(task *self);

#endif

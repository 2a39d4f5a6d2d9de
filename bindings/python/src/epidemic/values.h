/* Turning the outcome of a command into Python's objects. All here need the interpreter's lock. */
#ifndef TTCROSS_PYTHON_EPIDEMIC_VALUES_H
#define TTCROSS_PYTHON_EPIDEMIC_VALUES_H

#include <Python.h>

#include "output/result_tree.h"

/* Makes dicts, lists and so on. A failure leaves an exception set. */
extern const tree_maker python_maker;

/* A dict, or NULL with an exception set. Its arrays are bytes in the machine's order.
 *
 *   has_dates   whether the times are days since 1970
 *   groups      for each, its name, its nodes' names, and its series. A series is its times as
 *               doubles, and [snapshots][nodes] cells: int8 states after simulate, float chances
 *               of infection after sample, and else there are no series
 *   tree        the result, as in JSON; not after simulate
 *   chains      their number, and
 *   draws       [chains][draws] doubles by name; both after sample only
 */
PyObject *outcome_to_python(const outcome *run);

#endif

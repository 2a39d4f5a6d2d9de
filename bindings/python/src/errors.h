/* Turns the library's errors into Python's exceptions. */
#ifndef TTCROSS_PYTHON_ERRORS_H
#define TTCROSS_PYTHON_ERRORS_H

#include <Python.h>

#include <ttcross/ttcross.h>

/* Raises the exception for a status, with the message of ttc_last_error(), and returns NULL. An
 * exception that is already set, as by a callback, is kept instead. Needs the interpreter's lock.
 */
PyObject *raise_status(ttc_status status);

#endif

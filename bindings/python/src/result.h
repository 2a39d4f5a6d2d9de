/* Copies points and results into Python's objects. */
#ifndef TTCROSS_PYTHON_RESULT_H
#define TTCROSS_PYTHON_RESULT_H

#include <Python.h>

#include <ttcross/ttcross.h>

/* The bytes of `length` indices. */
PyObject *point_bytes(const int32_t *index, size_t length);

/* A dict of all but the train, with the keys of RawResult in _core.pyi. */
PyObject *describe_result(const ttc_result *result);

#endif

/* The extension's functions that run a method, and those of ask and tell. */
#ifndef TTCROSS_PYTHON_SEARCH_H
#define TTCROSS_PYTHON_SEARCH_H

#include <Python.h>

/* Returns 0, or -1 with an exception set. */
int add_search_functions(PyObject *module);

#endif

/* The functions behind ttcross.epidemic, which run the front of the ttcme command. */
#ifndef TTCROSS_PYTHON_EPIDEMIC_FUNCTIONS_H
#define TTCROSS_PYTHON_EPIDEMIC_FUNCTIONS_H

#include <Python.h>

/* Returns 0, or -1 with an exception set. */
int add_epidemic_functions(PyObject *module);

#endif

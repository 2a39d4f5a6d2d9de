/* The extension's functions on tensor trains, and maxvol. */
#ifndef TTCROSS_PYTHON_TRAINS_H
#define TTCROSS_PYTHON_TRAINS_H

#include <Python.h>

#include <ttcross/ttcross.h>

/* A capsule that takes over the train which a call has made, or that call's exception. */
PyObject *wrap_train(ttc_status status, ttc_tt *train);

/* Returns 0, or -1 with an exception set. */
int add_train_functions(PyObject *module);

#endif

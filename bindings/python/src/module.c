/* The extension ttcross._core, which gathers the functions of the other files. */
#include <Python.h>

#include "epidemic/functions.h"
#include "search.h"
#include "trains.h"

#include <ttcross/ttcross.h>

static int add_contents(PyObject *module)
{
    if (add_search_functions(module) < 0 || add_train_functions(module) < 0)
        return -1;
    if (PyModule_AddStringConstant(module, "version", ttc_version()) < 0)
        return -1;
    return add_epidemic_functions(module);
}

PyMODINIT_FUNC PyInit__core(void);

PyMODINIT_FUNC PyInit__core(void)
{
    static PyModuleDef definition = {
        .m_base = PyModuleDef_HEAD_INIT,
        .m_name = "ttcross._core",
        .m_doc = "The C libraries. This module is private: use the package ttcross.",
    };
    PyObject *module = PyModule_Create(&definition);
    if (module && add_contents(module) < 0)
        Py_CLEAR(module);
    return module;
}

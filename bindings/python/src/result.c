/* Copies points and results into Python's objects. */
#include "result.h"

PyObject *point_bytes(const int32_t *index, size_t length)
{
    return PyBytes_FromStringAndSize((const char *)index, (Py_ssize_t)(length * sizeof *index));
}

static PyObject *best_entry(const ttc_result *result, size_t i)
{
    PyObject *point = point_bytes(ttc_result_best_index(result, i), ttc_result_dims(result));
    return Py_BuildValue("Nd", point, ttc_result_best_value(result, i));
}

static PyObject *history_entry(const ttc_result *result, size_t i)
{
    return Py_BuildValue("Kd", (unsigned long long)ttc_result_history_evaluations(result, i),
                         ttc_result_history_value(result, i));
}

static PyObject *list_of(const ttc_result *result, size_t count,
                         PyObject *(*make_entry)(const ttc_result *, size_t))
{
    PyObject *list = PyList_New((Py_ssize_t)count);
    for (size_t i = 0; list && i < count; i++) {
        PyObject *entry = make_entry(result, i);
        if (!entry || PyList_SetItem(list, (Py_ssize_t)i, entry) < 0)
            Py_CLEAR(list);
    }
    return list;
}

PyObject *describe_result(const ttc_result *result)
{
    PyObject *best = list_of(result, ttc_result_best_count(result), best_entry);
    if (!best)
        return NULL;
    PyObject *history = list_of(result, ttc_result_history_count(result), history_entry);
    // clang-format off
    return Py_BuildValue("{sN sN sd sd ss sK sK sK}",
        "best", best,
        "history", history,
        "value", ttc_result_value(result),
        "error", ttc_result_error(result),
        "stop", ttc_stop_name(ttc_result_stop(result)),
        "evaluations", (unsigned long long)ttc_result_evaluations(result),
        "replayed", (unsigned long long)ttc_result_replayed(result),
        "failures", (unsigned long long)ttc_result_failures(result));
    // clang-format on
}

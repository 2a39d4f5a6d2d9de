/* Turning the outcome of a command into Python's objects. */
#include "values.h"

#include <string.h>

static void *make_object(void) { return PyDict_New(); }
static void *make_list(void) { return PyList_New(0); }
static void *make_null(void) { return Py_NewRef(Py_None); }
static void *make_number(double number) { return PyFloat_FromDouble(number); }
static void *make_count(uint64_t count) { return PyLong_FromUnsignedLongLong(count); }

static void *make_text(const char *text)
{
    return PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
}

static bool set(void *object, const char *key, void *value)
{
    bool done = object && value && PyDict_SetItemString(object, key, value) == 0;
    Py_XDECREF((PyObject *)value);
    return done;
}

static bool append(void *list, void *value)
{
    bool done = list && value && PyList_Append(list, value) == 0;
    Py_XDECREF((PyObject *)value);
    return done;
}

static void *get(void *object, const char *key)
{
    return object ? PyDict_GetItemString(object, key) : NULL;
}

const tree_maker python_maker = {.object = make_object,
                                 .list = make_list,
                                 .null = make_null,
                                 .text = make_text,
                                 .number = make_number,
                                 .count = make_count,
                                 .set = set,
                                 .append = append,
                                 .get = get};

/* None if there is no array. */
static PyObject *make_bytes(const void *array, size_t size)
{
    return array ? PyBytes_FromStringAndSize(array, (Py_ssize_t)size) : make_null();
}

static PyObject *make_series(const outcome *run, size_t group, size_t series)
{
    size_t length = ttcme_data_series_length(run->data, group, series);
    size_t count = length * ttcme_data_group_size(run->data, group);
    const double *times = ttcme_data_series_times(run->data, group, series);
    PyObject *cells = run->result
                          ? make_bytes(ttcme_result_infected_chances(run->result, group, series),
                                       count * sizeof(float))
                          : make_bytes(ttcme_data_series_states(run->data, group, series), count);
    return Py_BuildValue("NN", make_bytes(times, length * sizeof *times), cells);
}

static PyObject *make_group(const outcome *run, size_t group)
{
    const ttcme_data *data = run->data;
    PyObject *names = make_list(), *series = make_list();
    size_t first = ttcme_data_group_first(data, group);
    for (size_t node = 0; names && node < ttcme_data_group_size(data, group); node++)
        if (!append(names, make_text(ttcme_data_node_name(data, first + node))))
            Py_CLEAR(names);
    size_t count =
        run->request->command & (SIMULATE | SAMPLE) ? ttcme_data_series_count(data, group) : 0;
    for (size_t i = 0; series && i < count; i++)
        if (!append(series, make_series(run, group, i)))
            Py_CLEAR(series);
    return Py_BuildValue("NNN", make_text(ttcme_data_group_name(data, group)), names, series);
}

static PyObject *make_groups(const outcome *run)
{
    PyObject *groups = make_list();
    for (size_t group = 0; groups && group < ttcme_data_group_count(run->data); group++)
        if (!append(groups, make_group(run, group)))
            Py_CLEAR(groups);
    return groups;
}

static PyObject *make_draws(const ttcme_result *result)
{
    size_t count = ttcme_result_chain_count(result) * ttcme_result_draw_count(result);
    PyObject *by_name = make_object();
    for (size_t i = 0; by_name && i < ttcme_result_quantity_count(result); i++) {
        const char *name = ttcme_result_quantity_name(result, i);
        const double *draws = ttcme_result_draws(result, name);
        if (draws && !set(by_name, name, make_bytes(draws, count * sizeof *draws)))
            Py_CLEAR(by_name);
    }
    return by_name;
}

static PyObject *make_tree(const outcome *run)
{
    void *tree;
    if (build_result_tree(run, &python_maker, &tree) == TTC_OK)
        return tree;
    Py_XDECREF((PyObject *)tree);
    return PyErr_NoMemory();
}

static bool fill_outcome(PyObject *all, const outcome *run)
{
    if (!set(all, "has_dates", PyBool_FromLong(ttcme_data_has_dates(run->data))))
        return false;
    if (!set(all, "groups", make_groups(run)))
        return false;
    if (run->result && !set(all, "tree", make_tree(run)))
        return false;
    if (run->request->command != SAMPLE)
        return true;
    return set(all, "chains", make_count(ttcme_result_chain_count(run->result))) &&
           set(all, "draws", make_draws(run->result));
}

PyObject *outcome_to_python(const outcome *run)
{
    PyObject *all = make_object();
    if (all && !fill_outcome(all, run))
        Py_CLEAR(all);
    return all;
}

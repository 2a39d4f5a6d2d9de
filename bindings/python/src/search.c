/* The extension's functions that run a method, and those of ask and tell. */
#include "search.h"

#include "errors.h"
#include "result.h"
#include "task.h"
#include "trains.h"

#include <stdlib.h>
#include <string.h>

/* The pair of a result's description and its train, or None. */
static PyObject *result_and_train(const ttc_result *result)
{
    ttc_tt *copy = NULL;
    if (!ttc_result_tt(result))
        return Py_BuildValue("NO", describe_result(result), Py_None);
    ttc_status status = ttc_tt_copy(ttc_result_tt(result), &copy);
    PyObject *train = wrap_train(status, copy);
    return train ? Py_BuildValue("NN", describe_result(result), train) : NULL;
}

static PyObject *run(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    /* A predicate cannot end a run. By accepting a point it leads to the objective, which can. */
    callbacks user = {.stops_on_signal = true, .feasible_once_failed = true};
    const char *goal;
    PyObject *sizes, *settings;
    int batched;
    if (!PyArg_ParseTuple(arguments, "sSO!OOpO", &goal, &sizes, &PyList_Type, &settings,
                          &user.predicate, &user.objective, &batched, &user.progress))
        return NULL;

    task work;
    PyObject *answer = NULL;
    if (task_init(&work, sizes, settings, batched, &user)) {
        ttc_result *result;
        ttc_status status;
        release_lock(&user);
        if (strcmp(goal, "maximize") == 0)
            status = ttc_maximize(work.problem, work.options, &result);
        else if (strcmp(goal, "minimize") == 0)
            status = ttc_minimize(work.problem, work.options, &result);
        else
            status = ttc_interpolate(work.problem, work.options, &result);
        take_lock(&user);
        answer = status || user.failed ? raise_status(status) : result_and_train(result);
        ttc_result_destroy(result);
    }
    task_free(&work);
    return answer;
}

/* What a capsule holds. It owns no Python object, so that it can be in no cycle: each call brings
 * the predicate. */
typedef struct {
    ttc_search *search; /* NULL once closed */
    callbacks user;
    bool busy;
} search_handle;

static const char SEARCH_CAPSULE[] = "ttcross.search";

static void destroy_search(PyObject *capsule)
{
    search_handle *handle = PyCapsule_GetPointer(capsule, SEARCH_CAPSULE);
    ttc_search_destroy(handle->search);
    free(handle);
}

/* A converter for PyArg_ParseTuple(), which takes only a search that is open and not in use. */
static int as_search(PyObject *capsule, void *out)
{
    search_handle *handle = PyCapsule_GetPointer(capsule, SEARCH_CAPSULE);
    if (!handle)
        return 0;
    if (handle->busy) {
        PyErr_SetString(PyExc_RuntimeError, "a search cannot be used by its own constraints");
        return 0;
    }
    if (!handle->search) {
        PyErr_SetString(PyExc_ValueError, "the search is closed");
        return 0;
    }
    *(search_handle **)out = handle;
    return 1;
}

static void begin_call(search_handle *handle, PyObject *predicate, bool feasible_once_failed)
{
    handle->busy = true;
    handle->user.predicate = predicate;
    handle->user.feasible_once_failed = feasible_once_failed;
    handle->user.failed = false;
    release_lock(&handle->user);
}

/* Returns false with an exception set. */
static bool end_call(search_handle *handle, ttc_status status)
{
    take_lock(&handle->user);
    handle->busy = false;
    if (!status && !handle->user.failed)
        return true;
    raise_status(status);
    return false;
}

static PyObject *search_create(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    int minimize;
    PyObject *sizes, *settings, *predicate;
    if (!PyArg_ParseTuple(arguments, "pSO!O", &minimize, &sizes, &PyList_Type, &settings,
                          &predicate))
        return NULL;
    search_handle *handle = calloc(1, sizeof *handle);
    if (!handle)
        return PyErr_NoMemory();
    PyObject *capsule = PyCapsule_New(handle, SEARCH_CAPSULE, destroy_search);
    if (!capsule) {
        free(handle);
        return NULL;
    }

    handle->user = (callbacks){.predicate = predicate, .progress = Py_None};
    task work;
    bool made = task_init(&work, sizes, settings, false, &handle->user);
    if (made) {
        ttc_direction direction = minimize ? TTC_MINIMIZE : TTC_MAXIMIZE;
        handle->user.stops_on_signal = true;
        begin_call(handle, predicate, true);
        made = end_call(handle,
                        ttc_search_create(work.problem, work.options, direction, &handle->search));
        handle->user.stops_on_signal = false;
    }
    task_free(&work);
    if (!made)
        Py_CLEAR(capsule);
    return capsule;
}

static PyObject *search_ask(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    search_handle *handle;
    PyObject *predicate;
    if (!PyArg_ParseTuple(arguments, "O&O", as_search, &handle, &predicate))
        return NULL;
    size_t dims = ttc_result_dims(ttc_search_result(handle->search)), count;
    int32_t *index = calloc(dims, sizeof *index);
    if (!index)
        return PyErr_NoMemory();

    /* After an exception, refusing every point could end the search. One point is lost instead. */
    begin_call(handle, predicate, true);
    bool asked = end_call(handle, ttc_search_ask(handle->search, 1, index, &count));
    PyObject *point = asked ? point_bytes(index, count * dims) : NULL;
    free(index);
    return point;
}

static PyObject *search_tell(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    search_handle *handle;
    PyObject *predicate, *point;
    double value;
    if (!PyArg_ParseTuple(arguments, "O&OSd", as_search, &handle, &predicate, &point, &value))
        return NULL;
    size_t dims = ttc_result_dims(ttc_search_result(handle->search));
    if ((size_t)PyBytes_Size(point) != dims * sizeof(int32_t))
        return PyErr_Format(PyExc_ValueError, "a point must have %zu entries", dims);
    const int32_t *index = (const void *)PyBytes_AsString(point);

    begin_call(handle, predicate, false);
    if (!end_call(handle, ttc_search_tell(handle->search, index, value)))
        return NULL;
    Py_RETURN_NONE;
}

static PyObject *search_result(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    search_handle *handle;
    if (!as_search(capsule, &handle))
        return NULL;
    /* Making objects can start the garbage collector, and so run any code. */
    handle->busy = true;
    PyObject *result = describe_result(ttc_search_result(handle->search));
    handle->busy = false;
    return result;
}

static PyObject *search_close(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    search_handle *handle;
    if (!as_search(capsule, &handle))
        return NULL;
    ttc_search_destroy(handle->search);
    handle->search = NULL;
    Py_RETURN_NONE;
}

int add_search_functions(PyObject *module)
{
    static PyMethodDef functions[] = {
        {"run", run, METH_VARARGS, NULL},
        {"search_create", search_create, METH_VARARGS, NULL},
        {"search_ask", search_ask, METH_VARARGS, NULL},
        {"search_tell", search_tell, METH_VARARGS, NULL},
        {"search_result", search_result, METH_O, NULL},
        {"search_close", search_close, METH_O, NULL},
        {0},
    };
    return PyModule_AddFunctions(module, functions);
}

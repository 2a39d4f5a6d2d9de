/* Makes the library's problem and options from a list of settings. */
#include "task.h"

#include "errors.h"

#include <string.h>

/* A setter whose arguments cannot be read returns this, and leaves Python's exception set. */
static const ttc_status UNREADABLE = TTC_ERROR_ARGUMENT;

/* The contents of bytes that hold one item for each variable, or NULL with an exception set. */
static const void *one_for_each_variable(const task *self, PyObject *bytes, size_t item_size)
{
    if ((size_t)PyBytes_Size(bytes) == ttc_problem_dims(self->problem) * item_size)
        return PyBytes_AsString(bytes);
    PyErr_SetString(PyExc_ValueError, "there must be one entry for each variable");
    return NULL;
}

static ttc_status add_linear(task *self, PyObject *arguments)
{
    PyObject *bytes;
    double low, high;
    if (!PyArg_ParseTuple(arguments, "Sdd", &bytes, &low, &high))
        return UNREADABLE;
    const double *coefficients = one_for_each_variable(self, bytes, sizeof(double));
    return ttc_problem_add_linear(self->problem, coefficients, low, high);
}

static ttc_status add_permutation(task *self, PyObject *arguments)
{
    Py_ssize_t first, count;
    if (!PyArg_ParseTuple(arguments, "nn", &first, &count))
        return UNREADABLE;
    return ttc_problem_add_permutation(self->problem, (size_t)first, (size_t)count);
}

static ttc_status add_condition(task *self, PyObject *arguments)
{
    Py_ssize_t variable, parent;
    int value;
    if (!PyArg_ParseTuple(arguments, "nni", &variable, &parent, &value))
        return UNREADABLE;
    return ttc_problem_add_condition(self->problem, (size_t)variable, (size_t)parent, value);
}

static ttc_status add_start(task *self, PyObject *arguments)
{
    PyObject *bytes;
    if (!PyArg_ParseTuple(arguments, "S", &bytes))
        return UNREADABLE;
    const int32_t *index = one_for_each_variable(self, bytes, sizeof(int32_t));
    return ttc_options_add_start(self->options, index, ttc_problem_dims(self->problem));
}

static ttc_status add_result(task *self, PyObject *arguments)
{
    PyObject *bytes;
    double value;
    if (!PyArg_ParseTuple(arguments, "Sd", &bytes, &value))
        return UNREADABLE;
    const int32_t *index = one_for_each_variable(self, bytes, sizeof(int32_t));
    return ttc_options_add_result(self->options, index, ttc_problem_dims(self->problem), value);
}

static ttc_status set_journal(task *self, PyObject *arguments)
{
    const char *path, *label;
    if (!PyArg_ParseTuple(arguments, "yz", &path, &label))
        return UNREADABLE;
    return ttc_options_set_journal(self->options, path, label);
}

static ttc_status set_unordered(task *self, PyObject *arguments)
{
    Py_ssize_t variable;
    if (!PyArg_ParseTuple(arguments, "n", &variable))
        return UNREADABLE;
    return ttc_problem_set_unordered(self->problem, (size_t)variable);
}

static ttc_status set_method(ttc_options *options, size_t method)
{
    return ttc_options_set_method(options, (ttc_method)method);
}

static ttc_status set_noisy(ttc_options *options, size_t noisy)
{
    return ttc_options_set_noisy(options, noisy != 0);
}

/* Each has one of the four kinds of setter. */
typedef struct {
    const char *name;
    ttc_status (*from_tuple)(task *, PyObject *);
    ttc_status (*from_real)(ttc_options *, double);
    ttc_status (*from_uint64)(ttc_options *, uint64_t);
    ttc_status (*from_size)(ttc_options *, size_t);
} setting_kind;

static const setting_kind SETTERS[] = {
    {"linear", .from_tuple = add_linear},
    {"permutation", .from_tuple = add_permutation},
    {"condition", .from_tuple = add_condition},
    {"unordered", .from_tuple = set_unordered},
    {"start", .from_tuple = add_start},
    {"known", .from_tuple = add_result},
    {"journal", .from_tuple = set_journal},
    {"tolerance", .from_real = ttc_options_set_tolerance},
    {"max_seconds", .from_real = ttc_options_set_max_seconds},
    {"target", .from_real = ttc_options_set_target},
    {"temperature", .from_real = ttc_options_set_temperature},
    {"budget", .from_uint64 = ttc_options_set_max_evaluations},
    {"seed", .from_uint64 = ttc_options_set_seed},
    {"method", .from_size = set_method},
    {"noisy", .from_size = set_noisy},
    {"max_rank", .from_size = ttc_options_set_max_rank},
    {"max_sweeps", .from_size = ttc_options_set_max_sweeps},
    {"cache_limit", .from_size = ttc_options_set_cache_limit},
    {"batch_size", .from_size = ttc_options_set_batch_size},
    {"best_count", .from_size = ttc_options_set_best_count},
};

static ttc_status call_setter(task *self, const setting_kind *set, PyObject *arguments)
{
    if (set->from_tuple)
        return set->from_tuple(self, arguments);
    if (set->from_real) {
        double real;
        if (!PyArg_ParseTuple(arguments, "d", &real))
            return UNREADABLE;
        return set->from_real(self->options, real);
    }
    unsigned long long whole;
    if (!PyArg_ParseTuple(arguments, "K", &whole))
        return UNREADABLE;
    if (set->from_uint64)
        return set->from_uint64(self->options, whole);
    return set->from_size(self->options, whole < SIZE_MAX ? (size_t)whole : SIZE_MAX);
}

static ttc_status apply(task *self, PyObject *setting)
{
    const char *name;
    PyObject *arguments;
    if (!PyArg_ParseTuple(setting, "sO!", &name, &PyTuple_Type, &arguments))
        return UNREADABLE;
    for (size_t i = 0; i < sizeof SETTERS / sizeof *SETTERS; i++) {
        if (strcmp(name, SETTERS[i].name) != 0)
            continue;
        ttc_status status = call_setter(self, &SETTERS[i], arguments);
        /* The library's message may name only its own argument, and not the keyword. */
        if (status == TTC_ERROR_ARGUMENT && !strstr(ttc_last_error(), name)) {
            char message[256];
            PyOS_snprintf(message, sizeof message, "%s: %s", name, ttc_last_error());
            ttc_set_last_error(message);
        }
        return status;
    }
    PyErr_Format(PyExc_ValueError, "there is no setting '%s'", name);
    return UNREADABLE;
}

static ttc_status create_handles(task *self, PyObject *sizes, bool batched, callbacks *user)
{
    size_t dims = (size_t)PyBytes_Size(sizes) / sizeof(int32_t);
    const int32_t *each = (const void *)PyBytes_AsString(sizes);
    ttc_status status =
        batched ? ttc_problem_create_batch(dims, each, call_batch_objective, user, &self->problem)
                : ttc_problem_create(dims, each, call_objective, user, &self->problem);
    if (status)
        return status;
    status =
        ttc_problem_set_feasible(self->problem, user->predicate == Py_None ? NULL : call_predicate);
    if (status)
        return status;
    status = ttc_options_create(&self->options);
    if (status)
        return status;
    return ttc_options_set_progress(self->options, call_progress, user);
}

bool task_init(task *self, PyObject *sizes, PyObject *settings, bool batched, callbacks *user)
{
    *self = (task){0};
    ttc_status status = create_handles(self, sizes, batched, user);
    for (Py_ssize_t i = 0; !status && i < PyList_Size(settings); i++)
        status = apply(self, PyList_GetItem(settings, i));
    if (status)
        raise_status(status);
    return !status;
}

void task_free(task *self)
{
    ttc_options_destroy(self->options);
    ttc_problem_destroy(self->problem);
}

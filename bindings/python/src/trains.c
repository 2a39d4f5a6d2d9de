/* The extension's functions on tensor trains, and maxvol.
 *
 * Arrays come as contiguous buffers. Python allocates those for the answers too, with the types and
 * shapes that _core.pyi gives. The interpreter's lock is released for all the work. */
#include "trains.h"

#include "errors.h"
#include "result.h"

#include <stdlib.h>

static const char TRAIN_CAPSULE[] = "ttcross.train";

static void destroy_train(PyObject *capsule)
{
    ttc_tt_destroy(PyCapsule_GetPointer(capsule, TRAIN_CAPSULE));
}

PyObject *wrap_train(ttc_status status, ttc_tt *train)
{
    if (status)
        return raise_status(status);
    PyObject *capsule = PyCapsule_New(train, TRAIN_CAPSULE, destroy_train);
    if (!capsule)
        ttc_tt_destroy(train);
    return capsule;
}

/* A converter for PyArg_ParseTuple(). */
static int as_train(PyObject *capsule, void *out)
{
    const ttc_tt *train = PyCapsule_GetPointer(capsule, TRAIN_CAPSULE);
    *(const ttc_tt **)out = train;
    return train != NULL;
}

static PyObject *none_or_error(ttc_status status)
{
    return status ? raise_status(status) : Py_NewRef(Py_None);
}

static PyObject *pair_or_error(ttc_status status, double value, double logarithm)
{
    return status ? raise_status(status) : Py_BuildValue("dd", value, logarithm);
}

/* Pointers to the parts of an array that has one part for each variable: its weights, or with
 * `ranks` its core. The caller frees them. NULL with an exception set. */
static const double **split(const double *joined, size_t dims, const int32_t *sizes,
                            const size_t *ranks)
{
    const double **parts = calloc(dims, sizeof *parts);
    if (!parts)
        PyErr_NoMemory();
    for (size_t k = 0; parts && k < dims; k++) {
        parts[k] = joined;
        joined += (size_t)sizes[k] * (ranks ? ranks[k] * ranks[k + 1] : 1);
    }
    return parts;
}

static PyObject *train_create(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Py_buffer sizes, ranks, entries;
    if (!PyArg_ParseTuple(arguments, "y*y*y*", &sizes, &ranks, &entries))
        return NULL;
    size_t dims = (size_t)sizes.len / sizeof(int32_t);
    const double **cores = split(entries.buf, dims, sizes.buf, ranks.buf);
    PyObject *capsule = NULL;
    if (cores) {
        ttc_tt *train;
        PyThreadState *thread = PyEval_SaveThread();
        ttc_status status = ttc_tt_create(dims, sizes.buf, ranks.buf, cores, &train);
        PyEval_RestoreThread(thread);
        capsule = wrap_train(status, train);
    }
    free(cores);
    PyBuffer_Release(&sizes);
    PyBuffer_Release(&ranks);
    PyBuffer_Release(&entries);
    return capsule;
}

static PyObject *train_shape(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    const ttc_tt *train;
    if (!as_train(capsule, &train))
        return NULL;
    size_t dims = ttc_tt_dims(train);
    PyObject *sizes = point_bytes(ttc_tt_sizes(train), dims);
    if (!sizes)
        return NULL;
    Py_ssize_t length = (Py_ssize_t)((dims + 1) * sizeof(size_t));
    return Py_BuildValue("NN", sizes,
                         PyBytes_FromStringAndSize((const char *)ttc_tt_ranks(train), length));
}

static PyObject *train_core(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    Py_ssize_t k;
    if (!PyArg_ParseTuple(arguments, "O&n", as_train, &train, &k))
        return NULL;
    const double *core = ttc_tt_core(train, (size_t)k);
    if (!core)
        return PyErr_Format(PyExc_IndexError, "there is no core %zd", k);
    const size_t *ranks = ttc_tt_ranks(train);
    size_t count = ranks[k] * (size_t)ttc_tt_sizes(train)[k] * ranks[k + 1];
    return PyBytes_FromStringAndSize((const char *)core, (Py_ssize_t)(count * sizeof *core));
}

static PyObject *train_values(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    Py_buffer indices, values;
    if (!PyArg_ParseTuple(arguments, "O&y*w*", as_train, &train, &indices, &values))
        return NULL;
    size_t count = (size_t)values.len / sizeof(double);
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_values(train, indices.buf, count, values.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&indices);
    PyBuffer_Release(&values);
    return none_or_error(status);
}

static PyObject *train_sum(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    Py_buffer joined;
    if (!PyArg_ParseTuple(arguments, "O&y*", as_train, &train, &joined))
        return NULL;
    const double **weights = split(joined.buf, ttc_tt_dims(train), ttc_tt_sizes(train), NULL);
    PyObject *answer = NULL;
    if (weights) {
        double value = 0, logarithm = 0;
        PyThreadState *thread = PyEval_SaveThread();
        ttc_status status = ttc_tt_sum(train, weights, &value, &logarithm);
        PyEval_RestoreThread(thread);
        answer = pair_or_error(status, value, logarithm);
    }
    free(weights);
    PyBuffer_Release(&joined);
    return answer;
}

static PyObject *train_marginals(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    Py_buffer joined, marginals;
    if (!PyArg_ParseTuple(arguments, "O&y*w*", as_train, &train, &joined, &marginals))
        return NULL;
    const double **weights = split(joined.buf, ttc_tt_dims(train), ttc_tt_sizes(train), NULL);
    PyObject *answer = NULL;
    if (weights) {
        PyThreadState *thread = PyEval_SaveThread();
        ttc_status status = ttc_tt_marginals(train, weights, marginals.buf);
        PyEval_RestoreThread(thread);
        answer = none_or_error(status);
    }
    free(weights);
    PyBuffer_Release(&joined);
    PyBuffer_Release(&marginals);
    return answer;
}

static PyObject *train_dot(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *a, *b;
    if (!PyArg_ParseTuple(arguments, "O&O&", as_train, &a, as_train, &b))
        return NULL;
    double value = 0, logarithm = 0;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_dot(a, b, &value, &logarithm);
    PyEval_RestoreThread(thread);
    return pair_or_error(status, value, logarithm);
}

static PyObject *train_norm(PyObject *Py_UNUSED(module), PyObject *capsule)
{
    const ttc_tt *train;
    if (!as_train(capsule, &train))
        return NULL;
    double value = 0, logarithm = 0;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_norm(train, &value, &logarithm);
    PyEval_RestoreThread(thread);
    return pair_or_error(status, value, logarithm);
}

static PyObject *train_add(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *a, *b;
    double factor;
    if (!PyArg_ParseTuple(arguments, "O&dO&", as_train, &a, &factor, as_train, &b))
        return NULL;
    ttc_tt *sum;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_add(a, factor, b, &sum);
    PyEval_RestoreThread(thread);
    return wrap_train(status, sum);
}

static PyObject *train_round(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    double tolerance;
    Py_ssize_t max_rank;
    if (!PyArg_ParseTuple(arguments, "O&dn", as_train, &train, &tolerance, &max_rank))
        return NULL;
    ttc_tt *rounded;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_round(train, tolerance, (size_t)max_rank, &rounded);
    PyEval_RestoreThread(thread);
    return wrap_train(status, rounded);
}

static PyObject *train_sample(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    unsigned long long seed;
    Py_buffer indices;
    if (!PyArg_ParseTuple(arguments, "O&Kw*", as_train, &train, &seed, &indices))
        return NULL;
    size_t count = (size_t)indices.len / sizeof(int32_t) / ttc_tt_dims(train);
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_sample(train, count, seed, indices.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&indices);
    return none_or_error(status);
}

static PyObject *train_largest(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    Py_ssize_t width;
    Py_buffer indices, values;
    if (!PyArg_ParseTuple(arguments, "O&nw*w*", as_train, &train, &width, &indices, &values))
        return NULL;
    size_t count = (size_t)values.len / sizeof(double);
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_largest(train, count, (size_t)width, indices.buf, values.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&indices);
    PyBuffer_Release(&values);
    return none_or_error(status);
}

static PyObject *train_save(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const ttc_tt *train;
    const char *path;
    if (!PyArg_ParseTuple(arguments, "O&y", as_train, &train, &path))
        return NULL;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_save(train, path);
    PyEval_RestoreThread(thread);
    return none_or_error(status);
}

static PyObject *train_load(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const char *path;
    if (!PyArg_ParseTuple(arguments, "y", &path))
        return NULL;
    ttc_tt *train;
    PyThreadState *thread = PyEval_SaveThread();
    ttc_status status = ttc_tt_load(path, &train);
    PyEval_RestoreThread(thread);
    return wrap_train(status, train);
}

static PyObject *maxvol(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    Py_buffer matrix, chosen, coefficients;
    Py_ssize_t rows, columns;
    double bound;
    int rectangular;
    if (!PyArg_ParseTuple(arguments, "y*nndpw*w*", &matrix, &rows, &columns, &bound, &rectangular,
                          &chosen, &coefficients))
        return NULL;
    size_t room = (size_t)chosen.len / sizeof(size_t), count = room;
    ttc_status status;
    PyThreadState *thread = PyEval_SaveThread();
    if (rectangular)
        status = ttc_maxvol_rectangular(matrix.buf, (size_t)rows, (size_t)columns, bound, room,
                                        chosen.buf, &count, coefficients.buf);
    else
        status = ttc_maxvol(matrix.buf, (size_t)rows, (size_t)columns, bound, chosen.buf,
                            coefficients.buf);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&matrix);
    PyBuffer_Release(&chosen);
    PyBuffer_Release(&coefficients);
    return status ? raise_status(status) : PyLong_FromSize_t(count);
}

int add_train_functions(PyObject *module)
{
    static PyMethodDef functions[] = {
        {"train_create", train_create, METH_VARARGS, NULL},
        {"train_shape", train_shape, METH_O, NULL},
        {"train_core", train_core, METH_VARARGS, NULL},
        {"train_values", train_values, METH_VARARGS, NULL},
        {"train_sum", train_sum, METH_VARARGS, NULL},
        {"train_marginals", train_marginals, METH_VARARGS, NULL},
        {"train_dot", train_dot, METH_VARARGS, NULL},
        {"train_norm", train_norm, METH_O, NULL},
        {"train_add", train_add, METH_VARARGS, NULL},
        {"train_round", train_round, METH_VARARGS, NULL},
        {"train_sample", train_sample, METH_VARARGS, NULL},
        {"train_largest", train_largest, METH_VARARGS, NULL},
        {"train_save", train_save, METH_VARARGS, NULL},
        {"train_load", train_load, METH_VARARGS, NULL},
        {"maxvol", maxvol, METH_VARARGS, NULL},
        {0},
    };
    return PyModule_AddFunctions(module, functions);
}

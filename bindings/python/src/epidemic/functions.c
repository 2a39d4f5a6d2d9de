/* The functions behind ttcross.epidemic, which run the front of the ttcme command. */
#include "functions.h"

#include "../errors.h"
#include "base/platform/c_locale.h"
#include "base/platform/clock.h"
#include "base/platform/floating.h"
#include "common/failure.h"
#include "front/analysis.h"
#include "front/inputs.h"
#include "front/parse.h"
#include "front/simulation.h"
#include "output/files.h"
#include "summary/diagnostics.h"
#include "values.h"

/* Taking the interpreter's lock may mean waiting for it, so progress is reported only this often.
 */
#define REPORT_SECONDS 0.1

enum { PROGRESS_SIZE = 120 };

/* One run of a command. The words and the texts point into the caller's tuples. */
typedef struct {
    char **words;
    named_text *texts;
    size_t text_count;
    PyObject *notes;   /* a list for the notes on how the inputs were read */
    PyObject *watcher; /* is told the progress, and returns true to stop; None to only read the
                          snapshots */

    request req;
    outcome run; /* After simulate, only its data are set. */
    double reported_time;
    ttc_status status;
} job;

static void take_note(const char *note, void *user)
{
    const job *work = user;
    PyGILState_STATE lock = PyGILState_Ensure();
    if (!PyErr_Occurred())
        python_maker.append(work->notes, python_maker.text(note));
    PyGILState_Release(lock);
}

/* An exception also stops the work, and stays set until the job returns. */
static bool watcher_stops(const job *work, const char *progress)
{
    PyGILState_STATE lock = PyGILState_Ensure();
    PyObject *answer =
        PyErr_Occurred() ? NULL : PyObject_CallFunction(work->watcher, "s", progress);
    bool stops = answer != Py_False;
    Py_XDECREF(answer);
    PyGILState_Release(lock);
    return stops;
}

static int report_progress(const ttcme_result *so_far, void *user)
{
    job *work = user;
    if (ttci_now() < work->reported_time + REPORT_SECONDS)
        return 0;
    char progress[PROGRESS_SIZE] = "computing";
    describe_progress(work->req.command, so_far, progress, sizeof progress);
    bool stops = watcher_stops(work, progress);
    work->reported_time = ttci_now();
    return stops;
}

static ttc_status analyse(job *work)
{
    if (work->watcher == Py_None) {
        work->req.nodes = work->req.truth = NULL;
        return read_inputs(&work->run);
    }
    ttc_status status = check_destinations(&work->req);
    if (status)
        return status;
    status = read_inputs(&work->run);
    if (status)
        return status;
    observer watcher = {.update = report_progress, .user = work};
    status = compute_result(&work->run, &watcher);
    if (status)
        return status;

    /* The caller may have left already, and must not have its files replaced behind its back. */
    if (watcher_stops(work, "done"))
        return failure(TTC_ERROR_ARGUMENT, "the run was stopped");
    return write_files(&work->run);
}

static ttc_status run_command(job *work)
{
    TTCI_GUARD_FLOATING();
    const command_spec *command = find_command(work->words[0]);
    if (!command)
        return failure(TTC_ERROR_ARGUMENT, "there is no command '%s'", work->words[0]);
    request *req = &work->req;
    ttc_status status = parse_request(command, work->words + 1, req);
    if (status)
        return status;
    req->words = work->words;
    req->texts = work->texts;
    req->text_count = work->text_count;
    req->take_note = take_note;
    req->note_user = work;
    work->run.request = req;
    return command->id == SIMULATE ? simulate_study(req, &work->run.data) : analyse(work);
}

static void run_job(void *user)
{
    job *work = user;
    work->status = run_command(work);
}

/* `words` is a tuple of bytes, and `texts` one of pairs of bytes: a name and its contents. */
static bool borrow_arguments(job *work, PyObject *words, PyObject *texts)
{
    Py_ssize_t word_count = PyTuple_Size(words), text_count = PyTuple_Size(texts);
    if (word_count == 0) {
        PyErr_SetString(PyExc_ValueError, "the first word must be a command");
        return false;
    }
    work->words = (char **)PyMem_Calloc((size_t)word_count + 1, sizeof *work->words);
    work->texts = PyMem_Calloc((size_t)text_count, sizeof *work->texts);
    if (!work->words || !work->texts) {
        PyErr_NoMemory();
        return false;
    }
    for (Py_ssize_t i = 0; i < word_count; i++)
        if (PyBytes_AsStringAndSize(PyTuple_GetItem(words, i), &work->words[i], NULL) < 0)
            return false;
    for (Py_ssize_t i = 0; i < text_count; i++) {
        named_text *text = &work->texts[work->text_count++];
        PyObject *contents;
        if (!PyArg_ParseTuple(PyTuple_GetItem(texts, i), "yS", &text->name, &contents))
            return false;
        text->bytes = PyBytes_AsString(contents);
        text->size = (size_t)PyBytes_Size(contents);
    }
    return true;
}

static PyObject *run_epidemic(PyObject *module, PyObject *arguments)
{
    (void)module;
    job work = {0};
    PyObject *words, *texts, *answer = NULL;
    if (!PyArg_ParseTuple(arguments, "O!O!O!O", &PyTuple_Type, &words, &PyTuple_Type, &texts,
                          &PyList_Type, &work.notes, &work.watcher))
        return NULL;
    if (!borrow_arguments(&work, words, texts))
        goto out;

    PyThreadState *thread = PyEval_SaveThread();
    if (!ttci_call_in_c_locale(run_job, &work))
        work.status = failure(TTC_ERROR_MEMORY, "out of memory");
    PyEval_RestoreThread(thread);

    for (size_t i = 0; i < ttcme_data_note_count(work.run.data); i++)
        take_note(ttcme_data_note(work.run.data, i), &work);
    if (work.run.result)
        pass_network_notes(&work.req, ttcme_result_network(work.run.result));
    if (work.status || PyErr_Occurred())
        raise_status(work.status);
    else
        answer = work.watcher == Py_None ? PyDict_New() : outcome_to_python(&work.run);
out:
    free_outcome(&work.run);
    PyMem_Free((void *)work.words);
    PyMem_Free(work.texts);
    return answer;
}

static PyObject *epidemic_flags(PyObject *module, PyObject *arguments)
{
    (void)module;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "s", &name))
        return NULL;
    const command_spec *command = find_command(name);
    if (!command)
        return raise_status(failure(TTC_ERROR_ARGUMENT, "there is no command '%s'", name));
    PyObject *list = PyList_New(0);
    for (const flag_spec *flag = flags; list && flag->name; flag++)
        if (takes_flag(command, flag) &&
            !python_maker.append(list, Py_BuildValue("sss", flag->name, flag->value, flag->help)))
            Py_CLEAR(list);
    return list;
}

int add_epidemic_functions(PyObject *module)
{
    static PyMethodDef functions[] = {
        {"run_epidemic", run_epidemic, METH_VARARGS,
         "Runs a command of ttcme, given its words, its texts, a list for notes and a watcher."},
        {"epidemic_flags", epidemic_flags, METH_VARARGS,
         "Lists the name, the value and the help of each flag that a command takes."},
        {NULL, NULL, 0, NULL},
    };
    return PyModule_AddFunctions(module, functions);
}

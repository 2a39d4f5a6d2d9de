/* The events of an XML text, from ttcross.epidemic._xml, so that the wheel needs no Expat. */
#include <Python.h>

#include "graphml/xml.h"

#include <stdio.h>
#include <string.h>

/* An event is a tuple: its kind, its line, and its texts. The kinds are listed in _xml.py. */
enum { KIND, LINE, FIRST_TEXT };

/* `texts` end with NULL. */
static ttc_status handle(const char *kind, const char **texts, xml_reader *reader)
{
    if (strcmp(kind, "error") == 0) {
        snprintf(reader->cause, sizeof reader->cause, "%s", texts[0]);
        return TTC_ERROR_FORMAT;
    }
    if (strcmp(kind, "start") == 0)
        reader->on_start(reader->context, texts[0], texts + 1);
    else if (strcmp(kind, "end") == 0)
        reader->on_end(reader->context, texts[0]);
    else if (strcmp(kind, "text") == 0)
        reader->on_text(reader->context, texts[0], strlen(texts[0]));
    else if (strcmp(kind, "declarations") == 0)
        reader->on_declarations(reader->context, texts[0]);
    else
        reader->on_unknown_entity(reader->context);
    return TTC_OK;
}

static ttc_status replay(PyObject *event, xml_reader *reader)
{
    Py_ssize_t count = PyTuple_Size(event) - FIRST_TEXT;
    const char **texts = (const char **)PyMem_Calloc((size_t)count + 1, sizeof *texts);
    if (!texts)
        return TTC_ERROR_MEMORY;
    for (Py_ssize_t i = 0; i < count; i++)
        texts[i] = PyUnicode_AsUTF8AndSize(PyTuple_GetItem(event, FIRST_TEXT + i), NULL);
    const char *kind = PyUnicode_AsUTF8AndSize(PyTuple_GetItem(event, KIND), NULL);
    reader->line = PyLong_AsUnsignedLong(PyTuple_GetItem(event, LINE));
    bool is_whole = kind && texts[0] && !PyErr_Occurred();
    ttc_status status = is_whole ? handle(kind, texts, reader) : TTC_ERROR_MEMORY;
    PyMem_Free((void *)texts);
    return status;
}

static PyObject *open_events(const char *bytes, size_t size, const char *encoding)
{
    PyObject *module = PyImport_ImportModule("ttcross.epidemic._xml");
    if (!module)
        return NULL;
    PyObject *text = PyBytes_FromStringAndSize(bytes, (Py_ssize_t)size);
    PyObject *events = text ? PyObject_CallMethod(module, "events", "Oz", text, encoding) : NULL;
    Py_XDECREF(text);
    Py_DECREF(module);
    return events;
}

/* An exception stays set, and the job raises it in place of the status. */
ttc_status read_xml(const char *bytes, size_t size, xml_reader *reader)
{
    PyGILState_STATE lock = PyGILState_Ensure();
    ttc_status status = TTC_OK;
    PyObject *events = PyErr_Occurred() ? NULL : open_events(bytes, size, reader->encoding);
    while (events && !status && !reader->stopped) {
        PyObject *event = PyIter_Next(events);
        if (!event)
            break;
        status = replay(event, reader);
        Py_DECREF(event);
    }
    Py_XDECREF(events);
    if (PyErr_Occurred())
        status = TTC_ERROR_MEMORY;
    PyGILState_Release(lock);
    return status;
}

/* Turns the library's errors into Python's exceptions. */
#include "errors.h"

#include <string.h>

static const char *class_name(ttc_status status)
{
    switch (status) {
    case TTC_ERROR_ARGUMENT:
        return "ArgumentError";
    case TTC_ERROR_MEMORY:
        return "OutOfMemoryError";
    case TTC_ERROR_NO_POINT:
        return "NoPointError";
    case TTC_ERROR_NUMERIC:
        return "NumericError";
    case TTC_ERROR_IO:
        return "FileError";
    case TTC_ERROR_FORMAT:
        return "FormatError";
    case TTC_ERROR_LIMIT:
        return "LimitError";
    case TTC_ERROR_UNSUPPORTED:
        return "UnsupportedError";
    default:
        return "Error";
    }
}

PyObject *raise_status(ttc_status status)
{
    if (PyErr_Occurred())
        return NULL;

    /* The text is copied first, since an import may run code that calls the library. */
    const char *text = ttc_last_error();
    PyObject *message = PyUnicode_DecodeUTF8(text, (Py_ssize_t)strlen(text), "replace");
    PyObject *classes = message ? PyImport_ImportModule("ttcross._errors") : NULL;
    PyObject *class = classes ? PyObject_GetAttrString(classes, class_name(status)) : NULL;
    if (class)
        PyErr_SetObject(class, message);
    Py_XDECREF(class);
    Py_XDECREF(classes);
    Py_XDECREF(message);
    return NULL;
}

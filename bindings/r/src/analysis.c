/* Opens and closes an analysis, and converts the strings that its routines pass. */
#include "analysis.h"

#include "scope.h"

#include <R_ext/RS.h>

static void release_analysis(SEXP pointer)
{
    analysis *a = R_ExternalPtrAddr(pointer);
    if (!a)
        return;
    R_ClearExternalPtr(pointer);
    ttcme_result_destroy(a->result);
    ttcme_network_destroy(a->network);
    ttcme_data_destroy(a->data);
    ttcme_format_destroy(a->format);
    ttcme_model_destroy(a->model);
    ttcme_options_destroy(a->options);
    R_Free(a);
}

/* The finalizer covers an interrupt that comes before R has arranged to close the analysis. */
SEXP analysis_open(void)
{
    SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    R_RegisterCFinalizer(pointer, release_analysis);
    analysis *a = R_Calloc(1, analysis);
    R_SetExternalPtrAddr(pointer, a);
    check_status(ttcme_options_create(&a->options));
    UNPROTECT(1);
    return pointer;
}

SEXP analysis_close(SEXP pointer)
{
    release_analysis(pointer);
    return R_NilValue;
}

analysis *analysis_of(SEXP pointer)
{
    analysis *a = R_ExternalPtrAddr(pointer);
    if (!a)
        Rf_error("the analysis is closed");
    return a;
}

const char *text_at(SEXP texts, R_xlen_t i)
{
    return Rf_isNull(texts) ? NULL : Rf_translateCharUTF8(STRING_ELT(texts, i));
}

const char *path_of(SEXP path)
{
    return Rf_isNull(path) ? NULL : Rf_translateChar(STRING_ELT(path, 0));
}

SEXP utf8_element(const char *text) { return Rf_mkCharCE(text, CE_UTF8); }

SEXP new_element(SEXP list, R_xlen_t i, SEXPTYPE type, size_t length)
{
    return SET_VECTOR_ELT(list, i, Rf_allocVector(type, (R_xlen_t)length));
}

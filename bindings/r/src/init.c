/* Registers the routines that the package's R code calls, each as C_ and its name. */
#include "search.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <Rinternals.h>

/* The cast by way of void (*)(void) tells the compiler that the change of type is meant. */
#define ROUTINE(name, arguments)                                                                   \
    {                                                                                              \
        (#name), (DL_FUNC)(void (*)(void))(name), arguments                                        \
    }

static const R_CallMethodDef routines[] = {
    ROUTINE(run_search, 1),
    {NULL, NULL, 0},
};

attribute_visible void R_init_ttcross(DllInfo *library);

void R_init_ttcross(DllInfo *library)
{
    R_registerRoutines(library, NULL, routines, NULL, NULL);
    R_useDynamicSymbols(library, FALSE);
    R_forceSymbols(library, TRUE);
}

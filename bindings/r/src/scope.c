/* Owns handles and holds back R's jumps; see scope.h. */
#include "scope.h"

#include <R_ext/Utils.h>
#include <setjmp.h>
#include <stdlib.h>

typedef struct owned {
    void *handle;
    void (*destroy)(void *handle);
    struct owned *older;
} owned;

struct scope {
    SEXP (*body)(scope *s, void *data);
    void *data;
    owned *newest;
    SEXP jump;    /* R's record of where a jump was going, and with what value */
    bool holding; /* whether that jump has yet to go on */
};

/* Raises the condition that R/conditions.R makes of a status. */
static void raise_status(ttc_status status, const char *message)
{
    SEXP text = PROTECT(Rf_ScalarString(Rf_mkCharCE(message, CE_UTF8)));
    SEXP code = PROTECT(Rf_ScalarInteger((int)status));
    SEXP call = PROTECT(Rf_lang3(Rf_install("stop_for_status"), code, text));
    SEXP name = PROTECT(Rf_mkString("ttcross"));
    SEXP package = PROTECT(R_FindNamespace(name));
    Rf_eval(call, package);
    UNPROTECT(5);
}

static SEXP run_body(void *data)
{
    scope *s = data;
    SEXP value = s->body(s, s->data);
    scope_check(s, TTC_OK);
    return value;
}

static void destroy_handles(void *data, Rboolean jumping)
{
    (void)jumping;
    scope *s = data;
    while (s->newest) {
        owned *entry = s->newest;
        s->newest = entry->older;
        entry->destroy(entry->handle);
        free(entry);
    }
}

SEXP scope_run(SEXP (*body)(scope *s, void *data), void *data)
{
    scope s = {.body = body, .data = data, .jump = PROTECT(R_MakeUnwindCont())};
    SEXP leaving = PROTECT(R_MakeUnwindCont());
    SEXP value = R_UnwindProtect(run_body, &s, destroy_handles, &s, leaving);
    UNPROTECT(2);
    return value;
}

void scope_own(scope *s, void *handle, void (*destroy)(void *handle))
{
    if (!handle)
        return;
    owned *entry = malloc(sizeof *entry);
    if (!entry) {
        destroy(handle);
        raise_status(TTC_ERROR_MEMORY, "out of memory");
        return;
    }
    *entry = (owned){.handle = handle, .destroy = destroy, .older = s->newest};
    s->newest = entry;
}

/* R_UnwindProtect() would go on with the jump if this returned. */
static void divert_jump(void *landing, Rboolean jumping)
{
    if (jumping)
        longjmp(*(jmp_buf *)landing, 1);
}

bool scope_try(scope *s, SEXP (*action)(void *data), void *data)
{
    if (s->holding)
        return false;
    jmp_buf landing;
    if (setjmp(landing)) {
        s->holding = true;
        return false;
    }
    R_UnwindProtect(action, data, divert_jump, &landing, s->jump);
    return true;
}

static SEXP check_interrupt(void *unused)
{
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

bool scope_interrupted(scope *s) { return !scope_try(s, check_interrupt, NULL); }

void scope_check(scope *s, ttc_status status)
{
    if (s->holding)
        R_ContinueUnwind(s->jump);
    check_status(status);
}

SEXP check_status(ttc_status status)
{
    if (status != TTC_OK)
        raise_status(status, ttc_last_error());
    return R_NilValue;
}

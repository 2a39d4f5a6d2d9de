/* A scope keeps R's jumps from leaking the libraries' handles, or from crossing their frames.
 *
 * R raises an error or an interrupt by longjmp(), and almost any of its functions may do so. So:
 *
 * - A routine that makes handles runs its body by scope_run(), and gives each to scope_own().
 * - A callback of the libraries uses R only by scope_try() or scope_interrupted(). They hold a jump
 *   back, and the callback then asks the library to stop.
 * - Every status goes to scope_check(), which lets a jump that was held back go on.
 *
 * All of this is for R's own thread. */
#ifndef TTCROSS_R_SCOPE_H
#define TTCROSS_R_SCOPE_H

#include <Rinternals.h>
#include <stdbool.h>
#include <ttcross/ttcross.h>

typedef struct scope scope;

/* Returns body(s, data). However the body is left, the scope's handles are then destroyed at once,
 * the newest first. */
SEXP scope_run(SEXP (*body)(scope *s, void *data), void *data);

/* Hands over a handle, which may be NULL. No call of R may come between its making and this. */
void scope_own(scope *s, void *handle, void (*destroy)(void *handle));

/* SCOPE_DESTRUCTOR(ttc_options) defines release_ttc_options(), to be given to scope_own(). */
#define SCOPE_DESTRUCTOR(type)                                                                     \
    static void release_##type(void *handle) { type##_destroy(handle); }

/* Calls action(data), and returns true unless R jumped out of it. The jump is then held back, and
 * later calls return false at once. */
bool scope_try(scope *s, SEXP (*action)(void *data), void *data);

/* Whether the user has interrupted, or another jump is held back. */
bool scope_interrupted(scope *s);

/* Goes on with a jump that was held back. Otherwise, unless the status is TTC_OK, it raises an
 * error of class ttcross_error with the library's message. Not for callbacks. */
void scope_check(scope *s, ttc_status status);

/* The same error, for a routine with no scope because R owns its handles. It returns R's NULL. */
SEXP check_status(ttc_status status);

#endif

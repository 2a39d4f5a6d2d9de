/* The guard that keeps the library's floating-point environment apart from the host's.
 *
 * The library computes with infinities and NaN, rounds to nearest, and needs subnormal numbers. Its
 * host may trap exceptions, round in another direction, or flush small numbers to zero. So:
 *
 * - An exported function that returns a status or a double, or takes a double, opens with
 *   TTCI_GUARD_FLOATING(). So does a function that computes and is handed to libttcross as a
 *   callback, since callbacks run in the host's environment.
 * - Every call of a host's callback is written as TTCI_CALL_HOST(value = f(x, user)).
 *
 * tools/guards.py checks the exported functions and the calls. */
#ifndef TTCI_PLATFORM_FLOATING_H
#define TTCI_PLATFORM_FLOATING_H

#include <fenv.h>
#include <stdbool.h>
#include <stdint.h>

/* Sets the default environment until the enclosing block is left, by whatever way. The host then
 * has its own back, without the flags that the library raised. Within a guard, it does nothing. */
#define TTCI_GUARD_FLOATING()                                                                      \
    const bool ttci_outermost __attribute__((cleanup(ttci_floating_leave), unused)) =              \
        ttci_floating_enter()

/* Runs a call in the host's environment. The host keeps the flags that the call raises, but not the
 * modes that it sets. The statement should do no arithmetic of its own. The callback may call the
 * library again, and the guard holds nothing that a longjmp() out of it would leave behind. */
#define TTCI_CALL_HOST(statement)                                                                  \
    do {                                                                                           \
        ttci_floating_state ttci_suspended;                                                        \
        ttci_floating_suspend(&ttci_suspended);                                                    \
        statement;                                                                                 \
        ttci_floating_resume(&ttci_suspended);                                                     \
    } while (0)

/* The modes are the traps, the rounding and the flushing. The flags are the exceptions raised. */
typedef struct {
#if defined(__x86_64__)
    uint32_t modes, flags; /* the SSE unit's in the low half, and the x87 unit's in the high */
#else
    fenv_t modes;
    fexcept_t flags;
#endif
} ttci_environment;

/* What the guard knows of one thread. */
typedef struct {
    bool guarded;          /* whether the library's environment is in force */
    ttci_environment host; /* if so, the environment that it replaced */
} ttci_floating_state;

/* The calling thread's state. A worker adopts that of the guarded thread that started it. It is
 * then guarded for life, and its callbacks run in the same environment as that thread's. */
ttci_floating_state ttci_floating_current(void);
void ttci_floating_adopt(const ttci_floating_state *creator);

/* For the macros alone. */
bool ttci_floating_enter(void);
void ttci_floating_leave(const bool *outermost);
void ttci_floating_suspend(ttci_floating_state *saved);
void ttci_floating_resume(const ttci_floating_state *saved);

#endif

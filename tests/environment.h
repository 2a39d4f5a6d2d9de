/* Setting and reading the processor's floating-point modes, as a host program may. C has no way to
 * ask for traps or flushing; on processors that this file does not know, both stay off. */
#ifndef TESTS_ENVIRONMENT_H
#define TESTS_ENVIRONMENT_H

#include <fenv.h>
#include <stdbool.h>
#include <stdint.h>

/* The usual traps are for invalid operations, division by zero and overflow. */
typedef enum { NO_TRAPS, USUAL_TRAPS, ALL_TRAPS } trap_set;

#if defined(__x86_64__)

#include <xmmintrin.h>

enum { EXCEPTION_BITS = 0x3f, USUAL_BITS = 0x0d, SSE_MASK_SHIFT = 7, SSE_FLUSH_BITS = 0x8040 };

static inline uint16_t x87_control(void)
{
    uint16_t control;
    __asm__ volatile("fnstcw %0" : "=m"(control));
    return control;
}

/* The traps, rounding and flushing, as one number to compare. */
static inline uint64_t floating_modes(void)
{
    return (uint64_t)x87_control() << 32 | (_mm_getcsr() & ~(unsigned)EXCEPTION_BITS);
}

/* This also clears the flags, or the x87 unit would trap on old ones. */
static inline void set_traps(trap_set traps)
{
    const unsigned trapped[] = {0, USUAL_BITS, EXCEPTION_BITS};
    uint16_t control = (uint16_t)((x87_control() | EXCEPTION_BITS) & ~trapped[traps]);
    __asm__ volatile("fnclex; fldcw %0" : : "m"(control));
    unsigned masked = _mm_getcsr() | EXCEPTION_BITS << SSE_MASK_SHIFT;
    _mm_setcsr(masked & ~(trapped[traps] << SSE_MASK_SHIFT | EXCEPTION_BITS));
}

static inline void set_flushing(bool on)
{
    _mm_setcsr((_mm_getcsr() & ~(unsigned)SSE_FLUSH_BITS) | (on ? SSE_FLUSH_BITS : 0));
}

#elif defined(__aarch64__)

enum { ALL_TRAP_BITS = 0x9f00, USUAL_TRAP_BITS = 0x0700, FLUSH_BIT = 1 << 24 };

static inline uint64_t floating_modes(void)
{
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control;
}

static inline void replace_modes(uint64_t cleared, uint64_t set)
{
    __asm__ volatile("msr fpcr, %0" : : "r"((floating_modes() & ~cleared) | set));
}

/* Many of these processors cannot trap, and ignore the request. */
static inline void set_traps(trap_set traps)
{
    const uint64_t trapped[] = {0, USUAL_TRAP_BITS, ALL_TRAP_BITS};
    feclearexcept(FE_ALL_EXCEPT);
    replace_modes(ALL_TRAP_BITS, trapped[traps]);
}

static inline void set_flushing(bool on) { replace_modes(FLUSH_BIT, on ? FLUSH_BIT : 0); }

#else

static inline uint64_t floating_modes(void) { return (uint64_t)fegetround(); }
static inline void set_flushing(bool on) { (void)on; }

static inline void set_traps(trap_set traps)
{
    (void)traps;
    feclearexcept(FE_ALL_EXCEPT);
}

#endif
#endif

/* Switches between the host's floating-point environment and the library's. */
#include "base/platform/floating.h"

#if defined(__x86_64__)

/* Here fegetenv() and fesetenv() save and load the whole x87 environment, which is slow. So the
 * registers are read directly, and written only if they differ. The x87 unit counts too, since the
 * C library takes its rounding mode for conversions, and some BLAS kernels compute on it. */
enum {
    FLAG_BITS = 0x3f, /* the six flags in MXCSR and the x87 status word; the x87 masks too */
    X87_SUMMARY_BITS = 0x8080, /* set in the status word while a trap is pending */
    X87_SHIFT = 16,
    SSE_HALF = 0xffff,
    DEFAULT_MODES = 0x037f << X87_SHIFT | 0x1f80 /* no traps, rounding to nearest, no flushing */
};

static inline ttci_environment read_environment(void)
{
    uint32_t sse;
    uint16_t control, status;
    __asm__ volatile("stmxcsr %0" : "=m"(sse));
    __asm__ volatile("fnstcw %0" : "=m"(control));
    __asm__ volatile("fnstsw %0" : "=a"(status));
    return (ttci_environment){
        .modes = (sse & ~(uint32_t)FLAG_BITS) | (uint32_t)control << X87_SHIFT,
        .flags = (sse & FLAG_BITS) | (uint32_t)(status & FLAG_BITS) << X87_SHIFT};
}

static void write_x87(ttci_environment present, ttci_environment wanted)
{
    uint16_t control = (uint16_t)(wanted.modes >> X87_SHIFT);
    uint32_t flags = wanted.flags >> X87_SHIFT;
    /* The quick instruction cannot set flags, and would take a trap that the host left pending. */
    bool pending = (present.flags & ~present.modes) >> X87_SHIFT;
    if (!pending && flags == present.flags >> X87_SHIFT) {
        __asm__ volatile("fldcw %0" : : "m"(control));
        return;
    }
    struct {
        uint32_t control, status, rest[5];
    } x87;
    __asm__ volatile("fnstenv %0" : "=m"(x87));
    x87.control = control;
    x87.status = (x87.status & ~(uint32_t)(FLAG_BITS | X87_SUMMARY_BITS)) | flags;
    __asm__ volatile("fldenv %0" : : "m"(x87));
}

static inline void change_environment(ttci_environment present, ttci_environment wanted)
{
    uint32_t changes = (present.modes ^ wanted.modes) | (present.flags ^ wanted.flags);
    if (changes & SSE_HALF) {
        uint32_t sse = (wanted.modes | wanted.flags) & SSE_HALF;
        __asm__ volatile("ldmxcsr %0" : : "m"(sse));
    }
    if (changes >> X87_SHIFT)
        write_x87(present, wanted);
}

/* Returns the environment that it replaces. The flags stay, since the library never reads them. */
static inline ttci_environment set_default_environment(void)
{
    ttci_environment present = read_environment();
    if (present.modes != DEFAULT_MODES)
        change_environment(present,
                           (ttci_environment){.modes = DEFAULT_MODES, .flags = present.flags});
    return present;
}

static inline void set_environment(const ttci_environment *wanted)
{
    change_environment(read_environment(), *wanted);
}

#else

/* Returns the environment that it replaces. */
static ttci_environment set_default_environment(void)
{
    ttci_environment present;
    fegetenv(&present.modes);
    fegetexceptflag(&present.flags, FE_ALL_EXCEPT);
    fesetenv(FE_DFL_ENV);
    return present;
}

static void set_environment(const ttci_environment *wanted)
{
    fesetenv(&wanted->modes);
    fesetexceptflag(&wanted->flags, FE_ALL_EXCEPT);
}

#endif

/* Each shared library has its own copy, and a static link has one for all. Both work, since a copy
 * is unguarded whenever a callback of its library runs. */
static _Thread_local ttci_floating_state this_thread;

/* A compiler does not know that arithmetic depends on the environment, and would move it across an
 * inlined switch. So the switches stay calls, even when the link is optimised. */
#define NOT_INLINED __attribute__((noinline))

NOT_INLINED bool ttci_floating_enter(void)
{
    if (this_thread.guarded)
        return false;
    this_thread = (ttci_floating_state){.guarded = true, .host = set_default_environment()};
    return true;
}

NOT_INLINED void ttci_floating_leave(const bool *outermost)
{
    if (!*outermost)
        return;
    this_thread.guarded = false;
    set_environment(&this_thread.host);
}

NOT_INLINED void ttci_floating_suspend(ttci_floating_state *saved)
{
    *saved = this_thread;
    this_thread.guarded = false;
    if (saved->guarded)
        set_environment(&saved->host);
}

NOT_INLINED void ttci_floating_resume(const ttci_floating_state *saved)
{
    if (!saved->guarded)
        return;
    ttci_environment after_call = set_default_environment();
    this_thread = *saved;
    this_thread.host.flags = after_call.flags;
}

ttci_floating_state ttci_floating_current(void) { return this_thread; }

NOT_INLINED void ttci_floating_adopt(const ttci_floating_state *creator)
{
    set_default_environment();
    this_thread = *creator;
}

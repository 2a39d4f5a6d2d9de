/* Chooses the size of a thread's stack. The systems' own choices are too small for objectives with
 * large local arrays: glibc gives 2 MB if there is no limit, and macOS always gives 512 kB. */
#include "base/platform/thread.h"

#include <stdint.h>

enum { MEGABYTE = 1 << 20, LEAST_STACK = 8 * MEGABYTE, UNLIMITED_STACK = 64 * MEGABYTE };

#if defined(_WIN32)

/* Windows raises this by itself to the size that the program was linked with, if that is more. */
static size_t stack_size(void) { return LEAST_STACK; }

#else

#include <sys/resource.h>

static size_t stack_size(void)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit))
        return LEAST_STACK;
    if (limit.rlim_cur == RLIM_INFINITY || (uintmax_t)limit.rlim_cur > SIZE_MAX / 2)
        return UNLIMITED_STACK;
    if (limit.rlim_cur < LEAST_STACK)
        return LEAST_STACK;
    /* macOS takes only whole pages, and a megabyte is a whole number of them everywhere. */
    return ((size_t)limit.rlim_cur + MEGABYTE - 1) / MEGABYTE * MEGABYTE;
}

#endif

int ttci_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    int code = pthread_attr_init(&attributes);
    if (code)
        return code;
    code = pthread_attr_setstacksize(&attributes, stack_size());
    if (code)
        goto out;
    code = pthread_create(thread, &attributes, run, argument);
out:
    pthread_attr_destroy(&attributes);
    return code;
}

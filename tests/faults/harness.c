/* Fails each allocation, and each thread, in turn. The linker sends the libraries' calls to the
 * wrappers here. */
#include "harness.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

/* Of a scenario with more than this many, only the first are all tried, and then ever fewer. */
enum { ALL_TRIED = SANITIZED ? 300 : 2500 };

static atomic_long countdown, live;

static bool fails(void) { return atomic_fetch_sub(&countdown, 1) == 1; }

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), __real_free(void *block);
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size), __wrap_free(void *block);
int __wrap_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

void *__wrap_malloc(size_t size) { return fails() ? NULL : counted(__real_malloc(size)); }
void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    return !block ? __wrap_malloc(size) : fails() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument)
{
    return fails() ? EAGAIN : __real_pthread_create(thread, attributes, start, argument);
}

void fail_in_turn(ttc_status (*scenario)(int), int variant)
{
    for (long n = 1;; n += n < ALL_TRIED ? 1 : 1 + n / 50) {
        long before = live;
        countdown = n;
        ttc_status status = scenario(variant);
        bool failed = atomic_exchange(&countdown, 0) <= 0;
        if (live != before ||
            (failed ? status != TTC_ERROR_MEMORY && status != TTC_ERROR_SYSTEM : status != TTC_OK))
            fail_now("variant %d, fault %ld: status %d, %ld blocks left; %s", variant, n, status,
                     live - before, ttc_last_error());
        if (!failed)
            return;
    }
}

/* Starting a thread whose stack is as roomy as the main thread's. */
#ifndef TTCI_PLATFORM_THREAD_H
#define TTCI_PLATFORM_THREAD_H

#include <pthread.h>

/* As pthread_create(): 0, or an errno code. The stack has the size of the process's limit or 8 MB,
 * whichever is more, and 64 MB if there is no limit. */
int ttci_thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

#endif

/* How many cores this process may use. */
#ifndef TTCI_PLATFORM_CORES_H
#define TTCI_PLATFORM_CORES_H

#include <stddef.h>

/* At least 1. It heeds the process's affinity on Linux and Windows, and on Linux the quota of its
 * control group, which is how schedulers and containers ration cores. */
size_t ttci_allowed_cores(void);

#endif

/* The vector instructions that this processor and its system can run. */
#ifndef TTCI_PLATFORM_PROCESSOR_H
#define TTCI_PLATFORM_PROCESSOR_H

#include <stdbool.h>

/* Both are false on a processor that is not x86-64. */
bool ttci_has_avx2_and_fma(void);
bool ttci_has_avx512(void);

#endif

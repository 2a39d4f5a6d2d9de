/* Asking the processor for its features. */
#include "base/platform/processor.h"

#ifdef __x86_64__

bool ttci_has_avx2_and_fma(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

bool ttci_has_avx512(void) { return __builtin_cpu_supports("avx512f"); }

#else

bool ttci_has_avx2_and_fma(void) { return false; }

bool ttci_has_avx512(void) { return false; }

#endif

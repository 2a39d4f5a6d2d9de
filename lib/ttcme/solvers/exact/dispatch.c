/* Asking the processor which kernels it can run. */
#include "solvers/exact/dispatch.h"

#include "base/platform/processor.h"

/* The build compiles kernel.c with each of these as TTMI_LEVEL. */
enum { LEVEL_PORTABLE = 0, LEVEL_AVX2 = 1, LEVEL_AVX512 = 2 };

const ttmi_kernel *ttmi_kernel_at(size_t level)
{
#ifdef TTMI_X86_KERNELS
    if (level == LEVEL_AVX2 && ttci_has_avx2_and_fma())
        return &ttmi_kernel_avx2;
    if (level == LEVEL_AVX512 && ttci_has_avx512())
        return &ttmi_kernel_avx512;
#endif
    return level == LEVEL_PORTABLE ? &ttmi_kernel_portable : NULL;
}

const ttmi_kernel *ttmi_best_kernel(void)
{
    size_t level = LEVEL_PORTABLE;
    while (ttmi_kernel_at(level + 1))
        level++;
    return ttmi_kernel_at(level);
}

const ttmi_loops *ttmi_loops_at(size_t level)
{
    if (!ttmi_kernel_at(level))
        return NULL;
#ifdef TTMI_X86_KERNELS
    if (level != LEVEL_PORTABLE)
        return level == LEVEL_AVX2 ? &ttmi_loops_avx2 : &ttmi_loops_avx512;
#endif
    return &ttmi_loops_portable;
}

const ttmi_loops *ttmi_best_loops(void)
{
    size_t level = LEVEL_PORTABLE;
    while (ttmi_loops_at(level + 1))
        level++;
    return ttmi_loops_at(level);
}

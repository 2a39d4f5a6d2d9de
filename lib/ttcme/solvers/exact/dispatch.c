/* Chooses a kernel at run time. */
#include "solvers/exact/kernel.h"

extern const ttmi_kernel ttmi_kernel_portable, ttmi_kernel_avx2, ttmi_kernel_avx512;

const ttmi_kernel *ttmi_kernel_at(size_t level)
{
#ifdef TTMI_X86_KERNELS
    if (level == 1 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &ttmi_kernel_avx2;
    if (level == 2 && __builtin_cpu_supports("avx512f"))
        return &ttmi_kernel_avx512;
#endif
    return level == 0 ? &ttmi_kernel_portable : NULL;
}

const ttmi_kernel *ttmi_best_kernel(void)
{
    size_t level = 0;
    while (ttmi_kernel_at(level + 1))
        level++;
    return ttmi_kernel_at(level);
}

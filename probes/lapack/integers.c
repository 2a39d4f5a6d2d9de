/* Prints the width in bits of the integers that BLAS and LAPACK take, the wider if they differ.
 * Each integer is passed as a pair of 32-bit words, of which only a wide library sees the second.
 */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

void dscal_(const int32_t *count, const double *factor, double *x, const int32_t *stride);
void ilaver_(int32_t *major, int32_t *minor, int32_t *patch);

/* Read as 64 bits, the count is negative, so nothing is scaled. If the high word comes first it is
 * huge instead, and the program crashes. */
static bool blas_is_narrow(void)
{
    _Alignas(int64_t) const int32_t one[2] = {1, -1};
    const double factor = 2;
    double x = 1;
    dscal_(one, &factor, &x, one);
    return x == factor;
}

/* A wide library writes both words of its version number. */
static bool lapack_is_narrow(void)
{
    _Alignas(int64_t) int32_t version[3][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
    ilaver_(version[0], version[1], version[2]);
    return version[0][1] == -1;
}

int main(void)
{
    /* This tells a crash from a program that could not be loaded. */
    printf("bits: ");
    fflush(stdout);
    printf("%d\n", lapack_is_narrow() && blas_is_narrow() ? 32 : 64);
}

/* The autocovariance is the transform of the power spectrum. */
#include "sampler/autocovariance.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846

/* Zeros double the length, so that no lag wraps round. */
static size_t padded(size_t length)
{
    size_t size = 2;
    while (size < 2 * length)
        size *= 2;
    return size;
}

void ttmi_autocovariance_take(ttmi_autocovariance *room, ttci_pool *pool, size_t length)
{
    room->real = ttci_take(pool, padded(length), sizeof(double));
    room->imaginary = ttci_take(pool, padded(length), sizeof(double));
    room->power = ttci_take(pool, padded(length), sizeof(double));
}

static void reverse_index_bits(double *values, size_t size)
{
    for (size_t i = 1, reversed = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
        if (i < reversed) {
            double value = values[i];
            values[i] = values[reversed];
            values[reversed] = value;
        }
    }
}

/* Transforms the numbers in `real`, by Cooley and Tukey's method. */
static void transform(double *real, double *imaginary, size_t size)
{
    reverse_index_bits(real, size);
    memset(imaginary, 0, size * sizeof *imaginary);
    for (size_t half = 1; half < size; half *= 2) {
        double turn_real = cos(PI / (double)half), turn_imaginary = sin(PI / (double)half);
        double root_real = 1, root_imaginary = 0;
        for (size_t k = 0; k < half; k++) {
            for (size_t i = k, j = k + half; i < size; i += 2 * half, j += 2 * half) {
                double x = root_real * real[j] - root_imaginary * imaginary[j];
                double y = root_real * imaginary[j] + root_imaginary * real[j];
                real[j] = real[i] - x;
                imaginary[j] = imaginary[i] - y;
                real[i] += x;
                imaginary[i] += y;
            }
            double next_real = root_real * turn_real - root_imaginary * turn_imaginary;
            root_imaginary = root_real * turn_imaginary + root_imaginary * turn_real;
            root_real = next_real;
        }
    }
}

const double *ttmi_mean_autocovariance(const ttmi_autocovariance *room, const double *values,
                                       size_t count, size_t length)
{
    size_t size = padded(length);
    double *real = room->real, *imaginary = room->imaginary, *power = room->power;
    double scale = 1 / ((double)size * (double)length * (double)count);
    memset(power, 0, size * sizeof *power);
    for (const double *series = values; series < values + count * length; series += length) {
        double mean = ttmi_mean_of(series, length);
        for (size_t i = 0; i < size; i++)
            real[i] = i < length ? series[i] - mean : 0;
        transform(real, imaginary, size);
        for (size_t i = 0; i < size; i++)
            power[i] += scale * (real[i] * real[i] + imaginary[i] * imaginary[i]);
    }
    /* The spectrum is real and even, so the transform is its own inverse. */
    transform(power, imaginary, size);
    return power;
}

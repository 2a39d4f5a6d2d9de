/* Neal's slice sampler with stepping out, and reflection in a mode that Newton's method finds. */
#include "sampler/scalar.h"

#include "base/variates.h"

#define SLICE_WIDTH 2.0
enum { MAX_WIDTHS = 32, MAX_SHRINKS = 100, MAX_NEWTON_STEPS = 12 };

/* For the finite differences, and the longest of Newton's steps. */
#define DIFFERENCE 1e-3
#define LONGEST_STEP 1.0

/* Newton's method ends with a step of less than so many standard deviations. */
#define CLOSE_ENOUGH 0.5

/* A density with a larger standard deviation is too skewed to be reflected. */
#define NARROW 0.3

/* Reflections keep the distance from the mode, which only the other draws renew. */
#define SHARE_OF_REFLECTIONS 0.9

static double height(const ttmi_scalar *scalar, double x)
{
    return scalar->log_density(scalar->context, x);
}

static double slice(const ttmi_scalar *scalar, double x, ttci_random *random)
{
    double level = height(scalar, x) - ttci_exponential(random);
    double low = x - SLICE_WIDTH * ttci_uniform(random), high = low + SLICE_WIDTH;
    size_t down = ttci_below(random, MAX_WIDTHS), up = MAX_WIDTHS - 1 - down;
    for (; down > 0 && height(scalar, low) > level; down--)
        low -= SLICE_WIDTH;
    for (; up > 0 && height(scalar, high) > level; up--)
        high += SLICE_WIDTH;
    for (int shrink = 0; shrink < MAX_SHRINKS; shrink++) {
        double trial = low + (high - low) * ttci_uniform(random);
        if (height(scalar, trial) > level)
            return trial;
        if (trial < x)
            low = trial;
        else
            high = trial;
    }
    return x;
}

/* NaN if the mode is not narrow, or is not found. */
static double narrow_mode(const ttmi_scalar *scalar)
{
    double x = scalar->guess;
    for (int count = 0; count < MAX_NEWTON_STEPS; count++) {
        double below = height(scalar, x - DIFFERENCE), above = height(scalar, x + DIFFERENCE);
        double slope = (above - below) / (2 * DIFFERENCE);
        double precision = (2 * height(scalar, x) - above - below) / (DIFFERENCE * DIFFERENCE);
        if (!isfinite(precision))
            return NAN;
        if (fabs(slope) >= precision * LONGEST_STEP) {
            x += copysign(LONGEST_STEP, slope);
            continue;
        }
        x += slope / precision;
        if (fabs(slope) < CLOSE_ENOUGH * sqrt(precision))
            return precision * NARROW * NARROW > 1 ? x : NAN;
    }
    return NAN;
}

double ttmi_overrelax_scalar(const ttmi_scalar *scalar, double x, bool warming_up,
                             ttci_random *random)
{
    double mode = ttci_uniform(random) < SHARE_OF_REFLECTIONS ? narrow_mode(scalar) : NAN;
    if (isnan(mode))
        return slice(scalar, x, random);
    double image = 2 * mode - x;
    if (ttci_accepts(random, height(scalar, image) - height(scalar, x)))
        return image;
    return warming_up ? slice(scalar, x, random) : x;
}

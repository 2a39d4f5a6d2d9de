/* The secant method on the logarithm of the profile's fall, kept within a bracket. Near a bound the
 * fall is like a power of the rate, so its logarithm is nearly linear in the coordinate. */
#include "fit/profile.h"

#include <math.h>

enum { MAX_PROBES = 8 };

#define WANTED_FALL (TTMI_Z_95 * TTMI_Z_95 / 2)
#define NEAR_ENOUGH 0.1 /* in the logarithm of the fall, before a last secant step */

/* The power is 1 if the slope at the bound rules the fall, and 2 if the curvature does. */
#define FIRST_POWER 1.5
#define LEAST_POWER 0.25
#define MAX_STEP 3.0

ttc_status ttmi_profile_reach(const ttmi_fit *fit, size_t i, double direction, double *reach)
{
    const ttmi_ascent *ascent = &fit->ascent;
    double room = fabs((direction > 0 ? ascent->upper[i] : ascent->lower[i]) - ascent->best.x[i]);
    double inside = 0, outside = INFINITY;
    double distance = fmin(*reach, room), last_distance = NAN, last_excess = NAN;

    /* Each probe starts from the farthest one that was inside, where the others have adapted. */
    ttmi_point start = ascent->best;
    for (int probe = 0; probe < MAX_PROBES && inside < room; probe++) {
        ttmi_point point = start;
        point.x[i] = ascent->best.x[i] + direction * distance;
        ttc_status status = ttmi_fit_explore(fit, fit->likelihood, i, TTMI_ROUGH_FIT, &point);
        if (status && !ttmi_is_optional_failure(status))
            return status;
        if (status || isnan(point.value))
            break;

        double excess = log(fmax(ascent->best.value - point.value, TTMI_ROUGH_FIT) / WANTED_FALL);
        double power = (excess - last_excess) / (distance - last_distance);
        power = isfinite(power) ? fmax(power, LEAST_POWER) : FIRST_POWER;
        double next = fmin(distance - fmax(fmin(excess / power, MAX_STEP), -MAX_STEP), room);
        if (fabs(excess) < NEAR_ENOUGH) {
            *reach = next;
            return TTC_OK;
        }
        if (excess < 0) {
            inside = distance;
            start = point;
        } else {
            outside = distance;
        }
        last_distance = distance;
        last_excess = excess;
        distance = next > inside && next < outside ? next : (inside + outside) / 2;
    }
    *reach = outside;
    return TTC_OK;
}

/* Finding the centre and the spread of each covariate. */
#include "fit/standardise.h"

#include "data/moments.h"
#include "model/scales.h"

#include <math.h>

/* A covariate's spread is widened until no value is more than so many spreads from the centre. That
 * keeps a step of the fit from giving a rare category an enormous rate. */
#define MAX_SPREADS 3.0

void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units)
{
    for (size_t i = 0; i < TTMI_FIRST_EFFECT; i++)
        units[i] = 1;
    for (size_t e = 0; e < model->effect_count; e++) {
        ttmi_moments m = ttmi_covariate_moments(data, model, e);
        double centre = ttmi_can_centre(model, e) ? m.mean : 0;
        double farthest = fmax(m.greatest - centre, centre - m.least);
        double spread = hypot(sqrt(m.squares / m.count), m.mean - centre);
        spread = fmin(fmax(spread, farthest / MAX_SPREADS), farthest);
        if (spread == 0)
            spread = centre == 0 ? 1 : fabs(centre);
        model->centres[e] = centre;
        units[TTMI_FIRST_EFFECT + e] = 1 / spread;
    }
}

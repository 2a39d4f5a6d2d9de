/* Finding the centre and the spread of each covariate. */
#include "fit/summary.h"

#include "model/scales.h"

#include <math.h>

/* A covariate's spread is widened until no value is more than so many spreads from the centre. That
 * keeps a step of the fit from giving a rare category an enormous rate. */
#define MAX_SPREADS 3.0

/* Of one covariate, over all nodes and intervals. */
typedef struct {
    double count, mean, squares; /* the squares are of the distances from the mean */
    double least, greatest;
} moments;

/* Welford's update, which leaves the mean of a constant exact. */
static void add_value(moments *m, double value)
{
    double distance = value - m->mean;
    m->count++;
    m->mean += distance / m->count;
    m->squares += distance * (value - m->mean);
    m->least = fmin(m->least, value);
    m->greatest = fmax(m->greatest, value);
}

static moments moments_of(const ttcme_data *data, const ttmi_model *model, size_t effect)
{
    moments m = {.least = INFINITY, .greatest = -INFINITY};
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            for (size_t i = 0; i + 1 < group->series[s].length; i++) {
                const double *row = ttmi_covariates_at(model, &group->series[s], group->nodes, i);
                for (size_t node = 0; node < group->nodes; node++)
                    add_value(&m, row[node * model->effect_count + effect]);
            }
        }
    }
    return m;
}

void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units)
{
    for (size_t i = 0; i < TTMI_FIRST_EFFECT; i++)
        units[i] = 1;
    for (size_t e = 0; e < model->effect_count; e++) {
        moments m = moments_of(data, model, e);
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

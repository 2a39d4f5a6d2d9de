/* Summing a covariate in one pass. */
#include "data/moments.h"

#include <math.h>

/* Welford's update, which leaves the mean of a constant exact. */
static void add_value(ttmi_moments *m, double value)
{
    double distance = value - m->mean;
    m->count++;
    m->mean += distance / m->count;
    m->squares += distance * (value - m->mean);
    m->least = fmin(m->least, value);
    m->greatest = fmax(m->greatest, value);
}

ttmi_moments ttmi_covariate_moments(const ttcme_data *data, const ttmi_model *model, size_t effect)
{
    ttmi_moments m = {.least = INFINITY, .greatest = -INFINITY};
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

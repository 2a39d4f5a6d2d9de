/* Digests of data, models and networks. They are part of the journal's format, and must not change.
 */
#include "solvers/records.h"

#include "base/random.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    uint64_t halves[2];
} digest;

static void absorb(digest *d, uint64_t word)
{
    d->halves[0] = ttci_mix(d->halves[0] + word + 1);
    d->halves[1] = ttci_mix(d->halves[1] ^ ttci_mix(word + 2)) + 3;
}

static void absorb_number(digest *d, double value)
{
    uint64_t bits = UINT64_MAX;
    if (!isnan(value))
        memcpy(&bits, &value, sizeof bits);
    absorb(d, bits);
}

static void absorb_model(digest *d, const ttcme_model *model)
{
    for (int i = 0; i < TTMI_RATES; i++)
        absorb_number(d, model->rates[i]);
    absorb_number(d, model->sensitivity);
    absorb_number(d, model->specificity);
}

ttc_status ttmi_records_open(ttmi_likelihood *l, const ttcme_model *given, const char *path)
{
    static const int32_t sizes[TTMI_DIGEST] = {1 << 30, 1 << 30, 1 << 30, 1 << 30};
    digest data = {{0}}, model = {{0}};
    for (const ttmi_group *g = l->data->groups; g < l->data->groups + l->data->group_count; g++) {
        absorb(&data, g->nodes);
        absorb(&data, g->series_count);
        for (const ttmi_series *s = g->series; s < g->series + g->series_count; s++) {
            absorb(&data, s->length);
            for (size_t i = 0; i < s->length; i++)
                absorb_number(&data, s->times[i]);
            for (size_t i = 0; i < s->length * g->nodes; i++)
                absorb(&data, (uint8_t)s->states[i]);
        }
    }
    absorb_model(&model, given);
    char label[80];
    snprintf(label, sizeof label, "ttcme 1 sis data %016llx model %016llx",
             (unsigned long long)data.halves[0], (unsigned long long)model.halves[0]);
    return ttci_journal_open(path, label, TTMI_DIGEST, sizes, &l->journal);
}

void ttmi_record_point(const ttmi_system *system, size_t group, ttcme_solver solver,
                       int32_t point[TTMI_DIGEST])
{
    digest d = {{0}};
    absorb(&d, group);
    absorb(&d, solver);
    absorb_number(&d, solver == TTCME_SOLVER_TT ? system->settings->tolerance : 0);
    absorb_model(&d, system->model);
    for (size_t i = 0; i < 2 * system->network->links; i++)
        absorb(&d, (uint64_t)system->network->pairs[i]);
    for (int i = 0; i < TTMI_DIGEST; i++)
        point[i] = (int32_t)(d.halves[i / 2] >> (i % 2 * 32) & 0x3fffffff);
}

/* A 128-bit hash, and the order in which data, models and networks are fed to it. */
#include "solvers/digest.h"

#include "base/random.h"

#include <math.h>
#include <string.h>

/* The small constants keep a run of zeros from leaving the state at zero. */
static void absorb(ttmi_digest *hash, uint64_t word)
{
    hash->halves[0] = ttci_mix(hash->halves[0] + word + 1);
    hash->halves[1] = ttci_mix(hash->halves[1] ^ ttci_mix(word + 2)) + 3;
}

/* Every NaN counts as the same word, whatever its bits. */
static void absorb_number(ttmi_digest *hash, double value)
{
    uint64_t bits = UINT64_MAX;
    if (!isnan(value))
        memcpy(&bits, &value, sizeof bits);
    absorb(hash, bits);
}

/* What plain SIS lacks is absorbed only where it is there, so that its digests stay as released. */
static void absorb_model(ttmi_digest *hash, const ttmi_model *model)
{
    for (size_t i = 0; i < ttmi_parameter_count(model); i++)
        if (i >= TTMI_RATES || ttmi_has_rate(model, (ttcme_rate)i))
            absorb_number(hash, model->parameters[i]);
    for (size_t e = 0; e < model->effect_count; e++)
        absorb(hash, model->hazards[e]);
    if (model->compartments != TTCME_SIS || model->first != TTCME_FIRST_UNIFORM) {
        absorb(hash, model->compartments);
        absorb(hash, model->first);
        absorb_number(hash, model->prevalence);
    }
}

static void absorb_series(ttmi_digest *hash, const ttmi_series *series, size_t nodes,
                          size_t effects)
{
    absorb(hash, series->length);
    for (size_t i = 0; i < series->length; i++)
        absorb_number(hash, series->times[i]);
    for (size_t i = 0; i < series->length * nodes; i++)
        absorb(hash, (uint8_t)series->states[i]);
    size_t rows = series->covariates_change ? series->length : 1;
    for (size_t i = 0; i < rows * nodes * effects; i++)
        absorb_number(hash, series->covariates[i]);
}

uint64_t ttmi_digest_data(const ttcme_data *data, size_t effects)
{
    ttmi_digest hash = {{0}};
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        absorb(&hash, group->nodes);
        absorb(&hash, group->series_count);
        for (size_t s = 0; s < group->series_count; s++)
            absorb_series(&hash, &group->series[s], group->nodes, effects);
    }
    return hash.halves[0];
}

uint64_t ttmi_digest_model(const ttmi_model *model)
{
    ttmi_digest hash = {{0}};
    absorb_model(&hash, model);
    return hash.halves[0];
}

/* It keeps rough results apart from accurate ones. */
#define ROUGH_MARK (UINT64_MAX - 3)

ttmi_digest ttmi_digest_system(const ttmi_system *system, size_t group, ttcme_solver solver)
{
    ttmi_digest hash = {{0}};
    absorb(&hash, group);
    absorb(&hash, solver);
    absorb_number(&hash, solver == TTCME_SOLVER_TT ? system->settings->tolerance : 0);
    if (system->settings->rough)
        absorb(&hash, ROUGH_MARK);
    absorb_model(&hash, system->model);
    for (size_t i = 0; i < 2 * system->network->links; i++)
        absorb(&hash, (uint64_t)system->network->pairs[i]);
    for (size_t i = 0; system->network->weights && i < 2 * system->network->links; i++)
        absorb_number(&hash, system->network->weights[i]);
    return hash;
}

/* These words set the later kinds of record apart from a group's value, and from each other. */
#define MEMBERS_MARK (UINT64_MAX - 1)
#define DERIVATIVES_MARK (UINT64_MAX - 2)

/* The number of snapshots tells a part with its own start from one without. */
static void absorb_members(ttmi_digest *digest, const ttmi_part *part)
{
    absorb(digest, MEMBERS_MARK);
    absorb(digest, part->group);
    absorb(digest, part->observed->snapshots);
    for (size_t i = 0; part->members && i < part->observed->nodes; i++)
        absorb(digest, (uint64_t)part->members[i]);
}

ttmi_digest ttmi_digest_part(const ttmi_system *system, const ttmi_part *part)
{
    ttmi_digest digest = ttmi_digest_system(system, part->group, part->solver->id);
    if (part->members)
        absorb_members(&digest, part);
    for (size_t i = 0; i < part->original_count; i++)
        absorb_members(&digest, &part->originals[i]);
    return digest;
}

/* Each 32-bit quarter of a digest gives one entry of a record's point. */
static void point_of(ttmi_digest digest, int32_t point[TTMI_DIGEST])
{
    for (int i = 0; i < TTMI_DIGEST; i++) {
        uint32_t quarter = (uint32_t)(digest.halves[i / 2] >> (i % 2 * 32));
        point[i] = (int32_t)(quarter % TTMI_DIGEST_RANGE);
    }
}

bool ttmi_recall_value(ttci_journal *journal, ttmi_digest digest, double *value)
{
    int32_t point[TTMI_DIGEST];
    point_of(digest, point);
    return ttci_journal_find(journal, point, value);
}

ttc_status ttmi_record_value(ttci_journal *journal, ttmi_digest digest, double value)
{
    int32_t point[TTMI_DIGEST];
    point_of(digest, point);
    return ttci_journal_append(journal, point, value);
}

/* Entry i is derivative i, and entry `count` is the value that came with them. */
static ttmi_digest digest_of_entry(ttmi_digest digest, size_t entry)
{
    absorb(&digest, DERIVATIVES_MARK);
    absorb(&digest, entry);
    return digest;
}

bool ttmi_recall_derivatives(ttci_journal *journal, ttmi_digest digest, size_t count, double *value,
                             double *derivatives)
{
    if (!ttmi_recall_value(journal, digest_of_entry(digest, count), value))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!ttmi_recall_value(journal, digest_of_entry(digest, i), &derivatives[i]))
            derivatives[i] = 0;
    return true;
}

/* The value goes last, so that it vouches for the rest. A derivative of 0 needs no record. */
ttc_status ttmi_record_derivatives(ttci_journal *journal, ttmi_digest digest, size_t count,
                                   double value, const double *derivatives)
{
    for (size_t i = 0; i < count && !isnan(value); i++) {
        if (derivatives[i] == 0)
            continue;
        ttc_status status = ttmi_record_value(journal, digest_of_entry(digest, i), derivatives[i]);
        if (status)
            return status;
    }
    return ttmi_record_value(journal, digest_of_entry(digest, count), value);
}

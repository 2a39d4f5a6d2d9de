/* Finding identical parts by a hash of all that their rates depend on, and pooling their data. */
#include "solvers/merging.h"

#include "base/error.h"
#include "solvers/choice.h"
#include "solvers/impossible.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A merged part takes no more originals once it has so many steps, or would take so long. There are
 * then enough parts for the threads, and the caller hears of progress between them. */
enum { MOST_STEPS = 4096 };
#define MOST_SECONDS 0.05

/* A set of identical parts. */
typedef struct {
    size_t first;     /* the first of them in the list */
    size_t count;     /* how many there are */
    size_t series;    /* how many series they have in all */
    ttmi_group *data; /* their pooled data; NULL while there is one part */
    ttmi_part *originals;
} part_set;

typedef struct {
    ttmi_parts *parts;
    const ttmi_model *model;
    ttci_hash_table kinds; /* numbers the distinct systems */
    char *key;
    size_t key_size, key_capacity;
    size_t *open_set; /* [kinds]: the set that the next part of that kind may join */
    size_t *set_of;   /* [parts] */
    part_set *sets;
    size_t set_count;
} merger;

/* The tensor-train solver takes large parts, which have few steps in common. */
static bool may_merge(const ttmi_model *model, const ttmi_part *part)
{
    return !ttmi_is_incomplete(model, part->observed) && part->observed->tally.step_count > 0 &&
           part->solver->id != TTCME_SOLVER_TT;
}

static bool extend_key(merger *work, const void *bytes, size_t size)
{
    if (size == 0)
        return true;
    if (!ttci_reserve(&work->key, &work->key_capacity, work->key_size + size, 1))
        return false;
    memcpy(work->key + work->key_size, bytes, size);
    work->key_size += size;
    return true;
}

/* TTCI_NO_KEY if memory ran out. */
static uint32_t kind_of(merger *work, const ttmi_part *part)
{
    const ttcme_network *network = part->network;
    size_t ends = 2 * network->links, covariates = network->nodes * work->model->effect_count;
    const uintptr_t heading[] = {(uintptr_t)part->solver, network->nodes, network->links};
    work->key_size = 0;
    bool written =
        extend_key(work, heading, sizeof heading) &&
        extend_key(work, network->pairs, ends * sizeof *network->pairs) &&
        extend_key(work, network->weights, network->weights ? ends * sizeof(double) : 0) &&
        extend_key(work, part->observed->series[0].covariates, covariates * sizeof(double));
    return written ? ttci_hash_table_add(&work->kinds, work->key, work->key_size) : TTCI_NO_KEY;
}

static bool has_room(const merger *work, const part_set *set, const ttmi_part *part)
{
    const ttmi_group *data = set->data ? set->data : work->parts->list[set->first].observed;
    double seconds_per_step = part->seconds / (double)part->observed->tally.step_count;
    return data->tally.step_count < MOST_STEPS &&
           seconds_per_step * (double)data->tally.step_count < MOST_SECONDS &&
           data->snapshots + part->observed->snapshots <= TTMI_MAX_SNAPSHOTS;
}

static bool pool_steps(ttmi_group *data, const ttmi_group *more)
{
    data->snapshots += more->snapshots;
    return ttmi_tally_merge(&data->tally, &more->tally);
}

static bool join(merger *work, part_set *set, const ttmi_part *part)
{
    if (!set->data) {
        const ttmi_group *first = work->parts->list[set->first].observed;
        set->data = ttmi_keep_empty_group(work->parts, first);
        if (!set->data || !pool_steps(set->data, first))
            return false;
    }
    return pool_steps(set->data, part->observed);
}

/* Puts part i in the open set of its kind, or else in a new one. False if memory ran out. */
static bool place(merger *work, size_t i)
{
    const ttmi_part *part = &work->parts->list[i];
    size_t set = work->set_count;
    if (may_merge(work->model, part)) {
        size_t known = work->kinds.count;
        uint32_t kind = kind_of(work, part);
        if (kind == TTCI_NO_KEY)
            return false;
        if (kind < known && has_room(work, &work->sets[work->open_set[kind]], part))
            set = work->open_set[kind];
        work->open_set[kind] = set;
    }
    if (set == work->set_count)
        work->sets[work->set_count++].first = i;
    else if (!join(work, &work->sets[set], part))
        return false;
    work->set_of[i] = set;
    work->sets[set].count++;
    work->sets[set].series += part->observed->series_count;
    return true;
}

/* Gives each set of several parts the list of them, and of all their series. */
static bool list_originals(merger *work)
{
    ttmi_parts *parts = work->parts;
    for (part_set *set = work->sets; set < work->sets + work->set_count; set++) {
        if (!set->data)
            continue;
        set->originals = ttci_take(&parts->pool, set->count, sizeof *set->originals);
        set->data->series = ttci_take(&parts->pool, set->series, sizeof *set->data->series);
        set->count = 0;
    }
    for (size_t i = 0; i < parts->count && !parts->pool.failed; i++) {
        part_set *set = &work->sets[work->set_of[i]];
        if (!set->data)
            continue;
        const ttmi_group *own = parts->list[i].observed;
        set->originals[set->count++] = parts->list[i];
        for (size_t s = 0; s < own->series_count; s++)
            set->data->series[set->data->series_count++] = own->series[s];
    }
    return !parts->pool.failed;
}

/* The sets are in the order of their first parts, so the list can be rewritten in place. */
static ttc_status replace_parts(const merger *work, const ttmi_settings *settings)
{
    ttmi_parts *parts = work->parts;
    parts->count = work->set_count;
    for (size_t i = 0; i < work->set_count; i++) {
        const part_set *set = &work->sets[i];
        ttmi_part *part = &parts->list[i];
        *part = parts->list[set->first];
        if (!set->data)
            continue;
        part->observed = set->data;
        part->originals = set->originals;
        part->original_count = set->count;
        ttmi_system system = ttmi_part_system(part, work->model, settings);
        ttc_status status = part->solver->cost(&system, &set->data->tally, &part->seconds);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_merge_identical_parts(ttmi_parts *parts, const ttmi_model *model,
                                      const ttmi_settings *settings)
{
    if (parts->count == 1)
        return TTC_OK;
    ttci_pool pool = {0};
    merger work = {.parts = parts, .model = model};
    work.open_set = ttci_take(&pool, parts->count, sizeof *work.open_set);
    work.set_of = ttci_take(&pool, parts->count, sizeof *work.set_of);
    work.sets = ttci_take(&pool, parts->count, sizeof *work.sets);
    bool placed = !pool.failed;
    for (size_t i = 0; placed && i < parts->count; i++)
        placed = place(&work, i);
    ttc_status status =
        placed && list_originals(&work) ? replace_parts(&work, settings) : ttci_no_memory();
    ttci_hash_table_free(&work.kinds);
    free(work.key);
    ttci_pool_free(&pool);
    return status;
}

/* `logs` has the log-probability of each step of `merged`. */
static double value_of_original(const ttmi_tally *merged, const double *logs, const ttmi_tally *own)
{
    double sum = 0;
    for (size_t i = 0; i < own->step_count; i++)
        sum += own->steps[i].count * logs[ttmi_tally_find_step(merged, own, i)];
    return sum;
}

ttc_status ttmi_values_of_originals(const ttmi_part *merged, const ttmi_system *system,
                                    double *values)
{
    const ttmi_tally *tally = &merged->observed->tally;
    ttci_pool pool = {0};
    double *logs = ttci_take(&pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(&pool, 2 * tally->nodes, sizeof *scratch);
    ttc_status status = pool.failed ? ttci_no_memory() : TTC_OK;
    bool possible = !status && ttmi_are_steps_possible(system, tally, scratch);
    if (possible)
        status = merged->solver->steps(system, tally, logs);
    for (size_t i = 0; i < merged->original_count; i++) {
        const ttmi_tally *own = &merged->originals[i].observed->tally;
        values[i] = possible && !status ? value_of_original(tally, logs, own) : NAN;
    }
    ttci_pool_free(&pool);
    return ttmi_is_refusal(status) ? TTC_OK : status;
}

/* Counting the steps between snapshots, so that a solver meets each distinct one once. */
#include "data/tally.h"

#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Times are trusted to this many decimal digits, of the 15 or 16 that a double holds. */
enum { TRUSTED_DIGITS = 14 };

/* A gap is rounded only if it is this many times the resolution, so that it barely changes. */
static const double MIN_ROUNDED_GAP = 1e7;

/* This keeps the logarithm finite if the only time is 0. */
static const double MIN_TIME_SCALE = 1e-200;

bool ttmi_is_complete(const int8_t *states, size_t count)
{
    uint8_t bits = 0; /* The states are the values that fit in the low bits. */
    for (size_t i = 0; i < count; i++)
        bits |= (uint8_t)states[i];
    return bits < TTMI_STATES;
}

/* The value of the last decimal digit that can be trusted in all of these increasing times. */
static double time_resolution(const double *times, size_t snapshots)
{
    double largest = fmax(fabs(times[0]), fabs(times[snapshots - 1]));
    return pow(10, ceil(log10(fmax(largest, MIN_TIME_SCALE))) - TRUSTED_DIGITS);
}

/* Times such as 999.9 and 1000.0 are 0.1 apart only to 13 digits, so lengths are compared after
 * rounding to the times' resolution. */
static double gap_key(double length, double resolution)
{
    return length > MIN_ROUNDED_GAP * resolution ? round(length / resolution) * resolution : length;
}

/* Counts intervals of this mean length, and returns the number of their gap. */
static uint32_t count_gap(ttmi_tally *tally, const void *key, double length, size_t intervals)
{
    uint32_t number = ttci_hash_table_add(&tally->gap_keys, key, sizeof(double));
    if (number == tally->gap_count)
        tally->gaps[tally->gap_count++] = (ttmi_gap){.length = length};
    ttmi_gap *gap = &tally->gaps[number];
    gap->count += intervals;
    gap->length += (length - gap->length) * (double)intervals / (double)gap->count;
    return number;
}

/* The key is the step with a count of 0. */
static void count_step(ttmi_tally *tally, ttmi_step key, uint32_t count)
{
    uint32_t number = ttci_hash_table_add(&tally->step_keys, &key, sizeof key);
    if (number == tally->step_count)
        tally->steps[tally->step_count++] = key;
    tally->steps[number].count += count;
}

/* Makes room for `more` new states, gaps and steps, so that counting cannot fail part way. */
static bool reserve(ttmi_tally *tally, size_t more)
{
    return ttci_hash_table_reserve(&tally->state_keys, more, more * tally->nodes) &&
           ttci_hash_table_reserve(&tally->gap_keys, more, more * sizeof(double)) &&
           ttci_hash_table_reserve(&tally->step_keys, more, more * sizeof(ttmi_step)) &&
           ttci_reserve(&tally->steps, &tally->step_capacity, tally->step_count + more,
                        sizeof *tally->steps) &&
           ttci_reserve(&tally->gaps, &tally->gap_capacity, tally->gap_count + more,
                        sizeof *tally->gaps);
}

bool ttmi_tally_add(ttmi_tally *tally, size_t snapshots, const double *times, const int8_t *states)
{
    if (!reserve(tally, snapshots))
        return false;
    double resolution = time_resolution(times, snapshots);
    uint32_t from = TTCI_NO_KEY; /* An incomplete snapshot has no number. */
    for (size_t i = 0; i < snapshots; i++) {
        const int8_t *snapshot = states + i * tally->nodes;
        uint32_t to = TTCI_NO_KEY;
        if (ttmi_is_complete(snapshot, tally->nodes))
            to = ttci_hash_table_add(&tally->state_keys, snapshot, tally->nodes);
        if (from != TTCI_NO_KEY && to != TTCI_NO_KEY) {
            double length = times[i] - times[i - 1], key = gap_key(length, resolution);
            uint32_t gap = count_gap(tally, &key, length, 1);
            count_step(tally, (ttmi_step){.from = from, .to = to, .gap = gap}, 1);
        }
        from = to;
    }
    tally->state_count = tally->state_keys.count;
    return true;
}

/* The key in `tally` of another's step, whose states and gap it has. */
static ttmi_step translate(const ttmi_tally *tally, const ttmi_tally *other, size_t number)
{
    const ttmi_step *step = &other->steps[number];
    const ttci_hash_table *states = &tally->state_keys;
    const char *gap = ttci_hash_table_key(&other->gap_keys, step->gap);
    return (ttmi_step){
        .from = ttci_hash_table_find(states, ttmi_tally_state(other, step->from), tally->nodes),
        .to = ttci_hash_table_find(states, ttmi_tally_state(other, step->to), tally->nodes),
        .gap = ttci_hash_table_find(&tally->gap_keys, gap, sizeof(double))};
}

bool ttmi_tally_merge(ttmi_tally *tally, const ttmi_tally *other)
{
    if (!reserve(tally, ttci_max(other->state_count, other->step_count)))
        return false;
    for (size_t i = 0; i < other->state_count; i++)
        ttci_hash_table_add(&tally->state_keys, ttmi_tally_state(other, i), tally->nodes);
    tally->state_count = tally->state_keys.count;
    for (size_t i = 0; i < other->gap_count; i++)
        count_gap(tally, ttci_hash_table_key(&other->gap_keys, i), other->gaps[i].length,
                  other->gaps[i].count);
    for (size_t i = 0; i < other->step_count; i++)
        count_step(tally, translate(tally, other, i), other->steps[i].count);
    return true;
}

size_t ttmi_tally_find_step(const ttmi_tally *tally, const ttmi_tally *other, size_t step)
{
    ttmi_step key = translate(tally, other, step);
    return ttci_hash_table_find(&tally->step_keys, &key, sizeof key);
}

void ttmi_tally_free(ttmi_tally *tally)
{
    ttci_hash_table_free(&tally->state_keys);
    ttci_hash_table_free(&tally->gap_keys);
    ttci_hash_table_free(&tally->step_keys);
    free(tally->steps);
    free(tally->gaps);
}

typedef struct {
    double length;
    uint32_t step;
} timed_step;

static int compare_lengths(const void *left, const void *right)
{
    const timed_step *a = left, *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->step < b->step ? -1 : 1;
}

ttmi_steps_by_start ttmi_group_steps_by_start(const ttmi_tally *tally, ttci_pool *pool)
{
    ttmi_steps_by_start grouped = {0};
    grouped.first = ttci_take(pool, tally->state_count + 1, sizeof *grouped.first);
    grouped.order = ttci_take(pool, tally->step_count, sizeof *grouped.order);
    timed_step *by_length = ttci_take(pool, tally->step_count, sizeof *by_length);
    if (pool->failed)
        return grouped;

    for (uint32_t i = 0; i < tally->step_count; i++)
        by_length[i] = (timed_step){.length = tally->gaps[tally->steps[i].gap].length, .step = i};
    if (tally->gap_count > 1)
        qsort(by_length, tally->step_count, sizeof *by_length, compare_lengths);

    /* A counting sort by start state keeps that order within each group. first[s] is in turn the
     * size of group s, its end, and, once the group is filled from the back, its start. */
    for (size_t i = 0; i < tally->step_count; i++) {
        uint32_t from = tally->steps[i].from;
        grouped.first[from]++;
        grouped.most_steps = ttci_max(grouped.most_steps, grouped.first[from]);
    }
    for (size_t state = 0; state < tally->state_count; state++)
        grouped.first[state + 1] += grouped.first[state];
    for (size_t i = tally->step_count; i-- > 0;) {
        uint32_t step = by_length[i].step;
        uint32_t place = --grouped.first[tally->steps[step].from];
        grouped.order[place] = step;
    }
    return grouped;
}

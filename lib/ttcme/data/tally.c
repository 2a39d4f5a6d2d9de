/* Counting transitions, so that a solver meets each distinct one once. */
#include "data/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool ttmi_is_complete(const int8_t *state, size_t nodes) { return !memchr(state, 0xff, nodes); }

/* Times such as 999.9 and 1000.0 are 0.1 apart only to 13 digits. `unit` is the last decimal digit
 * that the times can be trusted to; a gap so short that this matters is left as it is. */
static uint32_t gap_number(ttmi_tally *t, double length, double unit)
{
    double key = length > 1e7 * unit ? round(length / unit) * unit : length;
    uint32_t number = ttci_hash_table_add(&t->gap_keys, &key, sizeof key);
    if (number == t->gap_count)
        t->gaps[t->gap_count++] = (ttmi_gap){length, 0};
    ttmi_gap *gap = &t->gaps[number];
    gap->length += (length - gap->length) / (double)++gap->count;
    return number;
}

static void count_step(ttmi_tally *t, ttmi_step step)
{
    uint32_t number = ttci_hash_table_add(&t->step_keys, &step, sizeof step);
    if (number == t->step_count)
        t->steps[t->step_count++] = step;
    t->steps[number].count++;
}

bool ttmi_tally_add(ttmi_tally *t, size_t snapshots, const double *times, const int8_t *states)
{
    if (!ttci_hash_table_reserve(&t->state_keys, snapshots, snapshots * t->nodes) ||
        !ttci_hash_table_reserve(&t->gap_keys, snapshots, snapshots * sizeof *times) ||
        !ttci_hash_table_reserve(&t->step_keys, snapshots, snapshots * sizeof *t->steps) ||
        !ttci_reserve(&t->steps, &t->step_capacity, t->step_count + snapshots, sizeof *t->steps) ||
        !ttci_reserve(&t->gaps, &t->gap_capacity, t->gap_count + snapshots, sizeof *t->gaps))
        return false;
    double latest = fmax(fmax(fabs(times[0]), fabs(times[snapshots - 1])), 1e-200);
    double unit = pow(10, ceil(log10(latest)) - 14);
    uint32_t from = TTCI_NO_KEY;
    for (size_t i = 0; i < snapshots; i++, states += t->nodes) {
        uint32_t to = TTCI_NO_KEY;
        if (ttmi_is_complete(states, t->nodes))
            to = ttci_hash_table_add(&t->state_keys, states, t->nodes);
        if (from != TTCI_NO_KEY && to != TTCI_NO_KEY)
            count_step(t, (ttmi_step){from, to, gap_number(t, times[i] - times[i - 1], unit), 0});
        from = to;
    }
    t->state_count = t->state_keys.count;
    return true;
}

void ttmi_tally_free(ttmi_tally *t)
{
    ttci_hash_table_free(&t->state_keys);
    ttci_hash_table_free(&t->gap_keys);
    ttci_hash_table_free(&t->step_keys);
    free(t->steps);
    free(t->gaps);
}

typedef struct {
    double length;
    uint32_t step;
} timed_step;

static int by_length(const void *left, const void *right)
{
    const timed_step *a = left, *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->step < b->step ? -1 : 1;
}

ttmi_fans ttmi_tally_fans(const ttmi_tally *t, ttci_pool *pool)
{
    ttmi_fans fans = {0};
    fans.first = ttci_take(pool, t->state_count + 1, sizeof *fans.first);
    fans.order = ttci_take(pool, t->step_count, sizeof *fans.order);
    timed_step *timed = ttci_take(pool, t->step_count, sizeof *timed);
    if (pool->failed)
        return fans;
    for (uint32_t i = 0; i < t->step_count; i++) {
        timed[i] = (timed_step){t->gaps[t->steps[i].gap].length, i};
        fans.widest = ttci_max(fans.widest, ++fans.first[t->steps[i].from]);
    }
    if (t->gap_count > 1)
        qsort(timed, t->step_count, sizeof *timed, by_length);
    for (size_t s = 0; s < t->state_count; s++)
        fans.first[s + 1] += fans.first[s];
    for (size_t i = t->step_count; i-- > 0;)
        fans.order[--fans.first[t->steps[timed[i].step].from]] = timed[i].step;
    return fans;
}

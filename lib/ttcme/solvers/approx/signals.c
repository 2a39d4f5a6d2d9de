/* Summation by parts: a change of a signal holds from its position to the end, so it multiplies
 * the sum of the values from there on. */
#include "solvers/approx/signals.h"

ttmi_signal ttmi_signal_of(const uint8_t *values, size_t length, ttci_pool *pool)
{
    size_t count = length > 0 && values[0] != 0;
    for (size_t i = 1; i < length; i++)
        count += values[i] != values[i - 1];
    ttmi_change *changes = ttci_take(pool, count, sizeof *changes);
    if (!changes)
        return (ttmi_signal){0};

    /* An entry is written over until it holds a change. A branch would often be mispredicted. */
    int before = 0;
    for (size_t i = 0, found = 0; found < count; i++) {
        changes[found] =
            (ttmi_change){.position = (uint32_t)i, .size = (float)(values[i] - before)};
        found += values[i] != before;
        before = values[i];
    }
    return (ttmi_signal){.count = count, .changes = changes};
}

void ttmi_sum_tails(ttmi_panel_row *panel, size_t length)
{
    for (size_t i = length; i-- > 1;)
        for (size_t column = 0; column < TTMI_PANEL_WIDTH; column++)
            panel[i - 1].of[column] += panel[i].of[column];
}

ttmi_panel_row ttmi_signal_products(const ttmi_signal *signal, const ttmi_panel_row *tails)
{
    ttmi_panel_row sums = {{0}};
    for (size_t i = 0; i < signal->count; i++) {
        const ttmi_change change = signal->changes[i];
        for (size_t column = 0; column < TTMI_PANEL_WIDTH; column++)
            sums.of[column] += (double)change.size * tails[change.position].of[column];
    }
    return sums;
}

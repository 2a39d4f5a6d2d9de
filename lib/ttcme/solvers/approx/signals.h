/* Sums over time of what each node did, times values that another node supplies. A node stays in
 * a state for many steps, so its signal is kept as a list of changes, and a sum takes one term for
 * each change. */
#ifndef TTMI_SIGNALS_H
#define TTMI_SIGNALS_H

#include "base/memory.h"

#include <stdint.h>

typedef struct {
    uint32_t position;
    float size; /* a whole number */
} ttmi_change;

/* A sequence of small whole numbers, which is 0 until its first change. */
typedef struct {
    size_t count;
    ttmi_change *changes; /* [count]: by increasing position */
} ttmi_signal;

/* The changes are taken from the pool, which the caller must check for failure. */
ttmi_signal ttmi_signal_of(const uint8_t *values, size_t length, ttci_pool *pool);

/* A panel is several sequences side by side, as an array of rows: one for each position. */
enum { TTMI_PANEL_WIDTH = 16 };

typedef struct {
    double of[TTMI_PANEL_WIDTH];
} ttmi_panel_row;

static inline size_t ttmi_panel_count(size_t sequences)
{
    return (sequences + TTMI_PANEL_WIDTH - 1) / TTMI_PANEL_WIDTH;
}

/* Replaces each row by the sum of it and all the later ones. */
void ttmi_sum_tails(ttmi_panel_row *panel, size_t length);

/* The dot product of a signal with each sequence of a panel, given the panel's tail sums. */
ttmi_panel_row ttmi_signal_products(const ttmi_signal *signal, const ttmi_panel_row *tails);

#endif

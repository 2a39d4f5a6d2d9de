/* The beam: a cross with the best point on one side of each bond, and several prefixes on the
 * other.
 *
 * Of the prefixes that agree in their last few variables only the best is kept, since one rank
 * serves them all if variables interact over no more than that distance. Then the sweep is exact
 * dynamic programming, for any increasing function of a sum of such terms.
 */
#include "search/moves.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LENGTH = 128, NEAR_VALUES = 5, MAX_WIDTH = 1024 };

typedef struct {
    double score;
    uint64_t context; /* a hash of its last variables */
    size_t number;    /* its parent times the extensions, plus its extension */
} candidate;

typedef struct {
    ttci_pool pool;
    size_t width, length, memory; /* memory: the variables in a context */
    size_t *variables;            /* [length], in the order of the sweep */
    int32_t *values;              /* [length][reach]: those tried */
    size_t *counts, reach;
    int32_t *rows[2]; /* [width][length]: the prefixes, followed by the best point */
    candidate *candidates;
} beam;

static size_t reach_of(size_t width) { return ttci_max(width, TTCI_SHORT_FIBRE); }

static size_t values_tried(size_t size, size_t width)
{
    return size <= reach_of(width) ? size : ttci_max(width, NEAR_VALUES);
}

double ttci_beam_cost(const ttci_search *s)
{
    double cost = 0, dims = (double)s->ev->dims;
    for (size_t k = 0; k < s->ev->dims; k++)
        cost +=
            (double)(s->beam_width * (values_tried((size_t)s->ev->sizes[k], s->beam_width) - 1));
    return cost * fmin(1, MAX_LENGTH / dims);
}

/* Of a long fibre, values at even steps about the best point's are tried. */
static void choose_values(ttci_search *s, beam *b, size_t place)
{
    size_t k = b->variables[place], n = (size_t)s->ev->sizes[k], own = (size_t)s->top.point[k];
    size_t count = b->counts[place] = values_tried(n, b->width);
    size_t widest = n / count, stride = 1;
    if (s->beam_sweeps % 2)
        stride = (size_t)pow((double)widest + 1, (double)(ttci_mix(s->beam_sweeps) % 1024) / 1024);
    size_t below = ttci_min(count / 2, own / stride), above = (n - 1 - own) / stride;
    below = ttci_max(below, count - 1 - ttci_min(above, count - 1));
    for (size_t i = 0; i < count; i++)
        b->values[place * b->reach + i] = (int32_t)(own + (i - below) * stride);
    b->rows[0][place] = (int32_t)own;
}

static bool set_up(ttci_search *s, beam *b)
{
    ttci_evaluator *ev = s->ev;
    *b = (beam){.width = s->beam_width, .length = ttci_min(ev->dims, MAX_LENGTH)};
    b->reach = reach_of(b->width);
    b->variables = ttci_take(&b->pool, b->length, sizeof *b->variables);
    b->counts = ttci_take(&b->pool, b->length, sizeof *b->counts);
    b->values = ttci_take(&b->pool, b->length * b->reach, sizeof *b->values);
    for (int i = 0; i < 2; i++)
        b->rows[i] = ttci_take(&b->pool, b->width * b->length, sizeof *b->values);
    b->candidates = ttci_take(&b->pool, (b->width + s->batch) * b->reach, sizeof *b->candidates);
    if (b->pool.failed)
        return ttci_out_of_memory(ev);
    /* A long train is swept in pieces, which overlap a little. */
    size_t first = s->beam_sweeps * (MAX_LENGTH - 8) % ev->dims;
    first = ttci_min(first, ev->dims - b->length);
    double bits = 0;
    for (size_t i = 0; i < b->length; i++) {
        b->variables[i] = first + (s->beam_sweeps % 2 ? b->length - 1 - i : i);
        choose_values(s, b, i);
        bits += log2((double)b->counts[i]) / (double)b->length;
    }
    b->memory = (size_t)ceil(log2((double)b->width) / fmax(bits, 1) - 0.25);
    b->memory += s->beam_sweeps % 2 ? ttci_below(&ev->random, 4) : 0;
    return true;
}

/* Writes a candidate that extends a row by the variables at places first .. end - 1. */
static void write_row(const beam *b, size_t number, size_t first, size_t end, int32_t *row)
{
    size_t extensions = 1;
    for (size_t i = first; i < end; i++)
        extensions *= b->counts[i];
    memcpy(row, b->rows[0] + number / extensions * b->length, b->length * sizeof *row);
    for (size_t i = first; i < end; number /= b->counts[i++])
        row[i] = b->values[i * b->reach + number % b->counts[i]];
}

static int best_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->number < b->number ? -1 : 1;
}

static void request_candidates(ttci_search *s, beam *b, size_t count, size_t first, size_t end)
{
    int32_t *row = b->rows[1];
    for (size_t j = 0; j < count; j++) {
        candidate *c = &b->candidates[j];
        *c = (candidate){-INFINITY, 0, j};
        write_row(b, j, first, end, row);
        for (size_t i = 0; i < end; i++)
            s->scratch[b->variables[i]] = row[i];
        for (size_t i = end - ttci_min(end, b->memory); i < end; i++)
            c->context = ttci_mix(c->context + (uint64_t)row[i] + 1);
        ttci_request(s->ev, s->scratch, &c->score);
    }
}

/* Keeps the best candidate of each context; returns how many. */
static size_t keep_best(beam *b, size_t count, size_t first, size_t end)
{
    size_t kept = 0;
    qsort(b->candidates, count, sizeof *b->candidates, best_first);
    for (size_t j = 0; j < count && kept < b->width; j++) {
        size_t same = 0;
        while (same < kept && b->candidates[same].context != b->candidates[j].context)
            same++;
        if (same < kept)
            continue;
        b->candidates[kept] = b->candidates[j];
        write_row(b, b->candidates[kept].number, first, end, b->rows[1] + kept * b->length);
        kept++;
    }
    memcpy(b->rows[0], b->rows[1], kept * b->length * sizeof *b->values);
    return kept;
}

bool ttci_beam(ttci_search *s)
{
    ttci_evaluator *ev = s->ev;
    double before = ev->result->score;
    beam b;
    ttci_move_to_best(ev, &s->top);
    memcpy(s->scratch, s->top.point, ev->dims * sizeof *s->scratch);
    bool running = set_up(s, &b);
    for (size_t first = 0, end = 0, rows = 1; running && first < b.length; first = end) {
        size_t count = rows;
        do {
            count *= b.counts[end++];
        } while (end < b.length && count * b.counts[end] <= s->batch);
        request_candidates(s, &b, count, first, end);
        running = ttci_flush(ev);
        rows = keep_best(&b, count, first, end);
    }
    ttci_pool_free(&b.pool);
    s->beam_sweeps++;
    if (ev->result->score == before)
        s->beam_width = ttci_min(2 * s->beam_width, MAX_WIDTH);
    return running;
}

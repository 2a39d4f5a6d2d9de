/* Drawing each kind of change, and repairing it where the space is not a box. */
#include "search/changes.h"

#include <string.h>

enum {
    TRIES = 8,
    NEAR_EVERY = 4,       /* In one pair of so many, the variables are close in the given order. */
    NEAR_PLACES = 2,      /* how close */
    STRETCH_EVERY = 3,    /* One tandem change in so many moves a stretch, */
    LONGEST_STRETCH = 16, /* of at most so many variables. */
    LONGEST_BLOCK = 3     /* of items that are inserted together */
};

void ttci_changer_init(ttci_changer *changer, ttci_context *context)
{
    *changer = (ttci_changer){.context = context};
    changer->plain = ttci_take(&context->pool, context->dims, sizeof *changer->plain);
    changer->permuted = ttci_take(&context->pool, context->dims, sizeof *changer->permuted);
    changer->scratch = ttci_take(&context->pool, context->dims, sizeof *changer->scratch);
    if (context->pool.failed)
        return;
    size_t long_ordered = 0;
    for (size_t k = 0; k < context->dims; k++) {
        if (context->sizes[k] == 1)
            continue;
        if (ttci_space_permutation(context->space, k).count > 0)
            changer->permuted[changer->permuted_count++] = k;
        else
            changer->plain[changer->plain_count++] = k;
        long_ordered += context->sizes[k] > 2 && ttci_space_is_ordered(context->space, k);
    }
    bool *possible = changer->possible;
    possible[TTCI_SINGLE] = changer->plain_count > 0;
    possible[TTCI_PAIR] = possible[TTCI_EXCHANGE] = changer->plain_count > 1;
    possible[TTCI_TANDEM] = long_ordered > 1;
    possible[TTCI_RELOCATE] = long_ordered > 1 && !ttci_space_is_box(context->space);
    possible[TTCI_SWAP] = changer->permuted_count > 0;
    possible[TTCI_REVERSE] = possible[TTCI_INSERT] = changer->permuted_count > 2;
}

void ttci_change_init(ttci_change *change, ttci_context *context)
{
    change->count = 0;
    change->variables = ttci_take(&context->pool, context->dims, sizeof *change->variables);
    change->values = ttci_take(&context->pool, context->dims, sizeof *change->values);
}

static void add(ttci_change *change, size_t variable, int32_t value)
{
    change->variables[change->count] = variable;
    change->values[change->count++] = value;
}

void ttci_apply_change(const ttci_change *change, int32_t *point)
{
    for (size_t i = 0; i < change->count; i++)
        point[change->variables[i]] = change->values[i];
}

void ttci_find_change(size_t dims, const int32_t *from, const int32_t *to, ttci_change *change)
{
    enum { BLOCK = 64 }; /* Most blocks of a long point are equal, and memcmp() passes them fast. */
    change->count = 0;
    for (size_t first = 0; first < dims; first += BLOCK) {
        size_t end = ttci_min(first + BLOCK, dims);
        if (memcmp(from + first, to + first, (end - first) * sizeof *from) == 0)
            continue;
        for (size_t k = first; k < end; k++)
            if (from[k] != to[k])
                add(change, k, to[k]);
    }
}

int32_t ttci_draw_value(ttci_context *context, size_t variable, int32_t own)
{
    int32_t size = context->sizes[variable];
    if (size == 2)
        return 1 - own;
    if (ttci_space_is_ordered(context->space, variable))
        return ttci_nearby_value(context->random, size, own);
    return ttci_any_other_value(context->random, size, own);
}

/* A place in the list of plain variables, whose variable matters unless few do. */
static size_t draw_place(const ttci_changer *changer, const int32_t *point)
{
    ttci_context *context = changer->context;
    size_t place = ttci_below(context->random, changer->plain_count);
    for (int i = 0; i < TRIES && !ttci_space_matters(context->space, point, changer->plain[place]);
         i++)
        place = ttci_below(context->random, changer->plain_count);
    return place;
}

static size_t draw_partner(const ttci_changer *changer, const int32_t *point, size_t place)
{
    ttci_random *random = changer->context->random;
    if (ttci_below(random, NEAR_EVERY) == 0) {
        size_t apart = 1 + ttci_below(random, NEAR_PLACES);
        size_t near = ttci_bits(random) % 2 ? place + apart : place - apart;
        if (near < changer->plain_count)
            return changer->plain[near];
    }
    return changer->plain[draw_place(changer, point)];
}

/* The value that goes with a's new one in variable b, or a negative one if they do not go together.
 */
static int64_t partner_value(ttci_context *context, ttci_change_kind kind, const int32_t *point,
                             size_t a, int32_t a_value, size_t b)
{
    if (kind == TTCI_PAIR)
        return ttci_draw_value(context, b, point[b]);
    if (kind == TTCI_EXCHANGE)
        return context->sizes[a] == context->sizes[b] && point[a] != point[b] ? point[a] : -1;
    int64_t step = (int64_t)a_value - point[a];
    int64_t value = ttci_bits(context->random) % 2 ? point[b] + step : point[b] - step;
    return value < context->sizes[b] && ttci_space_is_ordered(context->space, b) ? value : -1;
}

/* Moves variable `first` by a step, and so a random number of those after it, as far as they can.
 */
static void shift_stretch(ttci_context *context, const int32_t *point, size_t first, int64_t step,
                          ttci_change *change)
{
    size_t end =
        first + 1 + ttci_below(context->random, ttci_min(context->dims - first, LONGEST_STRETCH));
    for (size_t k = first; k < end && ttci_space_is_ordered(context->space, k); k++) {
        int64_t value = point[k] + step;
        if (value < 0 || value >= context->sizes[k])
            return;
        add(change, k, (int32_t)value);
    }
}

static void draw_plain(ttci_changer *changer, ttci_change_kind kind, const int32_t *point,
                       ttci_change *change)
{
    size_t place = draw_place(changer, point), a = changer->plain[place];
    int32_t a_value = ttci_draw_value(changer->context, a, point[a]);
    if (kind == TTCI_SINGLE) {
        add(change, a, a_value);
        return;
    }
    if (kind == TTCI_TANDEM && ttci_below(changer->context->random, STRETCH_EVERY) == 0) {
        shift_stretch(changer->context, point, a, (int64_t)a_value - point[a], change);
        return;
    }
    for (int i = 0; i < TRIES; i++) {
        size_t b = draw_partner(changer, point, place);
        int64_t b_value = partner_value(changer->context, kind, point, a, a_value, b);
        if (b == a || b_value < 0)
            continue;
        add(change, a, kind == TTCI_EXCHANGE ? point[b] : a_value);
        add(change, b, (int32_t)b_value);
        return;
    }
}

/* The values that the new one passes each move up or down a place, as when a cut point is taken out
 * of a sorted list and put in elsewhere. */
static void draw_relocation(ttci_changer *changer, const int32_t *point, ttci_change *change)
{
    const ttci_context *context = changer->context;
    size_t k = changer->plain[draw_place(changer, point)];
    int32_t value = ttci_any_other_value(context->random, context->sizes[k], point[k]);
    bool up = value > point[k];
    for (;;) {
        size_t next = up ? k + 1 : k - 1;
        if (next >= context->dims || context->sizes[next] != context->sizes[k])
            break;
        int32_t passed = point[next];
        if (up ? passed <= point[k] || passed >= value : passed >= point[k] || passed <= value)
            break;
        add(change, k, passed);
        k = next;
    }
    add(change, k, value);
}

static void draw_permuted(ttci_changer *changer, ttci_change_kind kind, const int32_t *point,
                          ttci_change *change)
{
    ttci_random *random = changer->context->random;
    size_t a = changer->permuted[ttci_below(random, changer->permuted_count)];
    ttci_range range = ttci_space_permutation(changer->context->space, a);
    size_t b = range.first + (size_t)ttci_any_other_value(random, (int64_t)range.count,
                                                          (int32_t)(a - range.first));
    if (kind == TTCI_SWAP) {
        add(change, a, point[b]);
        add(change, b, point[a]);
        return;
    }
    /* An insertion rotates the stretch, to the left or to the right, by the length of the block. */
    size_t first = ttci_min(a, b), length = ttci_max(a, b) - first + 1, block = 1;
    if (ttci_bits(random) % 2)
        block += ttci_below(random, ttci_min(LONGEST_BLOCK, length - 1));
    size_t rotation = a < b ? block : length - block;
    for (size_t i = 0; i < length; i++) {
        size_t source = kind == TTCI_REVERSE ? length - 1 - i : (i + rotation) % length;
        if (source != i)
            add(change, first + i, point[first + source]);
    }
}

bool ttci_draw_change(ttci_changer *changer, ttci_change_kind kind, const int32_t *point,
                      ttci_change *change)
{
    ttci_context *context = changer->context;
    change->count = 0;
    if (kind >= TTCI_SWAP)
        draw_permuted(changer, kind, point, change);
    else if (kind == TTCI_RELOCATE)
        draw_relocation(changer, point, change);
    else
        draw_plain(changer, kind, point, change);
    if (change->count == 0 || ttci_space_is_box(context->space))
        return change->count > 0;
    memcpy(changer->scratch, point, context->dims * sizeof *point);
    ttci_apply_change(change, changer->scratch);
    if (!ttci_space_repair(context->space, point, changer->scratch, context->random))
        return false;
    ttci_find_change(context->dims, point, changer->scratch, change);
    return change->count > 0;
}

void ttci_mutate(ttci_changer *changer, int32_t *point, ttci_change *change)
{
    size_t movable = changer->plain_count + changer->permuted_count;
    for (int i = 0; i < TRIES && movable > 0; i++) {
        ttci_change_kind kind = TTCI_SWAP;
        if (ttci_below(changer->context->random, movable) < changer->plain_count)
            kind = i % 2 && changer->possible[TTCI_EXCHANGE] ? TTCI_EXCHANGE : TTCI_SINGLE;
        if (ttci_draw_change(changer, kind, point, change)) {
            ttci_apply_change(change, point);
            return;
        }
    }
}

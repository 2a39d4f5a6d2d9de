/* The neighbourhoods of the plain searches, and the ascent that they share. */
#include "space_plain.h"

#include "measure.h"

#include <math.h>

/* Exchanges the values of two variables: of a permutation, or a 1 and a 0 of a subset. */
static bool swap(const instance *p, int i, int j, int32_t *x)
{
    if (i >= j || j >= p->dims || x[i] == x[j])
        return false;
    int32_t held = x[i];
    x[i] = x[j];
    x[j] = held;
    return true;
}

static bool add_item(const instance *p, int i, int j, int32_t *x)
{
    if (i != j || i >= p->dims || x[i])
        return false;
    x[i] = 1;
    return true;
}

static bool add_drop_or_exchange(const instance *p, int i, int j, int32_t *x)
{
    if (i != j || i >= p->dims)
        return swap(p, i, j, x);
    x[i] = !x[i];
    return true;
}

static bool reverse(const instance *p, int i, int j, int32_t *x)
{
    /* The first city stays, since reversing a stretch or its complement gives the same tour. */
    if (i == 0 || i >= j || j >= p->permuted)
        return false;
    for (; i < j; i++, j--)
        swap(p, i, j, x);
    return true;
}

/* Moves the `length` items from place i so that they begin at place j. */
static bool move_stretch(const instance *p, int length, int i, int j, int32_t *x)
{
    if (i == j || i + length > p->permuted || j + length > p->permuted)
        return false;
    int32_t stretch[MAX_DIMS];
    memcpy(stretch, x + i, (size_t)length * sizeof *x);
    if (i < j)
        memmove(x + i, x + i + length, (size_t)(j - i) * sizeof *x);
    else
        memmove(x + j + length, x + j, (size_t)(i - j) * sizeof *x);
    memcpy(x + j, stretch, (size_t)length * sizeof *x);
    return true;
}

static bool insert(const instance *p, int i, int j, int32_t *x)
{
    return move_stretch(p, 1, i, j, x);
}

/* Moves one, two or three items; i gives both the length and the place. */
static bool insert_stretch(const instance *p, int i, int j, int32_t *x)
{
    int length = 1 + i / p->permuted;
    return length <= 3 && move_stretch(p, length, i % p->permuted, j, x);
}

/* Gives variable i the value j. A parent, such as the choice of a model, is left to restarts. */
static bool change(const instance *p, int i, int j, int32_t *x)
{
    if (i < p->permuted || i >= p->dims || j >= p->sizes[i] || j == x[i])
        return false;
    for (int k = i + 1; k < p->dims; k++)
        if (p->conditional[k] && p->parent[k] == i)
            return false;
    x[i] = j;
    return true;
}

static bool step(const instance *p, int i, int j, int32_t *x)
{
    if (j > 1 || i >= p->dims || (j == 0 && x[i] == 0))
        return false;
    return change(p, i, j ? x[i] + 1 : x[i] - 1, x);
}

/* Moves cut i to the place j, also past other cuts. */
static bool relocate(const instance *p, int i, int j, int32_t *x)
{
    if (!change(p, i, j, x))
        return false;
    for (; i > 0 && x[i] < x[i - 1]; i--)
        swap(p, i - 1, i, x);
    for (; i + 1 < p->dims && x[i] > x[i + 1]; i++)
        swap(p, i, i + 1, x);
    return true;
}

static bool insert_or_change(const instance *p, int i, int j, int32_t *x)
{
    return i < p->permuted ? insert(p, i, j, x) : change(p, i, j, x);
}

const plain_search random_search = {"random search", {NULL}};
const plain_search exchanges = {"add, drop, exchange", {add_drop_or_exchange}};
const plain_search additions_first = {"add, then exchange", {add_item, swap}};
const plain_search cut_shifts = {"shift a cut", {change}};
const plain_search cut_relocations = {"move a cut anywhere", {relocate}};
const plain_search two_opt = {"2-opt", {reverse}};
const plain_search or_opt = {"Or-opt", {insert_stretch}};
const plain_search swaps = {"swaps", {swap}};
const plain_search insertions = {"insertions", {insert}};
const plain_search setting_steps = {"steps in a model", {step}};
const plain_search setting_changes = {"changes in a model", {change}};
const plain_search insertions_and_changes = {"insertions, changes", {insert_or_change}};

enum {
    MAX_MOVES = MAX_DIMS * MAX_DIMS,
    REQUESTS_PER_EVALUATION = 50, /* A search that mostly repeats itself ends at this ratio. */
    PROBES = 64,
    KICK_MOVES = 4,
    KICKS_PER_START = 30
};

/* The pairs of one neighbourhood, each as i * MAX_DIMS + j, which an ascent tries in a cycle. */
typedef struct {
    neighbourhood apply;
    int pairs[MAX_MOVES];
    size_t count, next;
} move_list;

typedef struct {
    const instance *problem;
    ttci_random random;
    move_list lists[MAX_NEIGHBOURHOODS];
    int list_count;
    uint64_t *seen; /* Hashes of the points paid for, in open addressing; NULL to pay for all. */
    size_t seen_size;
    long evaluations_left, requests_left;
    double best;
} ascent;

/* Lists the pairs that name a move at any of many random points, which spares trying the rest. */
static void list_moves(ascent *run, move_list *list)
{
    bool listed[MAX_MOVES] = {false};
    int32_t x[MAX_DIMS] = {0}, moved[MAX_DIMS];
    for (int probe = 0; probe < PROBES; probe++) {
        instance_draw(run->problem, &run->random, x);
        memcpy(moved, x, sizeof x);
        for (int pair = 0; pair < MAX_MOVES; pair++)
            if (!listed[pair] &&
                list->apply(run->problem, pair / MAX_DIMS, pair % MAX_DIMS, moved)) {
                listed[pair] = true;
                list->pairs[list->count++] = pair;
                memcpy(moved, x, sizeof x);
            }
    }
}

static ascent *begin(const plain_search *search, const instance *p, uint64_t seed, long budget)
{
    ascent *run = allocate(1, sizeof *run);
    run->problem = p;
    run->random = ttci_seeded(ttci_mix(seed));
    run->evaluations_left = budget;
    run->requests_left = REQUESTS_PER_EVALUATION * budget;
    run->best = -INFINITY;
    for (int i = 0; i < MAX_NEIGHBOURHOODS && search->neighbourhoods[i]; i++) {
        run->lists[i].apply = search->neighbourhoods[i];
        list_moves(run, &run->lists[i]);
        run->list_count++;
    }
    return run;
}

static bool spent(const ascent *run)
{
    return run->evaluations_left <= 0 || run->requests_left <= 0;
}

/* Whether x is new, and must be paid for. */
static bool remember(ascent *run, const int32_t *x)
{
    if (!run->seen)
        return true;
    uint64_t hash = 1;
    for (int k = 0; k < run->problem->dims; k++)
        hash = ttci_mix(hash + (uint64_t)x[k]);
    size_t slot = hash % run->seen_size;
    while (run->seen[slot] && run->seen[slot] != hash)
        slot = (slot + 1) % run->seen_size;
    bool is_new = !run->seen[slot];
    run->seen[slot] = hash;
    return is_new;
}

static double evaluate(ascent *run, const int32_t *x)
{
    run->requests_left--;
    run->evaluations_left -= remember(run, x);
    double value = run->problem->value(run->problem, x);
    run->best = fmax(run->best, value);
    return value;
}

/* Writes the neighbour of x that a pair names, and says whether there is a feasible one. */
static bool neighbour(const ascent *run, const move_list *list, int pair, const int32_t *x,
                      int32_t *moved)
{
    memcpy(moved, x, MAX_DIMS * sizeof *x);
    return list->apply(run->problem, pair / MAX_DIMS, pair % MAX_DIMS, moved) &&
           instance_allows(run->problem, moved);
}

/* Takes the first improvement in one turn of the cycle. */
static bool improve(ascent *run, move_list *list, int32_t *x, double *value)
{
    int32_t moved[MAX_DIMS];
    for (size_t tried = 0; tried < list->count && !spent(run); tried++) {
        list->next = (list->next + 1) % list->count;
        if (!neighbour(run, list, list->pairs[list->next], x, moved))
            continue;
        double moved_value = evaluate(run, moved);
        if (moved_value > *value) {
            *value = moved_value;
            memcpy(x, moved, sizeof moved);
            return true;
        }
    }
    return false;
}

/* Takes x to a local maximum, with the moves in a fresh random order, and returns its value. */
static double ascend(ascent *run, int32_t *x)
{
    for (int level = 0; level < run->list_count; level++) {
        int *pairs = run->lists[level].pairs;
        for (size_t i = 1; i < run->lists[level].count; i++) {
            size_t j = ttci_below(&run->random, i + 1);
            int held = pairs[i];
            pairs[i] = pairs[j];
            pairs[j] = held;
        }
    }
    double value = evaluate(run, x);
    for (int level = 0; level < run->list_count;)
        level = improve(run, &run->lists[level], x, &value) ? 0 : level + 1;
    return value;
}

static double finish(ascent *run)
{
    double best = run->best;
    free(run->seen);
    free(run);
    return best;
}

double plain_run(const plain_search *search, const instance *p, uint64_t seed, long budget)
{
    ascent *run = begin(search, p, seed, budget);
    run->seen_size = 2 * (size_t)budget + 1;
    run->seen = allocate(run->seen_size, sizeof *run->seen);
    int32_t x[MAX_DIMS] = {0};
    while (!spent(run)) {
        instance_draw(p, &run->random, x);
        ascend(run, x);
    }
    return finish(run);
}

/* Makes a few random moves of the first neighbourhood, whether they gain or lose. */
static void kick(ascent *run, int32_t *x)
{
    const move_list *list = &run->lists[0];
    int32_t moved[MAX_DIMS];
    for (int made = 0; made < KICK_MOVES;)
        if (neighbour(run, list, list->pairs[ttci_below(&run->random, list->count)], x, moved)) {
            memcpy(x, moved, sizeof moved);
            made++;
        }
}

double plain_long_run(const plain_search *search, const instance *p, uint64_t seed, long length)
{
    ascent *run = begin(search, p, ~seed, length);
    int32_t x[MAX_DIMS] = {0}, kicked[MAX_DIMS];
    while (!spent(run)) {
        instance_draw(p, &run->random, x);
        double value = ascend(run, x);
        for (int failures = 0; failures < KICKS_PER_START && !spent(run); failures++) {
            memcpy(kicked, x, sizeof x);
            kick(run, kicked);
            double kicked_value = ascend(run, kicked);
            if (kicked_value > value)
                failures = 0;
            if (kicked_value >= value) {
                value = kicked_value;
                memcpy(x, kicked, sizeof x);
            }
        }
    }
    return finish(run);
}

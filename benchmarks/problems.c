/* Makes instances of the families, and shuffles their variables. */
#include "problems.h"

#include "large_families.h"
#include "small_families.h"

#include <stdlib.h>
#include <string.h>

/* A family's place in these lists seeds its instances, so a new one goes at the very end. */
static const struct {
    const char *name;
    const family *families;
} suites[] = {
    {"main", main_families},   {"other", other_families},  {"wide", wide_families},
    {"small", small_families}, {"chains", chain_families},
};
enum { SUITE_COUNT = sizeof suites / sizeof *suites };

static double next_uniform(uint64_t *state)
{
    uint64_t z = (*state += 0x9e3779b97f4a7c15u);
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9u;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebu;
    return (double)((z ^ (z >> 31)) >> 11) * 0x1p-53;
}

const char *problem_name(const char *suite, int i)
{
    for (int s = 0; s < SUITE_COUNT; s++)
        for (int j = 0; suites[s].families[j].name; j++)
            if (j == i && strcmp(suite, suites[s].name) == 0)
                return suites[s].families[j].name;
    return NULL;
}

static problem *new_instance(const family *f, uint64_t state)
{
    problem *p = calloc(1, sizeof *p);
    if (!p)
        return NULL;
    p->d = f->variables;
    p->n = f->levels;
    p->family = f;
    for (int i = 0; i < RANDOM_COUNT; i++)
        p->u[i] = next_uniform(&state);
    for (int k = 0; k < p->d; k++)
        p->order[k] = k;
    return p;
}

problem *problem_new(const char *name, uint64_t seed)
{
    uint64_t place = 0;
    for (int s = 0; s < SUITE_COUNT; s++)
        for (const family *f = suites[s].families; f->name; f++, place++)
            if (strcmp(name, f->name) == 0)
                return new_instance(f, seed * 1000003u + place);
    return NULL;
}

void problem_free(problem *p) { free(p); }

/* It draws on the last of the instance's random numbers, which no family reads. */
void problem_shuffle(problem *p)
{
    for (int k = 1; k < p->d; k++) {
        int j = (int)(p->u[RANDOM_COUNT - k] * (k + 1)), held = p->order[k];
        p->order[k] = p->order[j];
        p->order[j] = held;
    }
    p->shuffled = true;
}

int problem_original_place(const problem *p, int k) { return p->order[k]; }
int problem_variables(const problem *p) { return p->d; }

static int signed_size(const problem *p, int k)
{
    return p->family->sizes ? p->family->sizes[p->order[k]] : p->n;
}

int problem_size(const problem *p, int k) { return abs(signed_size(p, k)); }
bool problem_unordered(const problem *p, int k) { return signed_size(p, k) < 0; }

double problem_value(const problem *p, const int32_t *x)
{
    if (!p->shuffled)
        return p->family->value(p, x);
    int32_t in_order[MOST_VARIABLES];
    for (int k = 0; k < p->d; k++)
        in_order[p->order[k]] = x[k];
    return p->family->value(p, in_order);
}

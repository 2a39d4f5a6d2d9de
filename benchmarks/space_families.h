/* The families of problems over subsets, cut points, permutations and conditional settings. */
#ifndef BENCHMARKS_SPACE_FAMILIES_H
#define BENCHMARKS_SPACE_FAMILIES_H

#include "space_plain.h"

enum { MAX_PLAIN_SEARCHES = 3 };

typedef struct {
    const char *name;

    /* Fills a zeroed instance. */
    void (*make)(instance *p, ttci_random *random);

    /* The plain searches that suit it. The first also serves to find the best known value. */
    const plain_search *plain[MAX_PLAIN_SEARCHES];
} space_family;

/* NULL for an unknown name. */
const space_family *space_family_named(const char *name);

#endif

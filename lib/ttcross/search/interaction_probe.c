/* The probe's triples, and its verdict on them. */
#include "search/interaction_probe.h"

#include <math.h>

enum {
    TRIPLES = 6,
    FLAT_SINGLES = 14,  /* of the 18 single changes in those triples */
    DENSE_PAIRS = 5,    /* of their 18 pairs */
    TANGLED_TRIPLES = 2 /* one may be chance */
};

static void draw_triple(ttci_probe *probe, const ttci_polynomial *model, ttci_random *random)
{
    ttci_monomial triple = {0};
    while (triple.order < 3) {
        size_t variable = ttci_below(random, model->dims);
        size_t choices = ttci_alternative_count(model, variable);
        if (choices)
            ttci_monomial_insert(model, &triple,
                                 ttci_alternative(model, variable, ttci_below(random, choices)));
    }
    for (size_t i = 0; i < 3; i++)
        probe->literals[i] = triple.literals[i];
}

unsigned ttci_probe_next(ttci_probe *probe, const ttci_polynomial *model, ttci_random *random,
                         int32_t *point)
{
    if (probe->asked == TTCI_PROBE_CORNERS - 1)
        return 0;
    if (probe->asked == 0)
        draw_triple(probe, model, random);
    unsigned corner = ++probe->asked;
    uint32_t literals[3];
    size_t count = 0;
    for (unsigned i = 0; i < 3; i++)
        if (corner >> i & 1)
            literals[count++] = probe->literals[i];
    ttci_polynomial_point(model, literals, count, point);
    return corner;
}

ttci_probe_verdict ttci_probe_learn(ttci_probe *probe, const ttci_polynomial *model,
                                    unsigned corner, double measured)
{
    double *values = probe->values;
    values[corner] = measured;
    if (++probe->answered < TTCI_PROBE_CORNERS - 1)
        return TTCI_PROBE_OPEN;
    probe->asked = probe->answered = 0;

    /* The Moebius transform turns each corner's value into the coefficient of its term. */
    for (unsigned bit = 1; bit < TTCI_PROBE_CORNERS; bit *= 2)
        for (unsigned c = 0; c < TTCI_PROBE_CORNERS; c++)
            if (c & bit)
                values[c] -= values[c ^ bit];
    double error = TTCI_PROBE_CORNERS * model->rounding;
    unsigned all = TTCI_PROBE_CORNERS - 1;
    for (unsigned bit = 1; bit < TTCI_PROBE_CORNERS; bit *= 2) {
        probe->neutral_singles += fabs(values[bit]) <= error;
        probe->interacting_pairs += fabs(values[all ^ bit]) > error;
    }
    probe->interacting_triples += fabs(values[all]) > error;

    if (probe->interacting_triples >= TANGLED_TRIPLES)
        return TTCI_PROBE_TANGLED;
    if (probe->neutral_singles >= FLAT_SINGLES)
        return TTCI_PROBE_FLAT;
    if (++probe->triples < TRIPLES)
        return TTCI_PROBE_OPEN;
    return probe->interacting_pairs >= DENSE_PAIRS ? TTCI_PROBE_DENSE : TTCI_PROBE_SPARSE;
}

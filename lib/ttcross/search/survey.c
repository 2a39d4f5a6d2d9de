/* A few dozen evaluations that show how the variables interact: whether the effect of changing one
 * stays the same when all the others change, or when only the distant ones do. */
#include "search/moves.h"

#include <math.h>
#include <string.h>

enum { TESTS = 12, NEAR = 3, FEW = 3 };

typedef struct {
    size_t changed, faded;
} findings;

/* What became of the effects when the variables more than `near` away were changed. */
static findings test_effects(ttci_search *s, size_t near, size_t tests)
{
    ttci_evaluator *ev = s->ev;
    ttci_change here[TESTS], there[TESTS];
    double bases[TESTS];
    findings found = {0, 0};
    ttci_random elsewhere = {ttci_bits(&ev->random)};
    for (size_t i = 0; i < tests; i++) {
        size_t k = ttci_below(&ev->random, ev->dims);
        int32_t value = ttci_other_value(ev, k, s->top.point[k]);
        ttci_random same = elsewhere;
        ttci_random_index(&same, ev->dims, ev->sizes, s->scratch);
        for (size_t j = k - ttci_min(k, near); j < ttci_min(k + near + 1, ev->dims); j++)
            s->scratch[j] = s->top.point[j];
        here[i] = there[i] = (ttci_change){{k, k}, {value, value}, 0};
        bases[i] = -INFINITY;
        ttci_request_change(ev, s->top.point, &here[i]);
        ttci_request_change(ev, s->scratch, &there[i]);
        ttci_request(ev, s->scratch, &bases[i]);
    }
    ttci_flush(ev);
    for (size_t i = 0; i < tests; i++) {
        double effect = here[i].score - s->top.score, other = there[i].score - bases[i];
        found.changed += !(fabs(other - effect) <= 0.1 * fabs(effect)) || isinf(effect);
        found.faded += isfinite(effect) && fabs(other) < 0.3 * fabs(effect);
    }
    return found;
}

ttci_structure ttci_survey(ttci_search *s)
{
    ttci_move_to_best(s->ev, &s->top);
    findings far = test_effects(s, NEAR, 2 * FEW);
    if (far.changed >= FEW)
        return far.faded > FEW ? TTCI_PEAKED : TTCI_ENTANGLED;
    bool separate = test_effects(s, 0, FEW).changed == 0 && test_effects(s, 0, TESTS).changed == 0;
    return separate ? TTCI_SEPARATE : TTCI_CHAINED;
}

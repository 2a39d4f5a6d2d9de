/* Changing a point, and remembering what changes gave. */
#include "search/moves.h"

#include <math.h>
#include <string.h>

void ttci_request_change(ttci_evaluator *ev, int32_t *point, ttci_change *change)
{
    int32_t own[2] = {point[change->variables[0]], point[change->variables[1]]};
    for (int i = 0; i < 2; i++)
        point[change->variables[i]] = change->values[i];
    change->score = -INFINITY;
    ttci_request(ev, point, &change->score);
    for (int i = 0; i < 2; i++)
        point[change->variables[i]] = own[i];
}

void ttci_remember(ttci_position *p, const ttci_change *change)
{
    ttci_hint *hint = &p->hints[change->variables[0]];
    double gain = change->score - p->score;
    if (change->variables[0] == change->variables[1] &&
        (gain > hint->gain || hint->gain == INFINITY || change->values[0] == hint->alternative)) {
        hint->gain = gain;
        hint->alternative = change->values[0];
    }
}

void ttci_apply(ttci_position *p, const ttci_change *change)
{
    for (int i = 0; i < 2; i++) {
        size_t k = change->variables[i];
        if (p->point[k] == change->values[i])
            continue;
        p->hints[k].alternative = p->point[k];
        p->hints[k].gain = p->score - change->score;
        p->point[k] = change->values[i];
    }
    p->score = change->score;
}

void ttci_move_to_best(const ttci_evaluator *ev, ttci_position *p)
{
    const ttc_result *r = ev->result;
    if (p->score == r->score)
        return;
    for (size_t k = 0; k < ev->dims; k++)
        ttci_apply(&(ttci_position){p->point, r->score, p->hints},
                   &(ttci_change){{k, k}, {r->index[k], r->index[k]}, r->score});
    p->score = r->score;
}

/* Objectives and searches in C, for the scripts to load. */
#include "searches.h"

#include "peers.h"
#include "run.h"
#include "search/schedule.h"

#include <string.h>

int record_values(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    recording *r = user;
    for (size_t i = 0; i < count; i++)
        r->values[r->count++] = values[i] = problem_value(r->instance, indices + i * dims);
    r->rounds++;
    return 0;
}

int replay_values(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    (void)indices;
    (void)dims;
    recording *r = user;
    memcpy(values, r->values + r->count, count * sizeof *values);
    r->count += count;
    return 0;
}

static ttc_status maximize_by(void (*peer)(ttci_evaluator *), const ttc_problem *p,
                              const ttc_options *o, ttc_result **out)
{
    ttci_evaluator ev;
    if (ttci_evaluator_init(&ev, p, o, TTCI_MAXIMIZE))
        peer(&ev);
    ttci_evaluator_free(&ev);
    *out = ev.result;
    return ev.status;
}

ttc_status maximize_by_annealing(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    return maximize_by(anneal, p, o, out);
}

ttc_status maximize_by_local_search(const ttc_problem *p, const ttc_options *o, ttc_result **out)
{
    return maximize_by(iterate_local_search, p, o, out);
}

const char *move_name(size_t i) { return ttci_move_name(i); }

ttc_status maximize_without(const ttc_problem *p, const ttc_options *o, const char *left_out,
                            ttc_result **out)
{
    return ttci_maximize_without(p, o, left_out, out);
}

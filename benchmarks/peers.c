/* Simulated annealing and iterated local search, not tuned to any problem. */
#include "peers.h"

#include "measure.h"

#include <math.h>

static double value_at(ttci_evaluator *ev, const int32_t *point)
{
    double score = -INFINITY;
    ttci_request(ev, point, &score);
    ttci_flush(ev);
    return score;
}

/* The temperature falls with the budget spent, from half the mean loss of a move to a hundredth. */
void anneal(ttci_evaluator *ev)
{
    int32_t *x = allocate(ev->dims, sizeof *x);
    double score = -INFINITY, loss = 0;
    for (uint64_t idle = 0; ttci_running(ev);) {
        uint64_t spent = ev->result->evaluations;
        if (score == -INFINITY) {
            ttci_random_point(ev, x);
            score = value_at(ev, x);
            continue;
        }
        size_t k = ttci_below(&ev->random, ev->dims);
        int32_t own = x[k];
        x[k] = ttci_other_value(ev, k, own);
        double next = value_at(ev, x), cooled = (double)spent / (double)ev->budget;
        idle = ev->result->evaluations > spent ? 0 : idle + 1;
        if (next < score && isfinite(next))
            loss += (score - next - loss) / (loss > 0 ? 50 : 1);
        double temperature = loss / 2 * pow(0.02, cooled) * (1 + (double)idle / (double)ev->dims);
        if (next >= score + temperature * log1p(-ttci_uniform(&ev->random)))
            score = next;
        else
            x[k] = own;
    }
    free(x);
}

static void ascend(ttci_evaluator *ev, int32_t *x)
{
    double score = value_at(ev, x);
    for (size_t k = 0, idle = 0; idle < ev->dims && ttci_running(ev); k = (k + 1) % ev->dims) {
        int32_t best = x[k];
        idle++;
        for (x[k] = 0; x[k] < ev->sizes[k]; x[k]++) {
            double next = value_at(ev, x);
            if (next > score) {
                score = next;
                best = x[k];
                idle = 1;
            }
        }
        x[k] = best;
    }
}

void iterate_local_search(ttci_evaluator *ev)
{
    int32_t *x = allocate(ev->dims, sizeof *x);
    ttci_random_point(ev, x);
    while (ttci_running(ev)) {
        ascend(ev, x);
        memcpy(x, ev->result->index, ev->dims * sizeof *x);
        for (size_t kicks = 2 + ttci_below(&ev->random, ev->dims / 2); kicks > 0; kicks--) {
            size_t k = ttci_below(&ev->random, ev->dims);
            x[k] = (int32_t)ttci_below(&ev->random, (size_t)ev->sizes[k]);
        }
    }
    free(x);
}

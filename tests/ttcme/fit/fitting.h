/* What the tests of fits share: a study, and short ways to read its result. */
#ifndef TESTS_FITTING_H
#define TESTS_FITTING_H

#include "check.h"

#include <ttcross/ttcme.h>

typedef struct {
    ttcme_model *model;
    ttcme_data *data;
    ttcme_result *result;
} study;

/* One group with no series yet, under a model whose rates are unknown. */
static inline study study_of(ttcme_compartments compartments, size_t nodes)
{
    study s = {0};
    assert_ok(ttcme_model_create(compartments, &s.model));
    assert_ok(ttcme_data_create(nodes, &s.data));
    return s;
}

static inline void study_free(study *s)
{
    ttcme_result_destroy(s->result);
    ttcme_data_destroy(s->data);
    ttcme_model_destroy(s->model);
}

/* Fits with all the nodes of each group linked, and replaces the study's result. */
static inline void fit(study *s)
{
    ttcme_network *network;
    assert_ok(ttcme_network_create_shape(s->data, TTCME_SHAPE_COMPLETE, &network));
    ttcme_result_destroy(s->result);
    assert_ok(ttcme_fit(s->data, s->model, network, NULL, &s->result));
    ttcme_network_destroy(network);
}

static inline double value_of(const study *s, const char *name)
{
    return ttcme_result_quantity(s->result, name, TTCME_STATISTIC_VALUE);
}

static inline double error_of(const study *s, const char *name)
{
    return ttcme_result_quantity(s->result, name, TTCME_STATISTIC_ERROR);
}

static inline double low_of(const study *s, const char *name)
{
    return ttcme_result_quantity(s->result, name, TTCME_STATISTIC_LOW);
}

static inline double high_of(const study *s, const char *name)
{
    return ttcme_result_quantity(s->result, name, TTCME_STATISTIC_HIGH);
}

/* The first note that holds these words, or "". */
static inline const char *note_with(const study *s, const char *words)
{
    for (size_t i = 0; i < ttcme_result_note_count(s->result); i++)
        if (strstr(ttcme_result_note(s->result, i), words))
            return ttcme_result_note(s->result, i);
    return "";
}

#endif

/* The inside of a model, and what it rules out. */
#ifndef TTMI_MODEL_H
#define TTMI_MODEL_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

enum { TTMI_RATES = 3 };

struct ttcme_model {
    union {
        struct {
            double beta, gamma, epsilon;
        };
        double rates[TTMI_RATES]; /* by ttcme_rate */
    };
    double sensitivity, specificity;
};

static inline bool ttmi_is_perfect(const ttcme_model *model)
{
    return model->sensitivity == 1 && model->specificity == 1;
}

extern const char *const ttmi_rate_names[TTMI_RATES];

/* An error unless there is a model, and all its rates are known. */
ttc_status ttmi_check_known(const ttcme_model *model);

/* A node that no course of the epidemic takes from its state in `from` to its state in `to`, or -1
 * if the transition is possible. `scratch` has room for two entries for each node. */
int32_t ttmi_blocked_node(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *from, const int8_t *to, int32_t *scratch);

#endif

/* Setting up a format. */
#include "read/format.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "model/handle.h"
#include "read/cells.h"

#include <stdlib.h>
#include <string.h>

const ttcme_format *ttmi_format_or_default(const ttcme_format *format)
{
    static const ttcme_format default_format;
    return format ? format : &default_format;
}

ttc_status ttcme_format_create(ttcme_format **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = calloc(1, sizeof **out);
    return *out ? TTC_OK : ttci_no_memory();
}

void ttcme_format_destroy(ttcme_format *format)
{
    if (!format)
        return;
    for (int role = 0; role < TTMI_ROLES; role++)
        free(format->columns[role]);
    for (int place = 0; place < TTMI_CODED_STATES; place++)
        free(format->codes[place]);
    ttci_pool_free(&format->model.pool);
    free(format->ignored);
    free(format->weights);
    for (size_t i = 0; i < format->text_count; i++)
        ttci_pool_free(&format->texts[i].pool);
    free(format->texts);
    free(format);
}

ttc_status ttcme_format_set_column(ttcme_format *format, ttcme_column column, const char *name)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if ((unsigned)column >= TTMI_ROLES)
        return ttci_invalid("argument 'column' is %d, which is no ttcme_column", column);
    if (!ttci_replace_text(&format->columns[column], name))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_layout(ttcme_format *format, ttcme_layout layout)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if ((unsigned)layout > TTCME_LAYOUT_CHANGES)
        return ttci_invalid("argument 'layout' is %d, which is no ttcme_layout", layout);
    format->layout = layout;
    return TTC_OK;
}

ttc_status ttcme_format_set_ignored(ttcme_format *format, const char *columns)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if (!ttci_replace_text(&format->ignored, columns))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_codes(ttcme_format *format, ttcme_state state, const char *codes)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if (state == TTCME_NEGATIVE || state == TTCME_POSITIVE)
        return ttci_invalid("argument 'state' is the result of a test, whose codes are those of "
                            "TTCME_SUSCEPTIBLE and TTCME_INFECTED");
    if (state < TTCME_AWAY || state > TTCME_RECOVERED)
        return ttci_invalid("argument 'state' is %d, which is no ttcme_state", state);
    char code[TTMI_WORD_SIZE];
    for (const char *rest = codes; ttmi_next_word(&rest, code);)
        for (int other = TTCME_AWAY; other <= TTCME_RECOVERED; other++)
            if (other != state && ttmi_is_listed(code, ttmi_given_codes(format, other)))
                return ttci_invalid("the code \"%s\" is given for two states", code);
    if (!ttci_replace_text(&format->codes[state - TTCME_AWAY], codes))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_date_order(ttcme_format *format, ttcme_date_order order)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if ((unsigned)order > TTCME_DATE_YMD)
        return ttci_invalid("argument 'order' is %d, which is no ttcme_date_order", order);
    format->date_order = order;
    return TTC_OK;
}

/* A covariate that acts on several hazards is listed once. */
static void list_covariate(ttmi_format_model *model, const char *name)
{
    for (size_t i = 0; i < model->covariate_count; i++)
        if (strcmp(model->covariates[i], name) == 0)
            return;
    const char *copy = ttci_take_text(&model->pool, name);
    if (copy)
        model->covariates[model->covariate_count++] = copy;
}

ttc_status ttcme_format_set_model(ttcme_format *format, const ttcme_model *model)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    ttmi_format_model copy = {0};
    if (model) {
        copy.compartments = model->core.compartments;
        copy.first = model->core.first;
        copy.tests_err = !ttmi_is_perfect(&model->core);
        for (size_t i = 0; i < model->term_count; i++)
            list_covariate(&copy, model->terms[i].covariate);
    }
    if (copy.pool.failed) {
        ttci_pool_free(&copy.pool);
        return ttci_no_memory();
    }
    ttci_pool_free(&format->model.pool);
    format->model = copy;
    return TTC_OK;
}

ttc_status ttcme_format_set_weights(ttcme_format *format, const char *column)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if (!ttci_replace_text(&format->weights, column))
        return ttci_no_memory();
    return TTC_OK;
}

ttc_status ttcme_format_set_directed(ttcme_format *format, int directed)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    format->directed = directed != 0;
    return TTC_OK;
}

ttmi_given_text *ttmi_find_text(const ttcme_format *format, const char *name)
{
    for (size_t i = 0; format && i < format->text_count; i++)
        if (strcmp(format->texts[i].name, name) == 0)
            return &format->texts[i];
    return NULL;
}

ttc_status ttcme_format_add_text(ttcme_format *format, const char *name, const char *text,
                                 size_t size)
{
    TTCI_GUARD_FLOATING();
    if (!format)
        return ttci_null("format");
    if (!name)
        return ttci_null("name");
    if (!text)
        return ttci_null("text");
    ttmi_given_text copy = {.size = size};
    copy.name = ttci_take_text(&copy.pool, name);
    copy.bytes = ttci_take_copy(&copy.pool, text, size, 1);
    if (copy.pool.failed || !ttci_reserve(&format->texts, &format->text_capacity,
                                          format->text_count + 1, sizeof copy)) {
        ttci_pool_free(&copy.pool);
        return ttci_no_memory();
    }
    ttmi_given_text *place = ttmi_find_text(format, name);
    if (place)
        ttci_pool_free(&place->pool);
    else
        place = &format->texts[format->text_count++];
    *place = copy;
    return TTC_OK;
}

/* Making the library's model, and the format of its files, from a request. */
#include "front/model.h"

#include "common/failure.h"
#include "common/names.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const rate_names[RATE_COUNT] = {"beta", "gamma", "epsilon", "sigma", "omega"};

const char *model_name(const request *req)
{
    static const char *const names[] = {
        [TTCME_SIS] = "sis",   [TTCME_SI] = "si",     [TTCME_SIR] = "sir",
        [TTCME_SIRS] = "sirs", [TTCME_SEIR] = "seir", [TTCME_SEIRS] = "seirs",
    };
    return names[req->compartments];
}

/* `columns` are separated by commas. */
static ttc_status add_covariates(ttcme_model *model, ttcme_hazard hazard, const char *columns)
{
    for (const char *rest = columns;; rest++) {
        size_t length = strcspn(rest, ",");
        char *name = copy_name(rest, length);
        if (!name)
            return failure(TTC_ERROR_MEMORY, "out of memory");
        ttc_status status =
            *name ? ttcme_model_add_covariate(model, hazard, name)
                  : failure(TTC_ERROR_ARGUMENT, "the columns '%s' have an empty name", columns);
        free(name);
        rest += length;
        if (status || *rest == '\0')
            return status;
    }
}

/* `effect` is NAME=VALUE. A category's value may hold an equals sign, so the last one counts. */
static ttc_status set_effect(ttcme_model *model, const char *effect)
{
    const char *equals = strrchr(effect, '=');
    char *end = NULL;
    double value = equals ? strtod(equals + 1, &end) : NAN;
    if (!isfinite(value) || equals == effect || end == equals + 1 || *end != '\0')
        return failure(TTC_ERROR_ARGUMENT,
                       "--effect needs a name and a number, as in recovery:age=0.4, not '%s'",
                       effect);
    char *name = copy_name(effect, (size_t)(equals - effect));
    if (!name)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    ttc_status status = ttcme_model_set_effect(model, name, value);
    free(name);
    return status;
}

bool is_effect_given(const request *req, const char *name)
{
    for (size_t i = 0; i < req->effects.count; i++) {
        const char *effect = req->effects.texts[i];
        size_t length = (size_t)(strrchr(effect, '=') - effect);
        effect = trim(effect, &length);
        if (length == strlen(name) && memcmp(effect, name, length) == 0)
            return true;
    }
    return false;
}

static ttc_status set_effects(ttcme_model *model, const request *req)
{
    for (int hazard = 0; hazard < HAZARD_COUNT; hazard++) {
        const text_list *lists = &req->covariates[hazard];
        for (size_t i = 0; i < lists->count; i++) {
            ttc_status status = add_covariates(model, (ttcme_hazard)hazard, lists->texts[i]);
            if (status)
                return status;
        }
    }
    for (size_t i = 0; i < req->effects.count; i++) {
        ttc_status status = set_effect(model, req->effects.texts[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status set_rates(ttcme_model *model, const request *req)
{
    for (int rate = 0; rate < RATE_COUNT; rate++) {
        if (isnan(req->rates[rate]))
            continue;
        ttc_status status = ttcme_model_set_rate(model, (ttcme_rate)rate, req->rates[rate]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status set_test(ttcme_model *model, const request *req)
{
    bool seek_sensitivity = isnan(req->sensitivity), seek_specificity = isnan(req->specificity);
    ttc_status status = ttcme_model_set_test(model, seek_sensitivity ? 1 : req->sensitivity,
                                             seek_specificity ? 1 : req->specificity);
    if (status)
        return status;
    return ttcme_model_set_test_unknown(model, seek_sensitivity, seek_specificity);
}

static ttc_status set_first(ttcme_model *model, const request *req)
{
    if (!req->first.given)
        return TTC_OK;
    return ttcme_model_set_first(model, req->first.kind, req->first.prevalence);
}

ttc_status load_model(const request *req, ttcme_model **out)
{
    ttc_status status = ttcme_model_create((ttcme_compartments)req->compartments, out);
    if (status)
        return status;
    status = set_rates(*out, req);
    if (status)
        return status;
    status = set_test(*out, req);
    if (status)
        return status;
    status = set_effects(*out, req);
    if (status)
        return status;
    return set_first(*out, req);
}

static ttc_status check_rate(const request *req, const char *command_name, ttcme_rate rate,
                             bool in_model)
{
    bool given = !isnan(req->rates[rate]);
    if (given && !in_model)
        return failure(TTC_ERROR_ARGUMENT,
                       "the model %s has no rate %s; leave out --%s, or choose another --model",
                       model_name(req), rate_names[rate], rate_names[rate]);
    if (!given && in_model && !estimates(req->command))
        return failure(TTC_ERROR_ARGUMENT, "%s needs --%s RATE for the model %s", command_name,
                       rate_names[rate], model_name(req));
    return TTC_OK;
}

ttc_status check_model_flags(const request *req, const char *command_name)
{
    ttcme_model *model = NULL;
    ttc_status status = ttcme_model_create((ttcme_compartments)req->compartments, &model);
    if (status)
        return status;
    for (int i = 0; i < RATE_COUNT; i++) {
        ttcme_rate rate = (ttcme_rate)i;
        status = check_rate(req, command_name, rate, ttcme_model_has_rate(model, rate));
        if (status)
            goto out;
    }
    status = set_effects(model, req);
    if (status)
        goto out;
    status = set_first(model, req);
out:
    ttcme_model_destroy(model);
    return status;
}

static ttc_status set_codes(ttcme_format *format, const request *req)
{
    const struct {
        ttcme_state state;
        const char *codes;
    } lists[] = {
        {TTCME_MISSING, req->missing_codes},
        {TTCME_AWAY, req->away_codes},
        {TTCME_SUSCEPTIBLE, req->susceptible_codes},
        {TTCME_INFECTED, req->infected_codes},
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        ttc_status status = ttcme_format_set_codes(format, lists[i].state, lists[i].codes);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* The library takes one list, so those of a repeated --ignore are joined. */
static ttc_status set_ignored(ttcme_format *format, const text_list *lists)
{
    if (lists->count == 0)
        return TTC_OK;
    size_t size = 0, used = 0;
    for (size_t i = 0; i < lists->count; i++)
        size += strlen(lists->texts[i]) + 1;
    char *joined = malloc(size);
    if (!joined)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    for (size_t i = 0; i < lists->count; i++)
        used += (size_t)snprintf(joined + used, size - used, "%s%s", i ? "," : "", lists->texts[i]);
    ttc_status status = ttcme_format_set_ignored(format, joined);
    free(joined);
    return status;
}

static ttc_status add_texts(ttcme_format *format, const request *req)
{
    for (size_t i = 0; i < req->text_count; i++) {
        const named_text *text = &req->texts[i];
        ttc_status status = ttcme_format_add_text(format, text->name, text->bytes, text->size);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status load_format(const request *req, const ttcme_model *model, ttcme_format **out)
{
    ttc_status status = ttcme_format_create(out);
    if (status)
        return status;
    ttcme_format *format = *out;
    status = ttcme_format_set_model(format, model);
    if (status)
        return status;
    for (int column = 0; column < COLUMN_COUNT; column++) {
        status = ttcme_format_set_column(format, (ttcme_column)column, req->columns[column]);
        if (status)
            return status;
    }
    status = add_texts(format, req);
    if (status)
        return status;
    status = set_ignored(format, &req->ignored);
    if (status)
        return status;
    status = ttcme_format_set_layout(format, (ttcme_layout)req->layout);
    if (status)
        return status;
    status = set_codes(format, req);
    if (status)
        return status;
    status = ttcme_format_set_weights(format, req->weights);
    if (status)
        return status;
    status = ttcme_format_set_directed(format, req->directed);
    if (status)
        return status;
    return ttcme_format_set_date_order(format, (ttcme_date_order)req->date_order);
}

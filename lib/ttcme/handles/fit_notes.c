/* When each note on the estimates applies, and its words. */
#include "handles/fit_notes.h"

#include "base/error.h"
#include "model/scales.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* The first state matters if it moves an estimate by more than so many standard errors. */
#define SHIFT_THAT_MATTERS 0.5

/* An effect is suspect if its interval spans more than this many of its units. */
#define WIDE_INTERVAL 20.0

/* Names separated by commas. A list that is too long is cut short. */
typedef struct {
    char text[TTCI_MESSAGE_SIZE / 2];
    size_t count;
} name_list;

static void add_name(name_list *list, const char *name)
{
    size_t length = strlen(list->text);
    snprintf(list->text + length, sizeof list->text - length, "%s%s", list->count ? ", " : "",
             name);
    list->count++;
}

/* The parameters from `first` up to `end` that have this standing. */
static name_list names_with(const ttcme_result *r, ttmi_standing standing, size_t first, size_t end)
{
    name_list list = {0};
    for (size_t i = first; i < end; i++)
        if (r->uncertainties[i].standing == standing)
            add_name(&list, r->names[i]);
    return list;
}

ttc_status ttmi_note_untouched(ttcme_result *r)
{
    static const struct {
        size_t first, end;
        const char *reason;
    } kinds[] = {
        {0, TTMI_RATES, "no two nodes are linked"},
        {TTMI_RATES, TTMI_FIRST_EFFECT, "no cell is the result of a test"},
        {TTMI_FIRST_EFFECT, TTMI_MAX_PARAMETERS,
         "the covariate is always 0, or the hazard that it acts on is"},
    };
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        name_list list = names_with(r, TTMI_UNTOUCHED, kinds[k].first, kinds[k].end);
        if (list.count == 0)
            continue;
        ttc_status status = ttmi_result_note(
            r, "The data say too little about %s for an estimate, so the fit leaves %s out: %s.",
            list.text, list.count > 1 ? "them" : "it", kinds[k].reason);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status note_confounded(ttcme_result *r)
{
    name_list list = names_with(r, TTMI_CONFOUNDED, 0, TTMI_MAX_PARAMETERS);
    if (list.count == 0)
        return TTC_OK;
    return ttmi_result_note(r,
                            "Warning: these cannot be told apart, so their values are arbitrary "
                            "and their errors have no bound: %s. Drop a covariate that never "
                            "varies, that follows from others, or that acts twice on one hazard.",
                            list.text);
}

/* For a rate or an accuracy. */
static ttc_status note_parameter(ttcme_result *r, size_t i)
{
    const ttmi_uncertainty *uncertainty = &r->uncertainties[i];
    if (uncertainty->standing == TTMI_DETERMINED && !isnormal(r->model.parameters[i]))
        return ttmi_result_note(r,
                                "With all covariates 0, %s is too small or too large to write; the "
                                "effects stand. Subtract a typical value from each covariate.",
                                r->names[i]);
    if (uncertainty->standing != TTMI_VAGUE)
        return TTC_OK;
    bool bounded = isfinite(uncertainty->error);
    if (bounded && !ttmi_is_rate(i))
        return ttmi_result_note(r, "The data cannot tell the %s from %.0f: go by its interval.",
                                r->names[i], r->model.parameters[i]);
    return ttmi_result_note(r, "The data say little about %s: %s.", r->names[i],
                            bounded ? "its error exceeds it" : "its error has no bound");
}

static ttc_status note_vague_effects(ttcme_result *r, const ttmi_fit *fit)
{
    name_list list = {0};
    for (size_t i = TTMI_FIRST_EFFECT; i < ttmi_parameter_count(&r->model); i++) {
        const ttmi_uncertainty *uncertainty = &r->uncertainties[i];
        if (uncertainty->standing != TTMI_CONFOUNDED &&
            uncertainty->high - uncertainty->low > WIDE_INTERVAL * fit->design.units[i])
            add_name(&list, r->names[i]);
    }
    if (list.count == 0)
        return TTC_OK;
    return ttmi_result_note(r,
                            "The data say little about %s: there are too few events, or other "
                            "parameters cannot be told apart from %s.",
                            list.text, list.count > 1 ? "them" : "it");
}

ttc_status ttmi_note_estimates(ttcme_result *r, const ttmi_fit *fit)
{
    ttc_status status = ttmi_note_untouched(r);
    if (status)
        return status;
    status = note_confounded(r);
    if (status)
        return status;
    for (size_t i = 0; i < TTMI_FIRST_EFFECT; i++) {
        status = note_parameter(r, i);
        if (status)
            return status;
    }
    status = note_vague_effects(r, fit);
    if (status || !fit->ascent.unfinished)
        return status;
    return ttmi_result_note(r, "Warning: the fit ran out of steps before it reached the maximum.");
}

ttc_status ttmi_note_spared_time(ttcme_result *r, const ttmi_fit_time *time)
{
    if (time->spared_seconds == 0)
        return TTC_OK;
    return ttmi_result_note(r,
                            "The snapshots are close enough for the approximate solver, and a fit "
                            "without it would take roughly %.0f minutes on one thread. To wait for "
                            "that, name the exact or the tt solver.",
                            ceil(time->spared_seconds / 60));
}

ttc_status ttmi_note_first_state(ttcme_result *r, const ttmi_first_state_check *check)
{
    if (check->shift <= SHIFT_THAT_MATTERS)
        return TTC_OK;
    char advice[80] = "--first stationary";
    if (check->first == TTCME_FIRST_PREVALENCE)
        snprintf(advice, sizeof advice, "--first at the prevalence first seen (%.0f%%)",
                 100 * check->prevalence);
    return ttmi_result_note(r,
                            "Warning: the first state is uniform by default, and that matters: %s "
                            "would move %s by about %.0f%% of its standard error. Choose a first "
                            "state with --first, or ttcme_model_set_first().",
                            advice, r->names[check->parameter], 100 * check->shift);
}

/* What a run found, in a few plain sentences. */
#include "summary/finding.h"

#include "base/platform/printf.h"
#include "front/links.h"
#include "front/model.h"
#include "summary/describe.h"
#include "summary/effects.h"
#include "summary/grade.h"
#include "summary/rounding.h"
#include "summary/study.h"
#include "summary/verdict.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { PHRASE_SIZE = 512, MOST_NAMED_EFFECTS = 4 };

typedef struct {
    FILE *file;
    const statement_style *style;
    const outcome *run;
} narrator;

static void say(const narrator *to, const char *format, ...) TTCI_PRINTF(2, 3);

/* For the program's own words. A name from a file may be of any length, so it has say_name(). */
static void say(const narrator *to, const char *format, ...)
{
    char phrase[PHRASE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase, sizeof phrase, format, arguments);
    va_end(arguments);
    to->style->put_text(to->file, phrase);
}

static void say_name(const narrator *to, const char *name)
{
    say(to, "\"");
    to->style->put_text(to->file, name);
    say(to, "\"");
}

static void begin_statement(const narrator *to) { fputs(to->style->opening, to->file); }

static void end_statement(const narrator *to) { fputs(to->style->closing, to->file); }

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

/* The pairs of nodes, by the grades in which the figures draw them. */
typedef struct {
    size_t pairs, graded[GRADE_COUNT];
} link_tally;

/* The result must have probabilities. */
static link_tally tally_links(const outcome *run)
{
    link_tally links = {0};
    for (size_t pair[2] = {0, 0}; next_pair(run->data, pair); links.pairs++) {
        double probability = ttcme_result_link_probability(run->result, pair[0], pair[1]);
        links.graded[grade_of((float)probability)]++;
    }
    return links;
}

const char *headline(const outcome *run)
{
    run_standing standing = standing_of(run);
    if (standing == IMPOSSIBLE)
        return "The data are impossible under this model";
    if (standing == STOPPED)
        return "No result: the run stopped early";
    if (standing == UNCONVERGED)
        return "A provisional result: the chains have not converged";
    if (standing == SEARCH_CUT_SHORT)
        return "The likeliest contact network found so far";

    transmission_verdict verdict = judge_transmission(run);
    if (verdict == STRONG_EVIDENCE)
        return "Strong evidence of transmission between contacts";
    if (verdict == SOME_EVIDENCE)
        return "Some evidence of transmission between contacts";
    if (verdict == NO_CLEAR_EVIDENCE)
        return "No clear evidence of transmission between contacts";
    if (verdict == NO_LINKS && run->request->command == INFER)
        return "No links were found";
    if (verdict == NO_LINKS || verdict == RULED_OUT)
        return "The course of infection, with no transmission in the model";
    if (seeks_links(run->request) && has_probabilities(run) &&
        tally_links(run).graded[ALMOST_SURE] == 0)
        return "The data establish no link";
    if (run->request->command == INFER)
        return "The likeliest contact network";
    return seeks_links(run->request) ? "The probable contacts, if there is transmission"
                                     : "The course of infection on a given network";
}

static void say_model(const narrator *to)
{
    const request *req = to->run->request;
    say(to, " The model is ");
    for (const char *letter = model_name(req); *letter; letter++)
        say(to, "%c", toupper((unsigned char)*letter));
    if (seeks_links(req)) {
        say(to, ", and who is in contact with whom was inferred.");
        return;
    }
    size_t links = ttcme_network_link_count(ttcme_result_network(to->run->result));
    if (links > 0 && strcmp(req->network, "complete") == 0)
        say(to, ", with everyone%s in contact.", is_grouped(to->run) ? " in a group" : "");
    else if (links > 0)
        say(to, ", on a given network of %s link%s.", counted(links).text, plural(links));
    else
        say(to, ", with no links.");
}

void put_study(FILE *file, const statement_style *style, const outcome *run)
{
    const narrator *to = &(narrator){file, style, run};
    study_counts counts = count_study(run->data);
    time_unit unit = time_unit_of(run->data);
    size_t nodes = ttcme_data_node_count(run->data), groups = ttcme_data_group_count(run->data);
    begin_statement(to);
    say(to, "The study followed %s individual%s", counted(nodes).text, plural(nodes));
    if (groups > 1)
        say(to, " in %s groups", counted(groups).text);
    say(to, " for up to %.5g %s.", counts.longest_series,
        counts.longest_series == 1 ? unit.one : unit.many);
    if (counts.observed > 0)
        say(to, " Of %s observation%s, %s (%.1f%%) showed infection.",
            counted(counts.observed).text, plural(counts.observed), counted(counts.infected).text,
            100 * (double)counts.infected / (double)counts.observed);
    say_model(to);
    end_statement(to);
}

static void state_standing(const narrator *to)
{
    static const char *const statements[] = {
        [FINISHED] = NULL,
        [SEARCH_CUT_SHORT] = "The search met its limit, so a likelier network may exist.",
        [UNCONVERGED] = "The chains have not converged, so all that follows is provisional.",
        [STOPPED] = "The run stopped too early to give estimates, so do not quote its numbers.",
        [IMPOSSIBLE] = "The model cannot produce these data, so nothing was estimated.",
    };
    const char *statement = statements[standing_of(to->run)];
    for (size_t i = 0; !statement && i < ttcme_result_note_count(to->run->result); i++)
        if (is_warning(ttcme_result_note(to->run->result, i)))
            statement = "This result comes with a warning, which may affect all that follows.";
    if (!statement)
        return;
    begin_statement(to);
    say(to, "%s", statement);
    end_statement(to);
}

/* `strength` is a word such as "strong". */
static void say_evidence(const narrator *to, const char *strength)
{
    const outcome *run = to->run;
    say(to, "There is %s evidence of transmission between contacts", strength);
    if (run->request->command == FIT) {
        say(to, " (likelihood-ratio test, %s).",
            describe_p_value(ttcme_result_transmission_p_value(run->result)).text);
    } else {
        /* A finite number of draws cannot show certainty. */
        double probability = ttcme_result_transmission_probability(run->result);
        const char *bound = probability > 0.99 ? "over " : probability < 0.01 ? "under " : "";
        say(to, ": its probability is %s%.2f, and was %g before the data.", bound,
            fmin(fmax(probability, 0.01), 0.99), transmission_prior_of(run->request));
    }
    if (!isnan(run->request->rates[TTCME_RATE_EPSILON]))
        say(to, " That rests on the given rate of infection from outside.");
}

static void say_no_evidence(const narrator *to)
{
    say_evidence(to, "no clear");
    quantity beta = quantity_named(to->run, "beta");
    if (beta.high > 0 && isfinite(beta.high))
        say(to, " A rate of up to %s per contact per %s is not ruled out.",
            rounded(beta.high, 2).text, time_unit_of(to->run->data).one);
    else if (isinf(beta.high))
        say(to, " The data set no upper limit on its rate.");
}

static void state_transmission(const narrator *to)
{
    const request *req = to->run->request;
    transmission_verdict verdict = judge_transmission(to->run);
    begin_statement(to);
    switch (verdict) {
    case STRONG_EVIDENCE:
    case SOME_EVIDENCE:
        say_evidence(to, verdict == STRONG_EVIDENCE ? "strong" : "some");
        break;
    case NO_CLEAR_EVIDENCE:
        say_no_evidence(to);
        break;
    case NO_LINKS:
        say(to, req->command == INFER
                    ? "The likeliest network found has no links, which does not rule out "
                      "transmission."
                    : "Nobody is linked in this model, so it says nothing of transmission.");
        break;
    case ASSUMED:
        say(to, "Transmission was assumed and not tested, since %s.",
            isnan(req->rates[TTCME_RATE_BETA]) ? "its prior probability is 1"
                                               : "its rate was given");
        break;
    case RULED_OUT:
        say(to, "Transmission was ruled out and not tested, since its rate was given as 0.");
        break;
    case LINKS_CHOSEN:
        say(to, "A search finds some links even by chance, so they do not prove transmission. "
                "'ttcme sample' gives its probability.");
        break;
    case FAILED_TO_TEST:
        say(to, "Transmission could not be tested.");
        break;
    }
    quantity share = quantity_named(to->run, "transmitted");
    if ((verdict == STRONG_EVIDENCE || verdict == SOME_EVIDENCE) && !isnan(share.low))
        say(to, " Contacts caused about %s of new infections (95%% interval %s).",
            rounded_value(&share).text, rounded_interval(&share).text);
    end_statement(to);
}

/* Says how long a state lasts, if the model has the rate at which it is left. */
static void state_duration(const narrator *to, ttcme_rate leaving, const char *subject)
{
    quantity rate = quantity_named(to->run, rate_names[leaving]);
    if (isnan(rate.value))
        return;
    quantity time = mean_time_of(&rate);
    const char *units = time_unit_of(to->run->data).many;
    bool has_low = time.low > 0 && isfinite(time.low);
    begin_statement(to);
    if (time.given && rate.value == 0)
        say(to, "%s was assumed never to end", subject);
    else if (time.given)
        say(to, "%s was assumed to last %s %s on average", subject, rounded_value(&time).text,
            units);
    else if (has_low && isfinite(time.high) && time.high > VAGUE_RATIO * time.low)
        say(to, "%s is poorly determined: its mean has a 95%% interval of %s %s", subject,
            rounded_interval(&time).text, units);
    else if (has_low && isfinite(time.high))
        say(to, "%s lasts about %s %s on average (95%% interval %s)", subject,
            rounded_value(&time).text, units, rounded_interval(&time).text);
    else if (has_low)
        say(to, "%s lasts at least %s %s on average, and the data set no upper limit", subject,
            rounded(time.low, 2).text, units);
    else
        say(to, "%s is not determined by these data", subject);
    bool varies = leaving == TTCME_RATE_GAMMA &&
                  to->run->request->covariates[TTCME_HAZARD_RECOVERY].count > 0;
    if (varies && (has_low || time.given))
        say(to, ", with covariates at 0 or their reference");
    say(to, ".");
    end_statement(to);
}

/* Whether an estimated effect's interval leaves out 0. */
static bool is_clear(const quantity *effect) { return effect->low > 0 || effect->high < 0; }

static void state_clear_effect(const narrator *to, const quantity *effect)
{
    effect_words words = describe_effect(to->run->data, effect->name);
    quantity ratio = hazard_ratio_of(effect);
    begin_statement(to);
    if (words.reference) {
        say(to, "Against ");
        say_name(to, words.reference);
        say(to, ", ");
    } else {
        say(to, "A rise of 1 in ");
    }
    say_name(to, words.covariate);
    say(to, " goes with %s (hazard ratio %s, 95%% interval %s).",
        effect->low > 0 ? words.higher : words.lower, rounded_value(&ratio).text,
        rounded_interval(&ratio).text);
    end_statement(to);
}

static bool is_estimated_effect(const quantity *q)
{
    return q->kind == TTCME_QUANTITY_EFFECT && !isnan(q->low);
}

static void state_clear_effects(const narrator *to)
{
    size_t count = 0;
    for (size_t i = 0; i < ttcme_result_quantity_count(to->run->result); i++) {
        quantity q = quantity_at(to->run, i);
        if (is_estimated_effect(&q) && is_clear(&q) && count++ < MOST_NAMED_EFFECTS)
            state_clear_effect(to, &q);
    }
    if (count <= MOST_NAMED_EFFECTS)
        return;
    begin_statement(to);
    say(to, "In all, %zu hazard ratios have intervals that leave out 1.", count);
    end_statement(to);
}

static void state_unclear_effects(const narrator *to)
{
    size_t count = 0;
    for (size_t i = 0; i < ttcme_result_quantity_count(to->run->result); i++) {
        quantity q = quantity_at(to->run, i);
        if (!is_estimated_effect(&q) || is_clear(&q) || count++ >= MOST_NAMED_EFFECTS)
            continue;
        effect_words words = describe_effect(to->run->data, q.name);
        if (count == 1)
            begin_statement(to);
        say(to, count == 1 ? "The data show no clear effect of " : ", nor of ");
        say_name(to, words.covariate);
        say(to, " on %s", words.hazard);
    }
    if (count == 0)
        return;
    if (count > MOST_NAMED_EFFECTS)
        say(to, ", nor in %zu more", count - MOST_NAMED_EFFECTS);
    say(to, ".");
    end_statement(to);
}

static number_text counted_or_none(size_t count)
{
    return count > 0 ? counted(count) : (number_text){"none"};
}

static void say_link_probabilities(const narrator *to)
{
    link_tally links = tally_links(to->run);
    say(to, "Of %s possible link%s, ", counted(links.pairs).text, plural(links.pairs));
    if (links.graded[UNLIKELY] == links.pairs) {
        say(to, "none has a probability over 0.25.");
        return;
    }
    size_t sure = links.graded[ALMOST_SURE];
    say(to, "%s %s almost sure (probability over 0.95), ", counted_or_none(sure).text,
        sure > 1 ? "are" : "is");
    say(to, "%s probable (%s), and %s in doubt (%s).", counted_or_none(links.graded[PROBABLE]).text,
        grade_names[PROBABLE], counted_or_none(links.graded[POSSIBLE]).text, grade_names[POSSIBLE]);
    if (probabilities_take_rates_as_known(to->run))
        say(to, " These probabilities take the rates as known.");
}

static void state_links(const narrator *to)
{
    const outcome *run = to->run;
    size_t links = ttcme_network_link_count(ttcme_result_network(run->result));
    if (!seeks_links(run->request) || (links == 0 && !has_probabilities(run)))
        return;
    begin_statement(to);
    if (has_probabilities(run))
        say_link_probabilities(to);
    else
        say(to, "The likeliest network found has %s link%s. How sure %s is was not computed.",
            counted(links).text, plural(links), links == 1 ? "it" : "each");
    if (run->request->present)
        say(to, " The links that were given as known are among them.");
    end_statement(to);
}

void put_finding(FILE *file, const statement_style *style, const outcome *run)
{
    const narrator *to = &(narrator){file, style, run};
    state_standing(to);
    if (!has_estimates(run))
        return;
    state_transmission(to);
    state_duration(to, TTCME_RATE_SIGMA, "The latent period");
    state_duration(to, TTCME_RATE_GAMMA, "The infectious period");
    state_duration(to, TTCME_RATE_OMEGA, "Immunity");
    state_clear_effects(to);
    state_unclear_effects(to);
    state_links(to);
}

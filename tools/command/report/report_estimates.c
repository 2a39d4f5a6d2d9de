/* The report's tables of estimates, each with its unit, its meaning and its forest plot. */
#include "report/report_estimates.h"

#include "common/escape.h"
#include "report/draw_forest.h"
#include "summary/effects.h"
#include "summary/rounding.h"
#include "summary/study.h"
#include "summary/verdict.h"

#include <math.h>
#include <string.h>

typedef enum { RATES, DURATIONS, RATIOS, OTHERS, TABLE_COUNT } table_id;

typedef struct {
    const char *name; /* of the quantity; for a duration, of the rate at which it ends */
    table_id table;
    const char *label, *meaning;
} definition;

static const definition definitions[] = {
    {"beta", RATES, "Transmission (beta)",
     "How fast one infectious individual infects one susceptible contact"},
    {"epsilon", RATES, "Infection from outside (epsilon)",
     "How fast a susceptible individual is infected by all other sources"},
    {"sigma", RATES, "Becoming infectious (sigma)", "How fast a latent infection turns infectious"},
    {"gamma", RATES, "Recovery (gamma)", "How fast an infectious individual recovers"},
    {"omega", RATES, "Loss of immunity (omega)", "How fast the immune become susceptible again"},
    {"sigma", DURATIONS, "Latent period", "From infection until being infectious: 1 / sigma"},
    {"gamma", DURATIONS, "Infectious period", "From being infectious until recovery: 1 / gamma"},
    {"omega", DURATIONS, "Immunity", "From recovery until being susceptible again: 1 / omega"},
    {"sensitivity", OTHERS, "Sensitivity",
     "The chance that an infectious individual tests positive"},
    {"specificity", OTHERS, "Specificity", "The chance that any other tests negative"},
    {"transmitted", OTHERS, "Infections from contacts",
     "The share of new infections that came over links, and not from outside"},
    {"first_infected", OTHERS, "Infectious at the start",
     "The chance that an individual was infectious when observation began"},
    {"links", OTHERS, "Number of links", "How many there are, which may be more than can be named"},
    {"degree_spread", OTHERS, "Spread of contacts",
     "How unequal the expected numbers of contacts are: standard deviation over mean"},
};

enum { DEFINITION_COUNT = sizeof definitions / sizeof *definitions };

typedef struct {
    quantity estimate;
    const definition *defined; /* NULL for a hazard ratio */
} table_row;

static bool next_ratio(const outcome *run, size_t *cursor, table_row *row)
{
    while (*cursor < ttcme_result_quantity_count(run->result)) {
        quantity q = quantity_at(run, (*cursor)++);
        if (q.kind == TTCME_QUANTITY_EFFECT) {
            *row = (table_row){.estimate = hazard_ratio_of(&q)};
            return true;
        }
    }
    return false;
}

/* Gives a table's next row. Start with *cursor = 0. It returns false when there are no more. */
static bool next_row(const outcome *run, table_id table, size_t *cursor, table_row *row)
{
    if (table == RATIOS)
        return next_ratio(run, cursor, row);
    while (*cursor < DEFINITION_COUNT) {
        const definition *defined = &definitions[(*cursor)++];
        quantity q = quantity_named(run, defined->name);
        if (defined->table == table && q.name && !is_perfect_test(&q)) {
            *row = (table_row){table == DURATIONS ? mean_time_of(&q) : q, defined};
            return true;
        }
    }
    return false;
}

static void put_ratio_label(FILE *file, const ttcme_data *data, const char *name)
{
    effect_words words = describe_effect(data, name);
    put_markup(file, words.covariate);
    fprintf(file, ", on %s<small>", words.hazard);
    if (words.reference) {
        fputs("Against the reference category, ", file);
        put_markup(file, words.reference);
    } else {
        fputs("For a rise of 1", file);
    }
    fprintf(file, ". Above 1 means %s.</small>", words.higher);
}

static void put_label(FILE *file, const request *req, const definition *defined)
{
    fprintf(file, "%s<small>%s", defined->label, defined->meaning);
    if (req->weights && strcmp(defined->name, "beta") == 0)
        fputs(", over a link of weight 1", file);
    fputs(".</small>", file);
}

/* A fit that runs towards 0 or infinity stops at an arbitrary value. */
static number_text describe_estimate(const quantity *q)
{
    if (isinf(q->high) && !(q->value < VAGUE_RATIO * q->low))
        return (number_text){"unknown"};
    if (q->low == 0 && q->value < q->high / VAGUE_RATIO)
        return (number_text){"near 0"};
    return rounded_value(q);
}

static void put_numbers(FILE *file, const quantity *q)
{
    if (isnan(q->value))
        fputs("<td>&#8211;</td><td>left out</td>", file);
    else if (q->given || isnan(q->low))
        fprintf(file, "<td>%s</td><td>%s</td>", rounded_value(q).text,
                q->given ? "given" : "not fitted");
    else
        fprintf(file, "<td>%s</td><td>%s</td>", describe_estimate(q).text,
                rounded_interval(q).text);
}

static void put_heading(FILE *file, const outcome *run, table_id table)
{
    time_unit unit = time_unit_of(run->data);
    fputs("<table class=\"estimates\"><thead><tr><th>", file);
    if (table == RATES)
        fprintf(file, "Rates per %s", unit.one);
    else if (table == DURATIONS)
        fprintf(file, "Mean durations, in %s", unit.many);
    else
        fputs(table == RATIOS ? "Hazard ratios" : "Other quantities", file);
    fputs("</th><td>Estimate</td><td>95% interval</td><td></td></tr></thead><tbody>\n", file);
}

static void put_table(FILE *file, const outcome *run, table_id table)
{
    table_row row;
    size_t count = 0;
    forest plot = begin_forest(table == RATIOS);
    for (size_t cursor = 0; next_row(run, table, &cursor, &row); count++)
        add_to_forest(&plot, &row.estimate);
    if (count == 0)
        return;

    bool plotted = table != OTHERS && !is_forest_empty(&plot);
    put_heading(file, run, table);
    for (size_t cursor = 0; next_row(run, table, &cursor, &row);) {
        fputs("<tr><th scope=\"row\">", file);
        if (row.defined)
            put_label(file, run->request, row.defined);
        else
            put_ratio_label(file, run->data, row.estimate.name);
        fputs("</th>", file);
        put_numbers(file, &row.estimate);
        fputs(plotted ? "<td class=\"plot\">" : "<td>", file);
        if (plotted)
            draw_forest_row(file, &plot, &row.estimate);
        fputs("</td></tr>\n", file);
    }
    fputs("</tbody>", file);
    if (plotted) {
        fputs("<tfoot><tr><td colspan=\"3\"></td><td>", file);
        draw_forest_scale(file, &plot);
        fputs("</td></tr></tfoot>", file);
    }
    fputs("</table>\n", file);
}

static const char *describe_method(const request *req)
{
    if (req->command == FIT)
        return "Estimates are by maximum likelihood, with confidence intervals that take the "
               "network as known.";
    if (req->command == INFER)
        return "Estimates are by maximum likelihood. Their confidence intervals take the network "
               "found as true, so they are too narrow if it is in doubt.";
    return seeks_links(req) ? "Rates are posterior means, with central credible intervals that "
                              "allow for the doubt about the links."
                            : "Rates are posterior means, with central credible intervals.";
}

void put_estimates(FILE *file, const outcome *run)
{
    fputs("<h2>Estimates</h2>\n", file);
    for (int table = 0; table < TABLE_COUNT; table++)
        put_table(file, run, (table_id)table);
    fprintf(file,
            "<p class=\"key\">%s The scales are logarithmic. An arrow marks an interval that runs "
            "off the scale, and a hollow dot a value that was given.",
            describe_method(run->request));
    if (has_covariates(run->request))
        fputs(" Rates and durations are those of an individual whose covariates are 0, or in their "
              "reference category, which is the first in sorted order.",
              file);
    transmission_verdict verdict = judge_transmission(run);
    if (verdict == STRONG_EVIDENCE || verdict == SOME_EVIDENCE)
        fputs(" An exposure that contacts share, and that the model lacks, can look like "
              "transmission.",
              file);
    fputs("</p>\n", file);
}

/* Putting the model and pairs of nodes into words, in the same way for every output. */
#include "describe.h"

#include "diagnostics.h"
#include "model.h"
#include "quantity.h"

#include <math.h>
#include <string.h>

enum { TEXT_SIZE = 160 };

/* The test of transmission is put in words at this level. */
#define SIGNIFICANCE 0.05

/* The chi-squared law is an approximation, so a p-value below this is shown only as a bound. */
#define SMALLEST_P_VALUE 1e-10

static void describe_quantity(const quantity *q, char text[TEXT_SIZE])
{
    if (isnan(q->value))
        snprintf(text, TEXT_SIZE, "left out");
    else if (q->given)
        snprintf(text, TEXT_SIZE, "%.6g (given)", q->value);
    else if (isnan(q->error))
        snprintf(text, TEXT_SIZE, "%.6g (a guess: not fitted)", q->value);
    else
        snprintf(text, TEXT_SIZE, "%.6g (standard error %.2g, 95%% interval %.4g to %.4g)",
                 q->value, q->error, q->low, q->high);
}

/* For a duration or a hazard ratio, which follows from a parameter. */
static void describe_derived(const quantity *q, char text[TEXT_SIZE])
{
    if (q->given)
        snprintf(text, TEXT_SIZE, "%.4g", q->value);
    else if (isnan(q->low))
        describe_quantity(q, text);
    else
        snprintf(text, TEXT_SIZE, "%.4g (95%% interval %.4g to %.4g)", q->value, q->low, q->high);
}

/* For a posterior mean. Further digits would be noise. */
static void describe_sampled(const quantity *q, char text[TEXT_SIZE])
{
    if (isnan(q->value))
        snprintf(text, TEXT_SIZE, "left out");
    else
        snprintf(text, TEXT_SIZE, "%.4g (95%% interval %.4g to %.4g)", q->value, q->low, q->high);
}

static const char *title_of(const quantity *q)
{
    static const struct {
        const char *name, *title;
    } titles[] = {
        {"duration", "mean duration"},
        {"links", "number of links"},
        {"degree_spread", "degree spread"},
        {"first_infected", "first infected"},
    };
    for (size_t i = 0; i < sizeof titles / sizeof *titles; i++)
        if (strcmp(q->name, titles[i].name) == 0)
            return titles[i].title;
    return q->name;
}

static void put_quantity(FILE *file, row_writer put_row, const quantity *q, bool sampled)
{
    char text[TEXT_SIZE];
    bool is_perfect_test = q->kind == TTCME_QUANTITY_TEST && q->given && q->value == 1;
    if (is_perfect_test)
        return;
    if (sampled && !q->given)
        describe_sampled(q, text);
    else if (q->kind == TTCME_QUANTITY_DERIVED)
        describe_derived(q, text);
    else
        describe_quantity(q, text);
    put_row(file, title_of(q), text);
    if (q->kind == TTCME_QUANTITY_EFFECT && !isnan(q->value)) {
        quantity ratio = {.given = q->given,
                          .value = exp(q->value),
                          .error = exp(q->value) * q->error,
                          .low = exp(q->low),
                          .high = exp(q->high)};
        describe_derived(&ratio, text);
        put_row(file, "  hazard ratio", text);
    }
}

static void describe_transmission(double p_value, char text[TEXT_SIZE])
{
    snprintf(text, TEXT_SIZE, "The links %s better than no transmission at all (p %c %.2g).",
             p_value < SIGNIFICANCE ? "fit" : "do not fit clearly",
             p_value < SMALLEST_P_VALUE ? '<' : '=', fmax(p_value, SMALLEST_P_VALUE));
}

static const char *describe_stop(ttc_stop stop)
{
    if (stop == TTC_STOP_COMPLETE)
        return "converged";
    if (stop == TTC_STOP_REQUEST)
        return "NOT converged: interrupted";
    return stop == TTC_STOP_ERROR ? "NOT converged: failed" : "NOT converged: met the limit";
}

static void put_sampling_rows(FILE *file, row_writer put_row, const ttcme_result *result)
{
    char text[TEXT_SIZE];
    double probability = ttcme_result_transmission_probability(result);
    if (!isnan(probability)) {
        snprintf(text, sizeof text, "probability %.3f that links transmit at all", probability);
        put_row(file, "transmission", text);
    }
    diagnostics worst = worst_diagnostics(result);
    size_t chains = ttcme_result_chain_count(result);
    snprintf(text, sizeof text, "%s after %llu sweeps of %zu %s",
             describe_stop(ttcme_result_stop(result)), worst.sweeps, chains,
             chains == 1 ? "chain" : "chains");
    put_row(file, "sampling", text);
    if (!isnan(worst.rhat)) {
        snprintf(text, sizeof text, "R-hat at most %.3f, effective draws at least %.0f", worst.rhat,
                 worst.effective_draws);
        put_row(file, "diagnostics", text);
    }
}

void put_model_rows(FILE *file, row_writer put_row, const outcome *run)
{
    bool sampled = run->request->command == SAMPLE;
    put_row(file, "model", model_name(run->request));
    for (size_t i = 0; i < ttcme_result_quantity_count(run->result); i++) {
        quantity q = quantity_at(run, i);
        put_quantity(file, put_row, &q, sampled);
    }
    if (sampled)
        put_sampling_rows(file, put_row, run->result);

    char text[TEXT_SIZE];
    double aic = ttcme_result_aic(run->result);
    if (!isnan(aic)) {
        snprintf(text, sizeof text, "%.2f", aic);
        put_row(file, "AIC", text);
    }
    double p_value = ttcme_result_transmission_p_value(run->result);
    if (!isnan(p_value)) {
        describe_transmission(p_value, text);
        put_row(file, "transmission", text);
    }
}

void put_pair(FILE *file, const pair_style *style, const outcome *run, const size_t pair[2])
{
    fputs(style->opening, file);
    if (is_grouped(run)) {
        style->put_name(file, node_group_name(run, pair[0]));
        fputs(": ", file);
    }
    style->put_name(file, ttcme_data_node_name(run->data, pair[0]));
    fputs(style->between_nodes, file);
    style->put_name(file, ttcme_data_node_name(run->data, pair[1]));
    double probability = ttcme_result_link_probability(run->result, pair[0], pair[1]);
    if (!isnan(probability))
        fprintf(file, "%s%.3f", style->before_probability, probability);
    fputs(style->closing, file);
}

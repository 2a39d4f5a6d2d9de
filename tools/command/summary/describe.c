/* Putting the model and pairs of nodes into words, in the same way for every output. */
#include "summary/describe.h"

#include "front/model.h"
#include "summary/diagnostics.h"
#include "summary/quantity.h"
#include "summary/study.h"
#include "summary/verdict.h"

#include <math.h>
#include <string.h>

enum { TEXT_SIZE = 160 };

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
    if (is_perfect_test(q))
        return;
    if (sampled && !q->given)
        describe_sampled(q, text);
    else if (q->kind == TTCME_QUANTITY_DERIVED)
        describe_derived(q, text);
    else
        describe_quantity(q, text);
    put_row(file, title_of(q), text);
    if (q->kind == TTCME_QUANTITY_EFFECT && !isnan(q->value)) {
        quantity ratio = hazard_ratio_of(q);
        describe_derived(&ratio, text);
        put_row(file, "  hazard ratio", text);
    }
}

/* The library derives only the time in I. This is for the time in E or R. */
static void put_mean_time(FILE *file, row_writer put_row, const outcome *run, ttcme_rate leaving,
                          const char *title)
{
    quantity rate = quantity_named(run, rate_names[leaving]);
    if (!rate.name)
        return;
    char text[TEXT_SIZE];
    quantity time = mean_time_of(&rate);
    describe_derived(&time, text);
    put_row(file, title, text);
}

void put_quantity_rows(FILE *file, row_writer put_row, const outcome *run)
{
    for (size_t i = 0; i < ttcme_result_quantity_count(run->result); i++) {
        quantity q = quantity_at(run, i);
        put_quantity(file, put_row, &q, run->request->command == SAMPLE);
        if (strcmp(q.name, "duration") == 0) {
            put_mean_time(file, put_row, run, TTCME_RATE_SIGMA, "mean latency");
            put_mean_time(file, put_row, run, TTCME_RATE_OMEGA, "mean immunity");
        }
    }
    put_row(file, "model", model_name(run->request));
}

void put_likelihood_row(FILE *file, row_writer put_row, const outcome *run)
{
    char text[TEXT_SIZE];
    snprintf(text, sizeof text, "%.6f", ttcme_result_log_likelihood(run->result));
    if (run->request->command != SAMPLE)
        put_row(file, "log-likelihood", text);
}

number_text describe_p_value(double p_value)
{
    number_text result;
    snprintf(result.text, sizeof result.text, "p %c %.2g", p_value < SMALLEST_P_VALUE ? '<' : '=',
             fmax(p_value, SMALLEST_P_VALUE));
    return result;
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

static void put_fit_rows(FILE *file, row_writer put_row, const ttcme_result *result)
{
    char text[TEXT_SIZE];
    double aic = ttcme_result_aic(result);
    if (!isnan(aic)) {
        snprintf(text, sizeof text, "%.2f", aic);
        put_row(file, "AIC", text);
    }
    double p_value = ttcme_result_transmission_p_value(result);
    if (!isnan(p_value)) {
        snprintf(text, sizeof text, "The links %s better than no transmission at all (%s).",
                 p_value < SIGNIFICANT_P_VALUE ? "fit" : "do not fit clearly",
                 describe_p_value(p_value).text);
        put_row(file, "transmission", text);
    }
    put_row(file, "solver", ttcme_solver_name(ttcme_result_solver(result)));
}

void put_run_rows(FILE *file, row_writer put_row, const outcome *run)
{
    char text[TEXT_SIZE];
    if (run->request->command == SAMPLE)
        put_sampling_rows(file, put_row, run->result);
    else
        put_fit_rows(file, put_row, run->result);
    if (run->request->command == INFER) {
        snprintf(text, sizeof text, "%llu (stop: %s)",
                 (unsigned long long)ttcme_result_evaluations(run->result),
                 ttc_stop_name(ttcme_result_stop(run->result)));
        put_row(file, "evaluations", text);
    }
    snprintf(text, sizeof text, "%.3g", run->progress.seconds);
    put_row(file, "seconds", text);
}

/* The counts help the user to notice a file that was misread. */
void put_data_rows(FILE *file, row_writer put_row, const outcome *run)
{
    char text[TEXT_SIZE];
    study_counts counts = count_study(run->data);
    snprintf(text, sizeof text, "nodes: %zu, groups: %zu, snapshots: %zu, missing cells: %zu",
             ttcme_data_node_count(run->data), ttcme_data_group_count(run->data), counts.snapshots,
             counts.missing);
    put_row(file, "data", text);
    time_unit unit = time_unit_of(run->data);
    if (unit.is_known)
        put_row(file, "time unit", unit.one);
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

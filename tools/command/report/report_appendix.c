/* The report's folded last part: how the file was read, the settings, the diagnostics and the data.
 */
#include "report/report_appendix.h"

#include "report/draw_charts.h"
#include "report/draw_traces.h"
#include "summary/describe.h"
#include "summary/quantity.h"
#include "summary/reading.h"
#include "summary/rounding.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MOST_TRACES = 16, MOST_RASTERS = 4 };

static void put_row(FILE *file, const char *title, const char *text)
{
    fputs("<tr><th>", file);
    put_markup(file, title);
    fputs("</th><td>", file);
    put_markup(file, text);
    fputs("</td></tr>\n", file);
}

static void put_reading(FILE *file, const outcome *run)
{
    fputs("<details><summary>How the file was read</summary><table class=\"facts\">\n", file);
    put_row(file, "file", run->request->snapshots);
    put_reading_rows(file, put_row, run);
    put_data_rows(file, put_row, run);
    fputs("</table></details>\n", file);
}

static bool needs_quotes(const char *word)
{
    for (const char *at = word; *at; at++)
        if (!isalnum((unsigned char)*at) && !strchr("-_./:,=+", *at))
            return true;
    return *word == '\0';
}

/* As a POSIX shell would need it. */
static void put_shell_word(FILE *file, const char *word)
{
    if (!needs_quotes(word)) {
        fputs(word, file);
        return;
    }
    fputc('\'', file);
    while (*word) {
        char byte[2] = {*word++, '\0'};
        if (*byte == '\'')
            fputs("'\\''", file);
        else
            put_markup(file, byte);
    }
    fputc('\'', file);
}

static const char *describe_first_state(const request *req)
{
    if (!req->first.given)
        return req->command == SAMPLE ? "learnt from the data" : "uniform";
    if (req->first.kind == TTCME_FIRST_PREVALENCE)
        return "a given prevalence";
    return req->first.kind == TTCME_FIRST_STATIONARY ? "stationary" : "uniform";
}

/* The command itself is the record of the settings, so that no flag can be forgotten. */
static void put_settings(FILE *file, const outcome *run)
{
    const request *req = run->request;
    fputs("<details><summary>Settings</summary>\n<p class=\"key\">This command made the page. All "
          "other settings had their defaults.</p>\n<pre>ttcme",
          file);
    for (char **word = req->words; *word; word++) {
        fputs(strncmp(*word, "--", 2) == 0 ? " \\\n    " : " ", file);
        put_shell_word(file, *word);
    }
    fputs("</pre><table class=\"facts\">\n", file);
    put_row(file, "version", ttc_version());
    put_row(file, "first state", describe_first_state(req));
    if (req->command != FIT)
        fprintf(file, "<tr><th>seed</th><td>%llu</td></tr>\n", (unsigned long long)req->seed);
    fputs("</table></details>\n", file);
}

static void put_chains(FILE *file, const outcome *run)
{
    fputs("<p class=\"key\">Chains that agree have an R-hat below 1.01, and traces that overlap "
          "with no trend. Up to four chains are drawn.</p>\n<table class=\"chains\"><thead><tr>"
          "<th>Quantity</th><td>R-hat</td><td>Effective draws</td><td>Trace</td></tr></thead>\n",
          file);
    size_t traces = 0;
    for (size_t i = 0; i < ttcme_result_quantity_count(run->result); i++) {
        quantity q = quantity_at(run, i);
        if (!ttcme_result_draws(run->result, q.name))
            continue;
        fputs("<tr><th>", file);
        put_markup(file, q.name);
        if (isfinite(q.rhat) && isfinite(q.effective_draws))
            fprintf(file, "</th><td>%.3f</td><td>%.0f</td><td>", q.rhat, q.effective_draws);
        else
            fputs("</th><td>&#8211;</td><td>&#8211;</td><td>", file);
        if (traces++ < MOST_TRACES)
            draw_trace(file, run->result, q.name);
        fputs("</td></tr>\n", file);
    }
    fputs("</table>\n", file);
}

static void put_diagnostics(FILE *file, const outcome *run)
{
    fputs("<details><summary>Diagnostics, and the numbers in full</summary>"
          "<table class=\"facts\">\n",
          file);
    put_quantity_rows(file, put_row, run);
    put_likelihood_row(file, put_row, run);
    put_run_rows(file, put_row, run);
    fputs("</table>\n", file);
    if (run->request->command == SAMPLE)
        put_chains(file, run);
    if (run->request->command == INFER && run->progress.history_count > 1) {
        fputs("<p class=\"key\">The best log-likelihood so far, as the search went on.</p>\n",
              file);
        draw_history(file, run);
    }
    fputs("</details>\n", file);
}

static void put_raster(FILE *file, const outcome *run, size_t group, size_t series)
{
    if (is_grouped(run) && series == 0) {
        fputs("<h3>Group ", file);
        put_markup(file, ttcme_data_group_name(run->data, group));
        fputs("</h3>\n", file);
    }
    draw_series(file, run, group, series);
    size_t nodes = ttcme_data_group_size(run->data, group);
    if (nodes > MOST_RASTER_ROWS)
        fprintf(file, "<p class=\"key\">These are the first %d of %s individuals.</p>\n",
                MOST_RASTER_ROWS, counted(nodes).text);
}

static void put_rasters(FILE *file, const outcome *run)
{
    fputs("<details><summary>The data</summary>\n<p class=\"key\">A row for each individual, with "
          "the snapshots evenly spaced. Red: infected. Grey: not observed.</p>\n",
          file);
    size_t count = 0;
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++)
        for (size_t series = 0; series < ttcme_data_series_count(run->data, group); series++)
            if (count++ < MOST_RASTERS)
                put_raster(file, run, group, series);
    if (count > MOST_RASTERS)
        fprintf(file, "<p class=\"key\">These are the first %d of %s series.</p>\n", MOST_RASTERS,
                counted(count).text);
    fputs("</details>\n", file);
}

void put_appendix(FILE *file, const outcome *run)
{
    fputs("<h2>Details</h2>\n", file);
    put_reading(file, run);
    put_settings(file, run);
    put_diagnostics(file, run);
    put_rasters(file, run);
}

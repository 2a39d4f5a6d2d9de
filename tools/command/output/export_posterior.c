/* The sampler's draws, and the chances of being infected, as CSV. */
#include "output/export_posterior.h"

#include "common/escape.h"
#include "summary/study.h"

#include <math.h>

enum { TIME_SIZE = 40 };

static void put_number_cell(FILE *file, double value, int digits)
{
    if (isnan(value))
        fputs(",NA", file);
    else
        fprintf(file, ",%.*g", digits, value);
}

/* The first three columns have the names that R's package posterior reserves for them. */
bool write_draws(FILE *file, const outcome *run)
{
    enum { DIGITS = 10 };
    const ttcme_result *result = run->result;
    size_t quantities = ttcme_result_quantity_count(result);
    fputs(".chain,.iteration,.draw", file);
    for (size_t i = 0; i < quantities; i++) {
        const char *name = ttcme_result_quantity_name(result, i);
        if (ttcme_result_draws(result, name)) {
            fputc(',', file);
            put_csv_name(file, name);
        }
    }
    fputc('\n', file);

    size_t length = ttcme_result_draw_count(result);
    for (size_t row = 0; row < ttcme_result_chain_count(result) * length; row++) {
        fprintf(file, "%zu,%zu,%zu", row / length + 1, row % length + 1, row + 1);
        for (size_t i = 0; i < quantities; i++) {
            const double *draws = ttcme_result_draws(result, ttcme_result_quantity_name(result, i));
            if (draws)
                put_number_cell(file, draws[row], DIGITS);
        }
        fputc('\n', file);
    }
    return true;
}

/* A date is written as in ISO 8601, with its time of day in UTC unless that is midnight. */
static void format_time(const ttcme_data *data, double time, char text[TIME_SIZE])
{
    struct tm parts;
    if (!ttcme_data_has_dates(data) || !split_day(time, &parts))
        snprintf(text, TIME_SIZE, "%.15g", time);
    else if (time == floor(time))
        strftime(text, TIME_SIZE, "%Y-%m-%d", &parts);
    else
        strftime(text, TIME_SIZE, "%Y-%m-%dT%H:%M:%SZ", &parts);
}

static bool has_several_series(const ttcme_data *data)
{
    for (size_t group = 0; group < ttcme_data_group_count(data); group++)
        if (ttcme_data_series_count(data, group) > 1)
            return true;
    return false;
}

static void put_series_chances(FILE *file, const outcome *run, size_t group, size_t series,
                               bool numbers_series)
{
    enum { DIGITS = 4 };
    const ttcme_data *data = run->data;
    const float *chances = ttcme_result_infected_chances(run->result, group, series);
    size_t first = ttcme_data_group_first(data, group), nodes = ttcme_data_group_size(data, group);
    for (size_t row = 0; row < ttcme_data_series_length(data, group, series); row++) {
        char time[TIME_SIZE];
        format_time(data, ttcme_data_series_times(data, group, series)[row], time);
        for (size_t node = 0; node < nodes; node++) {
            if (is_grouped(run)) {
                put_csv_name(file, ttcme_data_group_name(data, group));
                fputc(',', file);
            }
            if (numbers_series)
                fprintf(file, "%zu,", series + 1);
            fprintf(file, "%s,", time);
            put_csv_name(file, ttcme_data_node_name(data, first + node));
            put_number_cell(file, chances ? chances[row * nodes + node] : NAN, DIGITS);
            fputc('\n', file);
        }
    }
}

bool write_infected_chances(FILE *file, const outcome *run)
{
    bool numbers_series = has_several_series(run->data);
    fprintf(file, "%s%stime,node,probability\n", is_grouped(run) ? "group," : "",
            numbers_series ? "series," : "");
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++)
        for (size_t series = 0; series < ttcme_data_series_count(run->data, group); series++)
            put_series_chances(file, run, group, series, numbers_series);
    return true;
}

/* The observed prevalence over time, and the band in which the fitted model puts it. */
#include "report/prevalence.h"

#include "base/platform/clock.h"
#include "report/replicate.h"
#include "summary/study.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Small studies get fewer bins, so that each has some cells. */
enum { LEAST_BINS = 20, CELLS_PER_BIN = 20 };

/* Of 40 k - 1 replicates, the k-th lowest and the k-th highest hold a new one with chance 95%. */
enum { REPLICATES_PER_RANK = 40, MOST_REPLICATES = 25 * REPLICATES_PER_RANK - 1 };

/* In the units of replicate_cost(): what all the replicates aim to cost, and the most for one. */
#define COST_BUDGET 2e7
#define COST_LIMIT 1e9

/* The cost is only an estimate. Replicates also end after this long, or a share of the run. */
#define SECONDS_LIMIT 10.0
#define SHARE_OF_RUN 0.25

static const char too_long[] = "simulating this study many times would take too long";

static int compare_numbers(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static double count_seen(const int8_t *cells, size_t count)
{
    size_t seen = 0;
    for (size_t i = 0; i < count; i++)
        seen += is_observed(cells[i]);
    return (double)seen;
}

static double count_positive(const int8_t *cells, size_t count)
{
    size_t positive = 0;
    for (size_t i = 0; i < count; i++)
        positive += shows_infection(cells[i]);
    return (double)positive;
}

/* Lists the times of the snapshots in which something was seen, unless `times` is NULL. It returns
 * their number, and gives that of the cells seen. */
static size_t list_times(const ttcme_data *data, double *times, double *cells)
{
    size_t count = 0;
    *cells = 0;
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        size_t nodes = ttcme_data_group_size(data, group);
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            const int8_t *states = ttcme_data_series_states(data, group, series);
            for (size_t row = 0; row < ttcme_data_series_length(data, group, series); row++) {
                double seen = count_seen(states + row * nodes, nodes);
                if (seen > 0 && times)
                    times[count] = ttcme_data_series_times(data, group, series)[row];
                count += seen > 0;
                *cells += seen;
            }
        }
    }
    return count;
}

/* Covers sorted times by bins of this width. It returns false if that takes over `most` bins. */
static bool cover_times(const double *times, size_t count, double width, size_t most,
                        prevalence *out)
{
    out->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || times[i] - out->bins[out->count - 1].start > width) {
            if (out->count == most)
                return false;
            out->bins[out->count++] = (time_bin){.start = times[i]};
        }
        out->bins[out->count - 1].end = times[i];
    }
    return true;
}

/* Makes the narrowest bins that are few enough. So each visit of a regular study has its own, and
 * none is spent on a gap. */
static bool make_bins(const ttcme_data *data, prevalence *out)
{
    const double widening = 1.05;
    double cells;
    size_t count = list_times(data, NULL, &cells);
    if (count == 0)
        return true;
    double *times = calloc(count, sizeof *times);
    if (!times)
        return false;
    list_times(data, times, &cells);
    qsort(times, count, sizeof *times, compare_numbers);
    size_t most = (size_t)fmin(fmax(cells / CELLS_PER_BIN, LEAST_BINS), MOST_BINS);
    double width = 0, least_width = (times[count - 1] - times[0]) / (MOST_BINS * MOST_BINS);
    while (!cover_times(times, count, width, most, out))
        width = width > 0 ? widening * width : fmax(least_width, DBL_MIN);
    free(times);
    return true;
}

/* The bin of a time, looking from the bin `from` onwards. */
static size_t find_bin(const prevalence *all, size_t from, double time)
{
    while (from + 1 < all->count && all->bins[from + 1].start <= time)
        from++;
    return from;
}

static void count_observed(const ttcme_data *data, size_t group, size_t series, prevalence *out)
{
    size_t nodes = ttcme_data_group_size(data, group), at = 0;
    for (size_t row = 0; row < ttcme_data_series_length(data, group, series); row++) {
        const int8_t *cells = ttcme_data_series_states(data, group, series) + row * nodes;
        double time = ttcme_data_series_times(data, group, series)[row];
        at = find_bin(out, at, time);
        double seen = count_seen(cells, nodes);
        out->bins[at].seen += seen;
        if (seen > 0)
            out->bins[at].time += seen / out->bins[at].seen * (time - out->bins[at].time);
        out->bins[at].positive += count_positive(cells, nodes);
        out->bins[at].is_predicted |= row > 0 && seen > 0;
    }
}

/* A bin with far fewer cells than the others has a band that dwarfs theirs. It joins the neighbour
 * that is nearer in time. */
static void merge_thin_bins(prevalence *all)
{
    const double thin_share = 0.25;
    double mean = 0;
    for (size_t i = 0; i < all->count; i++)
        mean += all->bins[i].seen / (double)all->count;
    for (size_t i = 0; i < all->count && all->count > 1;) {
        time_bin *bin = &all->bins[i];
        if (bin->seen >= fmin(thin_share * mean, CELLS_PER_BIN)) {
            i++;
            continue;
        }
        if (i + 1 == all->count || (i > 0 && bin->time - bin[-1].time < bin[1].time - bin->time))
            bin = &all->bins[--i];
        const time_bin *next = bin + 1;
        bin->seen += next->seen;
        bin->positive += next->positive;
        bin->time += next->seen / bin->seen * (next->time - bin->time);
        bin->end = next->end;
        bin->is_predicted |= next->is_predicted;
        all->count--;
        memmove(bin + 1, bin + 2, (all->count - i - 1) * sizeof *bin);
    }
}

/* Simulates one replicate, and adds its positive cells to `counts[bin * MOST_REPLICATES]`. */
static ttc_status count_replicate(replicate *copy, const prevalence *all, double *counts)
{
    const ttcme_data *data = copy->run->data;
    ttc_status status = next_replicate(copy);
    if (status)
        return status;
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        size_t nodes = ttcme_data_group_size(data, group);
        for (size_t series = 0; series < ttcme_data_series_count(data, group); series++) {
            status = replicate_series(copy, group, series);
            if (status)
                return status;
            const double *times = ttcme_data_series_times(data, group, series);
            size_t length = ttcme_data_series_length(data, group, series), at = 0;
            for (size_t row = 0; row < length; row++) {
                at = find_bin(all, at, times[row]);
                counts[at * MOST_REPLICATES] += count_positive(copy->cells + row * nodes, nodes);
            }
        }
    }
    return TTC_OK;
}

static double positive_share(const prevalence *all)
{
    double seen = 0, positive = 0;
    for (size_t i = 0; i < all->count; i++) {
        seen += all->bins[i].seen;
        positive += all->bins[i].positive;
    }
    return positive / seen;
}

/* Fills in `counts`, [bins][MOST_REPLICATES], and the number of replicates that were finished. */
static ttc_status run_replicates(const outcome *run, prevalence *out, double *counts)
{
    double ranks = fmax(floor(COST_BUDGET / replicate_cost(run) / REPLICATES_PER_RANK), 1);
    size_t wanted = (size_t)fmin(ranks * REPLICATES_PER_RANK - 1, MOST_REPLICATES);
    double deadline = ttci_now() + fmax(SECONDS_LIMIT, SHARE_OF_RUN * run->progress.seconds);
    replicate copy = {
        .run = run, .positive_share = positive_share(out), .random = run->request->seed};
    ttc_status status = TTC_OK;
    while (!status && out->replicates < wanted && ttci_now() < deadline)
        status = count_replicate(&copy, out, counts + out->replicates++);
    out->first_in_doubt = copy.first_in_doubt;
    free_replicate(&copy);
    return status;
}

static bool find_band(const outcome *run, prevalence *out)
{
    double *counts = calloc(out->count * MOST_REPLICATES, sizeof *counts);
    if (!counts)
        return false;
    ttc_status status = run_replicates(run, out, counts);
    size_t rank = (out->replicates + 1) / REPLICATES_PER_RANK;
    if (status || rank == 0) {
        out->replicates = 0;
        out->why_no_band = status ? "the rates are too extreme to simulate" : too_long;
    }
    for (size_t i = 0; i < out->count && out->replicates > 0; i++) {
        double *sorted = counts + i * MOST_REPLICATES;
        qsort(sorted, out->replicates, sizeof *sorted, compare_numbers);
        out->bins[i].low = sorted[rank - 1];
        out->bins[i].median = sorted[out->replicates / 2];
        out->bins[i].high = sorted[out->replicates - rank];
    }
    free(counts);
    return status != TTC_ERROR_MEMORY;
}

bool find_prevalence(const outcome *run, prevalence *out)
{
    *out = (prevalence){0};
    if (!make_bins(run->data, out))
        return false;
    if (out->count == 0)
        return true;
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++)
        for (size_t series = 0; series < ttcme_data_series_count(run->data, group); series++)
            count_observed(run->data, group, series, out);
    merge_thin_bins(out);

    if (ttcme_result_log_likelihood(run->result) == -INFINITY)
        out->why_no_band = "the data are impossible under this model";
    else if (!can_replicate(run))
        out->why_no_band = "some rate has no estimate";
    else if (replicate_cost(run) > COST_LIMIT)
        out->why_no_band = too_long;
    return out->why_no_band || find_band(run, out);
}

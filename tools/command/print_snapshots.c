/* Printing simulated snapshots as CSV that the other commands read. */
#include "print_snapshots.h"

#include "common/escape.h"

static void put_cell(int8_t cell)
{
    static const char codes[] = {
        [TTCME_SUSCEPTIBLE] = 'S', [TTCME_EXPOSED] = 'E',  [TTCME_INFECTED] = 'I',
        [TTCME_RECOVERED] = 'R',   [TTCME_NEGATIVE] = '0', [TTCME_POSITIVE] = '1'};
    putchar(',');
    if (cell == TTCME_MISSING)
        fputs("NA", stdout);
    else
        putchar(codes[cell]);
}

static void put_time_header(const request *req)
{
    fputs(req->repeats ? "series,time" : "time", stdout);
}

static void put_time(const request *req, size_t series, double time)
{
    if (req->repeats)
        printf("%zu,", series + 1);
    printf("%.15g", time);
}

static void put_wide_series(const request *req, const ttcme_data *study, size_t series)
{
    size_t nodes = ttcme_data_node_count(study);
    const double *times = ttcme_data_series_times(study, 0, series);
    const int8_t *cell = ttcme_data_series_states(study, 0, series);
    for (size_t row = 0; row < ttcme_data_series_length(study, 0, series); row++) {
        put_time(req, series, times[row]);
        for (size_t node = 0; node < nodes; node++)
            put_cell(*cell++);
        putchar('\n');
    }
}

static void print_wide(const request *req, const ttcme_data *study)
{
    put_time_header(req);
    for (size_t node = 0; node < ttcme_data_node_count(study); node++) {
        putchar(',');
        put_csv_name(stdout, ttcme_data_node_name(study, node));
    }
    putchar('\n');
    for (size_t series = 0; series < ttcme_data_series_count(study, 0); series++)
        put_wide_series(req, study, series);
}

/* The columns keep the names that flags gave them, so that the same flags read them back. */
static void put_long_header(const request *req)
{
    const char *group = req->columns[TTCME_COLUMN_GROUP], *node = req->columns[TTCME_COLUMN_NODE];
    put_csv_name(stdout, group ? group : "group");
    putchar(',');
    put_time_header(req);
    putchar(',');
    put_csv_name(stdout, node ? node : "node");
    fputs(",state\n", stdout);
}

static void put_long_series(const request *req, const ttcme_data *study, size_t group,
                            size_t series)
{
    size_t first = ttcme_data_group_first(study, group),
           nodes = ttcme_data_group_size(study, group);
    const double *times = ttcme_data_series_times(study, group, series);
    const int8_t *cell = ttcme_data_series_states(study, group, series);
    for (size_t row = 0; row < ttcme_data_series_length(study, group, series); row++) {
        for (size_t node = first; node < first + nodes; node++) {
            put_csv_name(stdout, ttcme_data_group_name(study, group));
            putchar(',');
            put_time(req, series, times[row]);
            putchar(',');
            put_csv_name(stdout, ttcme_data_node_name(study, node));
            put_cell(*cell++);
            putchar('\n');
        }
    }
}

static void print_long(const request *req, const ttcme_data *study)
{
    put_long_header(req);
    for (size_t group = 0; group < ttcme_data_group_count(study); group++)
        for (size_t series = 0; series < ttcme_data_series_count(study, group); series++)
            put_long_series(req, study, group, series);
}

void print_snapshots(const request *req, const ttcme_data *study)
{
    if (req->groups || req->columns[TTCME_COLUMN_GROUP] || ttcme_data_group_count(study) > 1)
        print_long(req, study);
    else
        print_wide(req, study);
}

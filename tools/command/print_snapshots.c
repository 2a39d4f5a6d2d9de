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

/* Rows are counted on through the series of a group. */
static void put_time(const request *req, const simulated_study *study, size_t row)
{
    if (req->repeats)
        printf("%zu,", row / study->snapshots + 1);
    printf("%.15g", study->times[row % study->snapshots]);
}

static void print_wide(const request *req, const simulated_study *study)
{
    size_t nodes = ttcme_data_node_count(study->design);
    put_time_header(req);
    for (size_t node = 0; node < nodes; node++) {
        putchar(',');
        put_csv_name(stdout, ttcme_data_node_name(study->design, node));
    }
    putchar('\n');
    for (size_t row = 0; row < study->repeats * study->snapshots; row++) {
        put_time(req, study, row);
        for (size_t node = 0; node < nodes; node++)
            put_cell(study->cells[row * nodes + node]);
        putchar('\n');
    }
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

static void print_long(const request *req, const simulated_study *study)
{
    const ttcme_data *design = study->design;
    const int8_t *cell = study->cells;
    put_long_header(req);
    for (size_t group = 0; group < ttcme_data_group_count(design); group++) {
        size_t first = ttcme_data_group_first(design, group);
        for (size_t row = 0; row < study->repeats * study->snapshots; row++) {
            for (size_t node = 0; node < ttcme_data_group_size(design, group); node++) {
                put_csv_name(stdout, ttcme_data_group_name(design, group));
                putchar(',');
                put_time(req, study, row);
                putchar(',');
                put_csv_name(stdout, ttcme_data_node_name(design, first + node));
                put_cell(*cell++);
                putchar('\n');
            }
        }
    }
}

void print_snapshots(const request *req, const simulated_study *study)
{
    if (req->groups || req->columns[TTCME_COLUMN_GROUP] ||
        ttcme_data_group_count(study->design) > 1)
        print_long(req, study);
    else
        print_wide(req, study);
}

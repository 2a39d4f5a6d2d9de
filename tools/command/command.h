/* What the parts of the ttcme command share. */
#ifndef TTCME_COMMAND_H
#define TTCME_COMMAND_H

#include <stdbool.h>
#include <stdio.h>
#include <ttcross/ttcme.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Bits, so that a flag can say which commands take it. */
typedef enum { SIMULATE = 1, LOGLIK = 2, FIT = 4, INFER = 8 } verb;

enum { RATE_COUNT = 3, COLUMN_COUNT = 5, CODED_COUNT = 3, RATE_TEXT_SIZE = 80 };

/* An absent link is shown if it is at least this probable. */
#define SHOWN_PROBABILITY 0.05

extern const char *const rate_names[RATE_COUNT];

/* The command line. What was not given is NULL, NaN or 0. */
typedef struct {
    verb verb;
    const char *snapshots, *network, *truth, *start, *output, *report, *journal;
    const char *columns[COLUMN_COUNT], *codes[CODED_COUNT]; /* codes: by state + 1 */
    const char *known[2], *priors; /* links absent and present; a file of probabilities */
    double rates[RATE_COUNT], duration, step, temperature, sensitivity, specificity, prior;
    uint64_t seed, threads, sweeps, max_evaluations;
    int method, solver, date_order;
    bool json, probabilities;
} request;

/* The best log-likelihood after so many evaluations. */
typedef struct {
    double evaluations, value;
} milestone;

/* A computation, and what came of it. */
typedef struct {
    const request *request;
    ttcme_format *format;
    ttcme_data *data;
    ttcme_network *truth;
    ttcme_result *result;
    double begun, seconds, shown; /* shown: when progress last was */
    milestone *history;
    size_t history_count;
} outcome;

static inline bool is_grouped(const outcome *o) { return o->request->columns[TTCME_COLUMN_GROUP]; }

/* True if there is work to do. Otherwise help or a usage error has been printed. */
bool parse_arguments(int argc, char **argv, request *r, int *exit_status);

/* Sets the message for ttc_last_error(), and returns `status`. */
ttc_status failure(ttc_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The shape that a LINKS argument names, or -1 for a file. `nodes` receives its ":N", or 0. */
int named_shape(const char *links, size_t *nodes);
ttc_status load_network(const char *links, const ttcme_format *format, const ttcme_data *data,
                        ttcme_network **out);
ttc_status load_format(const request *r, ttcme_format **out);
ttc_status load_model(const request *r, ttcme_model **out);

ttc_status run_simulate(const request *r);
ttc_status run_analysis(const request *r);

/* The links of `network` that `other` lacks; all of them if `other` is NULL. Start with *next = 0;
 * false when there are no more. */
bool next_link(const ttcme_network *network, const ttcme_network *other, size_t *next,
               size_t link[2]);
size_t count_links(const ttcme_network *network, const ttcme_network *other);

bool has_probabilities(const outcome *o);

/* The next pair of nodes in one group; and the next that is probable enough to show, but not in the
 * network. Start with {0, 0}; false when there are no more. */
bool next_pair(const ttcme_data *data, size_t pair[2]);
bool next_possible_link(const outcome *o, size_t pair[2]);

/* A rate, with its error if it was estimated. */
const char *describe_rate(const outcome *o, int rate, char text[RATE_TEXT_SIZE]);

void print_text(const outcome *o);
ttc_status print_json(const outcome *o);

/* Times the computation, shows its progress on a terminal, and lets Ctrl-C stop it. */
void begin_watching(outcome *o);
int watch(const ttcme_result *so_far, void *user);
void end_watching(outcome *o);

/* An error if the output or the report could not be written, so that no work is done in vain. */
ttc_status check_destinations(const request *r);

typedef bool (*writer)(FILE *file, const outcome *o); /* false if memory ran out */

/* Replaces the file whole, or leaves it as it was. */
ttc_status write_file(const char *path, writer write, const outcome *o);

/* By the path's extension; NULL for an unknown one. */
writer network_writer(const char *path);
bool write_report(FILE *file, const outcome *o);

/* The report's pictures. */
bool draw_network(FILE *file, const outcome *o, size_t group);
void draw_series(FILE *file, const outcome *o, size_t group, size_t series);
void draw_history(FILE *file, const outcome *o);

/* These write a name so that it stays text: as one CSV cell; within HTML or XML; within quotes in
 * DOT; on a terminal. */
void put_csv_name(FILE *file, const char *name);
void put_markup(FILE *file, const char *name);
void put_dot(FILE *file, const char *name);
void put_plain(FILE *file, const char *name);

#endif

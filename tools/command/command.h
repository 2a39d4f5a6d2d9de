/* What the parts of the ttcme command share. */
#ifndef TTCME_COMMAND_H
#define TTCME_COMMAND_H

#include <stdbool.h>
#include <stdio.h>
#include <ttcross/ttcme.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Bits, so that a flag can say which commands take it. */
typedef enum { SIMULATE = 1, LOGLIK = 2, INFER = 8 } verb;

enum { RATE_COUNT = 3 };

extern const char *const rate_names[RATE_COUNT];

/* The command line. What was not given is NULL, NaN or 0. */
typedef struct {
    verb verb;
    const char *snapshots, *network, *truth, *start;
    double rates[RATE_COUNT], duration, step, temperature;
    uint64_t seed, threads, sweeps, max_evaluations;
    int method, solver;
    bool json;
} request;

/* A finished computation. */
typedef struct {
    const request *request;
    ttcme_data *data;
    ttcme_network *truth;
    ttcme_result *result;
    double seconds;
} outcome;

/* True if there is work to do. Otherwise help or a usage error has been printed. */
bool parse_arguments(int argc, char **argv, request *r, int *exit_status);

/* Sets the message for ttc_last_error(), and returns `status`. */
ttc_status failure(ttc_status status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* The shape that a LINKS argument names, or -1 for a file. `nodes` receives its ":N", or 0. */
int named_shape(const char *links, size_t *nodes);
ttc_status load_network(const char *links, const ttcme_data *data, ttcme_network **out);
ttc_status load_model(const request *r, ttcme_model **out);

ttc_status run_simulate(const request *r);
ttc_status run_analysis(const request *r);

/* The links of `network` that `other` lacks; all of them if `other` is NULL. Start with *next = 0;
 * false when there are no more. */
bool next_link(const ttcme_network *network, const ttcme_network *other, size_t *next,
               size_t link[2]);
size_t count_links(const ttcme_network *network, const ttcme_network *other);

void print_text(const outcome *o);
ttc_status print_json(const outcome *o);

/* Writes a name as one CSV cell. */
void put_csv_name(FILE *file, const char *name);

#endif

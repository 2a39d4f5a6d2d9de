/* What the user asked for on the command line. */
#ifndef TTCME_COMMAND_REQUEST_H
#define TTCME_COMMAND_REQUEST_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* Each command is one bit, so that a flag can hold the set of commands that take it. */
typedef enum { SIMULATE = 1, LOGLIK = 2, FIT = 4, INFER = 8, SAMPLE = 16 } command_id;

/* Whether a command estimates the parameters that are not given. The others need them all. */
static inline bool estimates(command_id command) { return command & (FIT | INFER | SAMPLE); }

enum {
    RATE_COUNT = TTCME_RATE_OMEGA + 1,
    HAZARD_COUNT = TTCME_HAZARD_OUTSIDE + 1,
    COLUMN_COUNT = TTCME_COLUMN_SERIES + 1
};

/* The values of a flag that may be repeated, as often as a model may have effects. */
enum { MAX_REPEATS = 64 };
typedef struct {
    const char *texts[MAX_REPEATS];
    size_t count;
} text_list;

/* The value of --first. */
typedef struct {
    bool given;
    ttcme_first kind;
    double prevalence;
} first_state;

/* A text in memory, which stands in for the file of that name. A NUL follows its bytes. */
typedef struct {
    const char *name, *bytes;
    size_t size;
} named_text;

/* A field whose flag was not given is NULL, 0 or false, unless its comment says otherwise. The
 * texts point into argv. A LINKS argument is a file's path, or a shape such as "chain:9". */
typedef struct {
    command_id command;
    char **words; /* the command's name and all its arguments, ending with NULL */

    /* The snapshots, and how to read them. */
    const char *snapshots;
    const char *columns[COLUMN_COUNT]; /* indexed by ttcme_column */
    text_list ignored;                 /* names or numbers of columns, separated by commas */
    int layout;                        /* a ttcme_layout */
    const char *infected_codes, *susceptible_codes, *missing_codes, *away_codes;
    int date_order; /* a ttcme_date_order */

    /* The model. */
    int compartments;                /* a ttcme_compartments */
    bool has_test;                   /* the sensitivity or the specificity was given */
    double rates[RATE_COUNT];        /* indexed by ttcme_rate; NaN if not given */
    double sensitivity, specificity; /* 1 if not given; NaN if to be estimated */
    first_state first;

    /* The network. */
    const char *network; /* LINKS */
    const char *weights; /* a column of its file */
    bool directed;

    /* The covariates. */
    text_list covariates[HAZARD_COUNT]; /* indexed by ttcme_hazard; names separated by commas */
    text_list effects;                  /* each NAME=VALUE */
    const char *nodes;                  /* a file with a row for each node */

    /* The study that is simulated. */
    double duration, step;
    uint64_t groups, repeats;
    double missed; /* the share of cells */

    /* What is known about the links before the data are seen. */
    double prior;
    const char *priors;           /* a file with a probability for each pair */
    const char *present, *absent; /* LINKS */

    /* The priors and the length of a run of the sampler. */
    text_list parameter_priors; /* each NAME=LOW,HIGH */
    double transmission_prior;
    uint64_t chains, effective_draws;

    /* The computation. */
    int solver;        /* a ttcme_solver */
    int method;        /* a ttc_method */
    const char *start; /* "relaxed", "score" or LINKS */
    double temperature;
    uint64_t seed, threads, sweeps, max_evaluations;
    const char *journal;

    /* What the result holds, and how to show it. */
    const char *truth; /* LINKS */
    const char *output, *report, *draws, *infected_chances;
    bool probabilities, json, quiet;

    /* No flag sets these. The caller does, after the flags are parsed. */
    const named_text *texts;
    size_t text_count;
    void (*take_note)(const char *note, void *user); /* for the notes that no result carries */
    void *note_user;
} request;

static inline void pass_note(const request *req, const char *note)
{
    req->take_note(note, req->note_user);
}

/* Whether the links are a result, and not an input. */
static inline bool seeks_links(const request *req)
{
    return req->command == INFER || (req->command == SAMPLE && !req->network);
}

#endif

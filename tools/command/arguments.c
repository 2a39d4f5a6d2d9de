/* The command line: one table of flags, from which both parsing and help come. */
#include "command.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ANALYSES = LOGLIK | FIT | INFER, ALL = SIMULATE | ANALYSES, GIVEN = SIMULATE | LOGLIK };

typedef enum { SWITCH, TEXT, CHOICE, NUMBER, POSITIVE, CHANCE, WHOLE, COUNT } kind;

typedef struct {
    const char *name, *value; /* a CHOICE's value lists its words, in the order of their numbers */
    kind kind;
    size_t offset;
    int takes, needs; /* verbs */
    const char *help;
} flag;

#define AT(field) offsetof(request, field)

static const flag flags[] = {
    {"network", "LINKS", TEXT, AT(network), ALL & ~INFER, ALL & ~INFER, "the contact network"},
    {"beta", "B", NUMBER, AT(rates[0]), ALL, GIVEN, "rate of infection by each infected neighbour"},
    {"gamma", "G", NUMBER, AT(rates[1]), ALL, GIVEN, "rate of recovery"},
    {"epsilon", "E", NUMBER, AT(rates[2]), ALL, GIVEN, "rate of infection from outside"},
    {"duration", "T", POSITIVE, AT(duration), SIMULATE, SIMULATE, "time of the last snapshot"},
    {"step", "DT", POSITIVE, AT(step), SIMULATE, SIMULATE, "time between snapshots"},
    {"truth", "LINKS", TEXT, AT(truth), INFER, 0, "a network to compare the result with"},
    {"method", "auto|greedy|maxvol", CHOICE, AT(method), INFER, 0,
     "how the search chooses networks"},
    {"start", "relaxed|score|LINKS", TEXT, AT(start), INFER, 0,
     "start at rounded weights, or the paper's guess"},
    {"temperature", "TAU", POSITIVE, AT(temperature), INFER, 0,
     "a cross runs on likelihood^(1/TAU)"},
    {"sweeps", "K", COUNT, AT(sweeps), INFER, 0, "stop after K sweeps"},
    {"max-evaluations", "M", COUNT, AT(max_evaluations), INFER, 0, "stop after M likelihoods"},
    {"probabilities", "", SWITCH, AT(probabilities), INFER, 0, "also find each link's probability"},
    {"prior", "P", CHANCE, AT(prior), INFER, 0, "prior probability of a link (default 0.5)"},
    {"priors", "FILE", TEXT, AT(priors), INFER, 0, "the same by pair: source,target,probability"},
    {"present", "LINKS", TEXT, AT(known[1]), INFER, 0, "links known to be present"},
    {"absent", "LINKS", TEXT, AT(known[0]), INFER, 0, "links known to be absent"},
    {"seed", "S", WHOLE, AT(seed), SIMULATE | INFER, 0, "seed of the random numbers (default 0)"},
    {"solver", "auto|exact|tt|approx", CHOICE, AT(solver), ANALYSES, 0,
     "how likelihoods are computed"},
    {"threads", "K", COUNT, AT(threads), ANALYSES, 0, "threads to compute with (default 1)"},
    {"sensitivity", "P", CHANCE, AT(sensitivity), ANALYSES, 0,
     "chance that the infected test positive"},
    {"specificity", "P", CHANCE, AT(specificity), ANALYSES, 0,
     "chance that the others test negative"},
    {"time", "COL", TEXT, AT(columns[0]), ANALYSES, 0, "the column of times"},
    {"node", "COL", TEXT, AT(columns[1]), ANALYSES, 0, "the column of node names, in a long file"},
    {"state", "COL", TEXT, AT(columns[2]), ANALYSES, 0, "the column of states, in a long file"},
    {"group", "COL", TEXT, AT(columns[3]), ANALYSES, 0,
     "the column of groups, each with a network"},
    {"series", "COL", TEXT, AT(columns[4]), ANALYSES, 0, "the column of independent series"},
    {"date-order", "auto|dmy|mdy|ymd", CHOICE, AT(date_order), ANALYSES, 0,
     "how to read 03/04/2024"},
    {"infected", "CODES", TEXT, AT(codes[2]), ANALYSES, 0,
     "codes for infected, separated by commas"},
    {"susceptible", "CODES", TEXT, AT(codes[1]), ANALYSES, 0, "codes for susceptible"},
    {"missing", "CODES", TEXT, AT(codes[0]), ANALYSES, 0, "more codes for not observed"},
    {"journal", "FILE", TEXT, AT(journal), FIT | INFER, 0,
     "record likelihoods, and resume from them"},
    {"output", "FILE", TEXT, AT(output), INFER, 0, "write the network: .csv, .graphml or .dot"},
    {"report", "FILE.html", TEXT, AT(report), INFER, 0, "write a page that shows the result"},
    {"json", "", SWITCH, AT(json), ANALYSES, 0, "print one JSON object"},
};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };

typedef struct {
    const char *name;
    verb verb;
    const char *summary, *example;
} command;

static const command commands[] = {
    {"simulate", SIMULATE, "Simulate an epidemic from its first node, and print snapshots as CSV",
     "--network chain:9 --beta 1 --gamma 0.5 --epsilon 0.01 \\\n"
     "      --duration 200 --step 0.1 > snapshots.csv"},
    {"loglik", LOGLIK, "Compute the log-likelihood of a network",
     "snapshots.csv --network chain --beta 1 --gamma 0.5 --epsilon 0.01"},
    {"fit", FIT, "Estimate the rates that are not given, for a network",
     "snapshots.csv --network chain"},
    {"infer", INFER, "Find the most likely network, and the rates that are not given",
     "snapshots.csv --probabilities --truth chain --report report.html"},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static const char snapshots_help[] =
    "SNAPSHOTS is a wide or long CSV file, or - for standard input.\n";
static const char links_help[] =
    "LINKS is a list of links, an adjacency matrix, or one of complete, empty, chain and ring\n"
    "(for simulate, with the number of nodes: chain:9).\n";

static void print_overview(FILE *file)
{
    fputs("Infer a contact network from snapshots of an epsilon-SIS epidemic.\n\n"
          "Usage: ttcme COMMAND [ARGUMENTS]\n\n",
          file);
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++)
        fprintf(file, "  %-9s %s\n", c->name, c->summary);
    fputs("\nExamples:\n", file);
    for (const command *c = commands; c < commands + COMMAND_COUNT; c++)
        fprintf(file, "  ttcme %s %s\n", c->name, c->example);
    fputs("\nSee 'ttcme COMMAND --help' for a command's flags.\n", file);
}

static void print_help(const command *c)
{
    printf("%s.\n\nUsage: ttcme %s%s", c->summary, c->name,
           c->verb == SIMULATE ? "" : " SNAPSHOTS");
    for (const flag *f = flags; f < flags + FLAG_COUNT; f++)
        if (f->needs & (int)c->verb)
            printf(" --%s %s", f->name, f->value);
    puts(" [FLAGS]\n");
    for (const flag *f = flags; f < flags + FLAG_COUNT; f++)
        if (f->takes & (int)c->verb)
            printf("  --%s %-*s %s\n", f->name, 28 - (int)strlen(f->name), f->value, f->help);
    printf("\n%s%s\nExample:\n  ttcme %s %s\n", c->verb == SIMULATE ? "" : snapshots_help,
           links_help, c->name, c->example);
}

static bool parse_choice(const char *words, const char *text, int *choice)
{
    for (*choice = 0; *words; ++*choice) {
        size_t length = strcspn(words, "|");
        if (strlen(text) == length && strncmp(words, text, length) == 0)
            return true;
        words += length + (words[length] == '|');
    }
    return false;
}

/* Stores a flag's value. Returns NULL, or what the value should have been. */
static const char *store(const flag *f, const char *text, request *r)
{
    void *place = (char *)r + f->offset;
    char *end;
    errno = 0;
    if (f->kind == CHOICE)
        return parse_choice(f->value, text, place) ? NULL : f->value;
    if (f->kind == TEXT) {
        *(const char **)place = text;
        return *text ? NULL : "some text";
    }
    if (f->kind == WHOLE || f->kind == COUNT) {
        uint64_t whole = *(uint64_t *)place = strtoull(text, &end, 10);
        if (*text >= '0' && *text <= '9' && !*end && !errno && (whole > 0 || f->kind == WHOLE))
            return NULL;
        return f->kind == WHOLE ? "a whole number" : "a whole number above 0";
    }
    double number = *(double *)place = strtod(text, &end);
    if (f->kind == CHANCE)
        return !*end && number > 0 && number <= 1 ? NULL : "a number above 0, and at most 1";
    if (end > text && !*end && isfinite(number) && (f->kind == NUMBER ? number >= 0 : number > 0))
        return NULL;
    return f->kind == NUMBER ? "a number, at least 0" : "a number above 0";
}

/* Takes the flag at argv[*i], and its value. */
static ttc_status take_flag(char **argv, int *i, request *r, bool *given)
{
    const char *word = argv[*i], *name = word + 2, *value = strchr(word, '=');
    size_t length = strcspn(name, "=");
    const flag *f = flags;
    while (f < flags + FLAG_COUNT &&
           (word[1] != '-' || strlen(f->name) != length || strncmp(f->name, name, length) != 0))
        f++;
    if (f == flags + FLAG_COUNT || !(f->takes & (int)r->verb))
        return failure(TTC_ERROR_ARGUMENT, "%s has no flag %s", argv[1], word);
    given[f - flags] = true;
    if (f->kind == SWITCH) {
        *((bool *)r + f->offset) = true;
        return value ? failure(TTC_ERROR_ARGUMENT, "--%s takes no value", f->name) : TTC_OK;
    }
    value = value ? value + 1 : argv[++*i];
    if (!value)
        return failure(TTC_ERROR_ARGUMENT, "--%s needs a value: %s", f->name, f->value);
    const char *wanted = store(f, value, r);
    return wanted ? failure(TTC_ERROR_ARGUMENT, "--%s needs %s, not '%s'", f->name, wanted, value)
                  : TTC_OK;
}

static ttc_status parse_flags(int argc, char **argv, request *r)
{
    bool given[FLAG_COUNT] = {false};
    for (int i = 2; i < argc; i++) {
        if (argv[i][0] == '-' && argv[i][1]) {
            if (take_flag(argv, &i, r, given))
                return TTC_ERROR_ARGUMENT;
        } else if (r->snapshots || r->verb == SIMULATE) {
            return failure(TTC_ERROR_ARGUMENT, "unexpected argument '%s'", argv[i]);
        } else {
            r->snapshots = argv[i];
        }
    }
    if (!r->snapshots && r->verb != SIMULATE)
        return failure(TTC_ERROR_ARGUMENT, "%s needs a SNAPSHOTS file", argv[1]);
    for (const flag *f = flags; f < flags + FLAG_COUNT; f++)
        if (f->needs & (int)r->verb && !given[f - flags])
            return failure(TTC_ERROR_ARGUMENT, "%s needs --%s %s", argv[1], f->name, f->value);
    if (r->output && !network_writer(r->output))
        return failure(TTC_ERROR_ARGUMENT,
                       "--output needs a name that ends in .csv, .graphml or .dot");
    size_t nodes;
    if (r->verb == SIMULATE && named_shape(r->network, &nodes) >= 0 && nodes == 0)
        return failure(TTC_ERROR_ARGUMENT, "simulate needs the number of nodes, as in chain:9");
    return TTC_OK;
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

bool parse_arguments(int argc, char **argv, request *r, int *exit_status)
{
    *r = (request){.rates = {NAN, NAN, NAN}, .sensitivity = 1, .specificity = 1};
    *exit_status = argc > 1 ? EXIT_DONE : EXIT_USAGE;
    if (argc < 2 || asks_for_help(argv[1]) || strcmp(argv[1], "help") == 0) {
        print_overview(argc > 1 ? stdout : stderr);
        return false;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("ttcme %s\n", ttc_version());
        return false;
    }
    const command *c = commands;
    while (c < commands + COMMAND_COUNT && strcmp(c->name, argv[1]) != 0)
        c++;
    if (c == commands + COMMAND_COUNT) {
        fprintf(stderr, "ttcme: there is no command '%s'\nSee 'ttcme --help'.\n", argv[1]);
        *exit_status = EXIT_USAGE;
        return false;
    }
    for (int i = 2; i < argc; i++)
        if (asks_for_help(argv[i])) {
            print_help(c);
            return false;
        }
    r->verb = c->verb;
    if (parse_flags(argc, argv, r) == TTC_OK)
        return true;
    fprintf(stderr, "ttcme: %s\nSee 'ttcme %s --help'.\n", ttc_last_error(), c->name);
    *exit_status = EXIT_USAGE;
    return false;
}

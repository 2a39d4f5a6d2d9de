/* Parsing a command's flags into a request, and checking them. */
#include "front/parse.h"

#include "common/failure.h"
#include "front/inputs.h"
#include "front/model.h"
#include "front/options.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether the first `length` characters of `text` are the whole of `word`. */
static bool spells(const char *text, size_t length, const char *word)
{
    return strlen(word) == length && strncmp(text, word, length) == 0;
}

/* Finds the position of `text` among `words`, which are separated by |. */
static bool parse_choice(const char *text, const char *words, int *choice)
{
    for (int position = 0; *words; position++) {
        size_t length = strcspn(words, "|");
        if (spells(words, length, text)) {
            *choice = position;
            return true;
        }
        words += length;
        if (*words == '|')
            words++;
    }
    return false;
}

static bool parse_whole(const char *text, uint64_t *whole)
{
    /* strtoull() would also take a minus sign, and wrap the number around. */
    if (*text < '0' || *text > '9')
        return false;
    char *end;
    errno = 0;
    *whole = strtoull(text, &end, 10);
    return *end == '\0' && errno == 0;
}

static bool parse_finite(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return end > text && *end == '\0' && isfinite(*number);
}

static bool parse_probability(const char *text, double *number)
{
    return parse_finite(text, number) && *number > 0 && *number <= 1;
}

static bool parse_first(const char *text, first_state *first)
{
    int kind;
    *first = (first_state){.given = true, .kind = TTCME_FIRST_PREVALENCE};
    if (!parse_choice(text, "uniform|stationary", &kind))
        return parse_finite(text, &first->prevalence) && first->prevalence >= 0 &&
               first->prevalence <= 1;
    first->kind = (ttcme_first)kind;
    return true;
}

static ttc_status bad_value(const flag_spec *flag, const char *text, const char *expected)
{
    return failure(TTC_ERROR_ARGUMENT, "--%s needs %s, not '%s'", flag->name, expected, text);
}

static ttc_status append_text(const flag_spec *flag, const char *text, text_list *list)
{
    if (list->count == MAX_REPEATS)
        return failure(TTC_ERROR_LIMIT, "--%s may be given %d times", flag->name, MAX_REPEATS);
    list->texts[list->count++] = text;
    return TTC_OK;
}

/* Stores a flag's value in its field of the request. `text` is NULL if no value was given. */
static ttc_status store_value(const flag_spec *flag, const char *text, request *req)
{
    if (flag->kind == VALUE_NONE && text)
        return failure(TTC_ERROR_ARGUMENT, "--%s takes no value", flag->name);
    if (flag->kind != VALUE_NONE && !text)
        return failure(TTC_ERROR_ARGUMENT, "--%s needs a value: %s", flag->name, flag->value);

    void *field = (char *)req + flag->offset;
    uint64_t *whole = field;
    double *number = field;
    switch (flag->kind) {
    case VALUE_NONE:
        *(bool *)field = true;
        break;
    case VALUE_TEXT:
        if (*text == '\0')
            return bad_value(flag, text, "some text");
        *(const char **)field = text;
        break;
    case VALUE_TEXTS:
        return append_text(flag, text, field);
    case VALUE_CHOICE:
        if (!parse_choice(text, flag->value, field))
            return bad_value(flag, text, flag->value);
        break;
    case VALUE_NONNEGATIVE:
        if (!parse_finite(text, number) || *number < 0)
            return bad_value(flag, text, "a number, at least 0");
        break;
    case VALUE_POSITIVE:
        if (!parse_finite(text, number) || *number <= 0)
            return bad_value(flag, text, "a number above 0");
        break;
    case VALUE_PROBABILITY:
        if (!parse_probability(text, number))
            return bad_value(flag, text, "a number above 0, and at most 1");
        break;
    case VALUE_ACCURACY:
        req->has_test = true;
        if (estimates(req->command) && strcmp(text, "estimate") == 0)
            *number = NAN;
        else if (!parse_probability(text, number))
            return bad_value(
                flag, text,
                "a number above 0, and at most 1 (or, for fit, infer and sample, 'estimate')");
        break;
    case VALUE_FIRST:
        if (!parse_first(text, field))
            return bad_value(flag, text, "uniform, stationary or a probability from 0 to 1");
        break;
    case VALUE_WHOLE:
        if (!parse_whole(text, whole))
            return bad_value(flag, text, "a whole number");
        break;
    case VALUE_COUNT:
        if (!parse_whole(text, whole) || *whole == 0)
            return bad_value(flag, text, "a whole number above 0");
        break;
    }
    return TTC_OK;
}

/* The flag that "--name" or "--name=value" means, or NULL if there is none. It is one that the
 * command takes, if possible. */
static const flag_spec *find_flag(const command_spec *command, const char *word)
{
    if (strncmp(word, "--", 2) != 0)
        return NULL;
    const char *name = word + 2;
    size_t length = strcspn(name, "=");
    const flag_spec *found = NULL;
    for (const flag_spec *flag = flags; flag->name; flag++)
        if (spells(name, length, flag->name) && (!found || takes_flag(command, flag)))
            found = flag;
    return found;
}

/* Parses the flag at words[*position], and marks it in `given`. If the flag's value is the next
 * word, it moves *position on to that word. */
static ttc_status parse_flag(const command_spec *command, char **words, size_t *position,
                             bool given[MAX_FLAGS], request *req)
{
    const char *word = words[*position];
    const flag_spec *flag = find_flag(command, word);
    if (flag && !takes_flag(command, flag) && flag->refusal)
        return failure(TTC_ERROR_ARGUMENT, "%s has no flag --%s: %s", command->name, flag->name,
                       flag->refusal);
    if (!flag || !takes_flag(command, flag))
        return failure(TTC_ERROR_ARGUMENT, "%s has no flag %s", command->name, word);
    given[flag - flags] = true;

    const char *equals = strchr(word, '=');
    const char *value = NULL;
    if (equals)
        value = equals + 1;
    else if (flag->kind != VALUE_NONE)
        value = words[++*position];
    return store_value(flag, value, req);
}

/* With --network the links are given, and without it they are sought. Some flags serve only one. */
static ttc_status check_link_flags(const request *req)
{
    const struct {
        const char *name;
        bool given;
    } for_sought_links[] = {
        {"prior", req->prior > 0}, {"priors", req->priors}, {"present", req->present},
        {"absent", req->absent},   {"truth", req->truth},   {"output", req->output},
    };
    for (size_t i = 0; i < sizeof for_sought_links / sizeof *for_sought_links; i++)
        if (req->network && for_sought_links[i].given)
            return failure(TTC_ERROR_ARGUMENT,
                           "--%s is for links that are sampled, but --network fixes them",
                           for_sought_links[i].name);
    if (!req->weights && !req->directed)
        return TTC_OK;
    const char *name = req->weights ? "weights" : "directed";
    if (!req->network)
        return failure(TTC_ERROR_ARGUMENT,
                       "--%s needs --network: sampled links have weight 1 and no direction", name);
    named_shape named;
    if (parse_shape(req->network, &named))
        return failure(TTC_ERROR_ARGUMENT, "--%s needs a --network that is a file, not '%s'", name,
                       req->network);
    return TTC_OK;
}

/* The checks that need the whole command line. */
static ttc_status check_request(const command_spec *command, const bool given[MAX_FLAGS],
                                const request *req)
{
    if (command->id != SIMULATE && !req->snapshots)
        return failure(TTC_ERROR_ARGUMENT, "%s needs a SNAPSHOTS file", command->name);
    for (const flag_spec *flag = flags; flag->name; flag++)
        if (needs_flag(command, flag) && !given[flag - flags])
            return failure(TTC_ERROR_ARGUMENT, "%s needs --%s %s", command->name, flag->name,
                           flag->value);
    if (req->output && network_kind_of(req->output) == UNKNOWN_NETWORK_KIND)
        return failure(TTC_ERROR_ARGUMENT,
                       "--output needs a name that ends in .csv, .graphml or .dot");
    named_shape named;
    bool is_shape = req->network && parse_shape(req->network, &named);
    if (is_shape && command->id == SIMULATE && named.nodes == 0 && !req->nodes)
        return failure(TTC_ERROR_ARGUMENT,
                       "simulate needs the number of nodes, as in chain:9, or --nodes FILE");
    for (int hazard = 0; hazard < HAZARD_COUNT; hazard++)
        if (command->id == SIMULATE && !req->nodes && req->covariates[hazard].count > 0)
            return failure(TTC_ERROR_ARGUMENT, "simulate needs --nodes FILE for the values of '%s'",
                           req->covariates[hazard].texts[0]);
    if (req->missed >= 1)
        return failure(TTC_ERROR_ARGUMENT, "--missed needs a share below 1, such as 0.1");
    ttc_status status = check_link_flags(req);
    if (status)
        return status;
    status = check_parameter_priors(req);
    if (status)
        return status;
    return check_model_flags(req, command->name);
}

ttc_status parse_request(const command_spec *command, char **words, request *req)
{
    *req = (request){.command = command->id, .sensitivity = 1, .specificity = 1};
    for (int rate = 0; rate < RATE_COUNT; rate++)
        req->rates[rate] = NAN;

    bool given[MAX_FLAGS] = {false}; /* indexed like the table of flags */
    for (size_t position = 0; words[position]; position++) {
        const char *word = words[position];
        /* A lone dash is not a flag: it names standard input. */
        if (word[0] == '-' && word[1] != '\0') {
            ttc_status status = parse_flag(command, words, &position, given, req);
            if (status)
                return status;
        } else if (command->id != SIMULATE && !req->snapshots) {
            req->snapshots = word;
        } else {
            return failure(TTC_ERROR_ARGUMENT, "unexpected argument '%s'", word);
        }
    }
    return check_request(command, given, req);
}

const command_spec *find_command(const char *name)
{
    for (const command_spec *command = commands; command->name; command++)
        if (strcmp(command->name, name) == 0)
            return command;
    return NULL;
}

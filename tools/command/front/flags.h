/* The tables of commands and flags, from which both parsing and help come. */
#ifndef TTCME_COMMAND_FLAGS_H
#define TTCME_COMMAND_FLAGS_H

#include "front/request.h"

typedef struct {
    const char *name;
    command_id id;
    const char *summary;
    const char *example; /* the arguments that follow the command's name */
} command_spec;

/* What a flag's value may be, and the type of the request's field that receives it. */
typedef enum {
    VALUE_NONE,        /* bool: set if the flag is present */
    VALUE_TEXT,        /* const char *: not empty */
    VALUE_TEXTS,       /* text_list: one more text each time that the flag is given */
    VALUE_CHOICE,      /* int: the position of the word in the flag's `value` */
    VALUE_NONNEGATIVE, /* double: finite, and at least 0 */
    VALUE_POSITIVE,    /* double: finite, and above 0 */
    VALUE_PROBABILITY, /* double: above 0, and at most 1 */
    VALUE_ACCURACY,    /* double: such a probability, or NaN for the word "estimate" */
    VALUE_FIRST,       /* first_state */
    VALUE_WHOLE,       /* uint64_t */
    VALUE_COUNT        /* uint64_t: above 0 */
} value_kind;

typedef struct {
    const char *name;  /* without its two dashes */
    const char *value; /* how help shows the value; for a choice, its words separated by | */
    value_kind kind;
    size_t offset;           /* of the field in a request */
    int taken_by, needed_by; /* sets of command_id bits */
    const char *help;
    const char *heading; /* in the help, of the flags from this one on; NULL for no new one */
    const char *refusal; /* why the other commands do not take it, if that needs saying */
} flag_spec;

/* There are at most this many flags. */
enum { MAX_FLAGS = 128 };

/* Both tables are in the order of the help, and end with an entry whose name is NULL. A flag
 * that needs other help under another command has an entry for each. */
extern const command_spec commands[];
extern const flag_spec flags[];

static inline bool takes_flag(const command_spec *command, const flag_spec *flag)
{
    return flag->taken_by & (int)command->id;
}

static inline bool needs_flag(const command_spec *command, const flag_spec *flag)
{
    return flag->needed_by & (int)command->id;
}

#endif

/* Running the command. */
#ifndef TESTS_SHELL_H
#define TESTS_SHELL_H

#include "scratch.h"

#include <jansson.h>
#include <sys/wait.h>

#define RATES " --beta 1 --gamma 0.5 --epsilon 0.01 "

static char *out, *err; /* of the last run */

/* Runs a shell line in which ttcme is the command under test, and returns its exit status. */
static inline int run(const char *line)
{
    char script[2048];
    snprintf(script, sizeof script, "ttcme() { \"$TTCME\" \"$@\"; }; (%s) >stdout 2>stderr", line);
    int status = system(script); /* NOLINT(cert-env33-c): the shell is the user's way in */
    free(out);
    free(err);
    out = read_bytes("stdout", NULL);
    err = read_bytes("stderr", NULL);
    require(WIFEXITED(status));
    return WEXITSTATUS(status);
}

/* The object that a successful run prints; it lives until the next call. */
static inline json_t *run_json(const char *line)
{
    static json_t *root;
    if (run(line) != 0)
        fail_now("%s: %s", line, err);
    json_decref(root);
    root = json_loads(out, 0, NULL);
    require(json_is_object(root));
    return root;
}

static inline double number_in(const json_t *object, const char *key)
{
    require(json_is_number(json_object_get(object, key)));
    return json_number_value(json_object_get(object, key));
}

#define assert_fails(line, status, words)                                                          \
    (assert_int_equal(run(line), (status)), assert_contains(err, (words)),                         \
     assert_string_equal(out, ""))

#endif

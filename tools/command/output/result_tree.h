/* The result as a tree of values, which the command prints as JSON and Python takes as objects. */
#ifndef TTCME_COMMAND_RESULT_TREE_H
#define TTCME_COMMAND_RESULT_TREE_H

#include "front/outcome.h"

/* How one host makes its values. */
typedef struct {
    /* These return a new value, or NULL if memory ran out. */
    void *(*object)(void);
    void *(*list)(void);
    void *(*null)(void);
    void *(*text)(const char *text);
    void *(*number)(double number); /* which may be infinite or NaN */
    void *(*count)(uint64_t count);

    /* These take over `value` even if they fail, as they do if it or its container is NULL. */
    bool (*set)(void *object, const char *key, void *value);
    bool (*append)(void *list, void *value);

    /* A member, which the object still owns; NULL if there is none, or no object. */
    void *(*get)(void *object, const char *key);
} tree_maker;

/* The caller releases `*out`, which may be NULL, even after an error. */
ttc_status build_result_tree(const outcome *run, const tree_maker *make, void **out);

#endif

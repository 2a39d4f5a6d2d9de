/* The result, as one JSON object. */
#include "print_json.h"

#include "output/result_tree.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>

enum { SIGNIFICANT_DIGITS = 15 };

static void *make_object(void) { return json_object(); }
static void *make_list(void) { return json_array(); }
static void *make_null(void) { return json_null(); }
static void *make_text(const char *text) { return json_string(text); }
static void *make_count(uint64_t count) { return json_integer((json_int_t)count); }

/* JSON has no infinity and no NaN. */
static void *make_number(double number)
{
    return isfinite(number) ? json_real(number) : json_null();
}

static bool set(void *object, const char *key, void *value)
{
    return json_object_set_new(object, key, value) == 0;
}

static bool append(void *list, void *value) { return json_array_append_new(list, value) == 0; }
static void *get(void *object, const char *key) { return json_object_get(object, key); }

ttc_status print_json(const outcome *run)
{
    static const tree_maker jansson = {.object = make_object,
                                       .list = make_list,
                                       .null = make_null,
                                       .text = make_text,
                                       .number = make_number,
                                       .count = make_count,
                                       .set = set,
                                       .append = append,
                                       .get = get};
    void *root;
    ttc_status status = build_result_tree(run, &jansson, &root);
    if (!status) {
        json_dumpf(root, stdout, JSON_REAL_PRECISION(SIGNIFICANT_DIGITS));
        putchar('\n');
    }
    json_decref(root);
    return status;
}

/* A small search that keeps a journal. */
#ifndef TESTS_JOURNALED_H
#define TESTS_JOURNALED_H

#include "scratch.h"
#include "ttcross/box.h"

/* A record has 8 bytes of value, 2 of index and 4 of checksum. */
enum { BUDGET = 20, RECORD_SIZE = 14 };

static inline box journaled_box(const char *path, box_function f)
{
    box b = box_of(8, NULL, 4, f, TTC_METHOD_AUTO);
    assert_ok(ttc_options_set_max_evaluations(b.options, BUDGET));
    assert_ok(ttc_options_set_journal(b.options, path, "test"));
    return b;
}

/* Runs to the end, and returns how many evaluations the journal did not have. */
static inline uint64_t calls_to_finish(const char *path)
{
    box b = journaled_box(path, neighbour_terms);
    assert_ok(box_run(&b, ttc_maximize));
    uint64_t calls = b.calls;
    box_free(&b);
    return calls;
}

#endif

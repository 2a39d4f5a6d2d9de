/* The journal: an append-only file of evaluations. docs/formats.md has the layout. */
#ifndef TTCI_JOURNAL_H
#define TTCI_JOURNAL_H

#include "base/point_table.h"

#include <ttcross/ttcross.h>

typedef struct ttci_journal ttci_journal;

/* Opens or creates the file, locks it, and reads it. After an error the file is as it was. */
ttc_status ttci_journal_open(const char *path, const char *label, size_t dims, const int32_t *sizes,
                             ttci_journal **out);

/* Accepts NULL. An error means that the last records may not be on the disk. */
ttc_status ttci_journal_close(ttci_journal *j);

/* The points that the file had when it was opened, each with its first value. */
ttci_point_table *ttci_journal_records(ttci_journal *j);

/* The same records in the order of the file, where a point may come more than once. */
typedef struct {
    size_t entry; /* in the table above */
    double value;
} ttci_record;

size_t ttci_journal_record_count(const ttci_journal *j);
ttci_record ttci_journal_record(const ttci_journal *j, size_t i);

/* Threads may call these two at once. The first looks a point up in the table above. If it is not
 * there, the result is false and nothing is written. */
bool ttci_journal_find(ttci_journal *j, const int32_t *index, double *value);
ttc_status ttci_journal_append(ttci_journal *j, const int32_t *index, double value);

#endif

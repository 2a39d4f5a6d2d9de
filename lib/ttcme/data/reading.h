/* The record of how data were read from a file: its layout, what each column was taken for, and
 * notes on what may be a mistake. Results repeat the notes. */
#ifndef TTMI_DATA_READING_H
#define TTMI_DATA_READING_H

#include "base/platform/printf.h"

#include <ttcross/ttcme.h>

/* Each check of a file gives one note at most, and there are fewer checks than this. */
enum { TTMI_MAX_FILE_NOTES = 24 };

typedef struct {
    const char *name;
    ttcme_role role;
} ttmi_column_use;

typedef struct {
    const char *texts[TTMI_MAX_FILE_NOTES]; /* [count] */
    size_t count;
    const char *late_starts; /* the one that says that late nodes count as present, or NULL */
} ttmi_file_notes;

/* The data's pool owns the texts. */
typedef struct {
    ttcme_layout layout;
    ttmi_column_use *columns; /* [column_count], freed with free() */
    size_t column_count, column_capacity;
    ttmi_file_notes notes;
} ttmi_reading;

/* Records that a column had a role. The name is copied. */
ttc_status ttmi_add_column_use(ttcme_data *data, const char *name, ttcme_role role);

/* Adds a note, which is a whole sentence. */
ttc_status ttmi_add_file_note(ttcme_data *data, const char *format, ...) TTCI_PRINTF(2, 3);

#endif

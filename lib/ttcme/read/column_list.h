/* Finding the columns that the user lists, as in "pcr,culture" or "4,5". */
#ifndef TTMI_COLUMN_LIST_H
#define TTMI_COLUMN_LIST_H

#include "read/table.h"

enum { TTMI_MAX_LISTED_COLUMNS = 256 };

typedef struct {
    uint32_t columns[TTMI_MAX_LISTED_COLUMNS]; /* [count], all different */
    size_t count;
    const char *unread; /* the rest of the text, from an entry that failed; or NULL */
} ttmi_column_list;

/* Each entry of the text, which may be NULL, is a header, perhaps in another case, or else a number
 * from 1. A header may itself have commas. One that several columns share lists them all. */
void ttmi_find_listed_columns(const ttmi_table *table, size_t header, const char *text,
                              ttmi_column_list *list);

bool ttmi_lists_column(const ttmi_column_list *list, size_t column);

/* An error, which names the flag, unless every entry was found. */
ttc_status ttmi_check_column_list(const ttmi_table *table, size_t header,
                                  const ttmi_column_list *list, const char *flag);

#endif

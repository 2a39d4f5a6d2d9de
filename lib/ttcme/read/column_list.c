/* Finding the columns that the user lists. */
#include "read/column_list.h"

#include "base/memory.h"
#include "read/cells.h"

#include <string.h>

enum { LONGEST_QUOTED = 60 };

static bool ends_entry(const char *text)
{
    text += strspn(text, " ");
    return *text == ',' || *text == '\0';
}

/* 0 unless the name is the text's next entry. A longer name scores more, so that the header "a,b"
 * beats "a"; and of two as long, one in the same case. */
static size_t score_name(const char *name, const char *text)
{
    size_t length = 0;
    while (name[length] && ttmi_lower(name[length]) == ttmi_lower(text[length]))
        length++;
    if (length == 0 || name[length] || !ends_entry(text + length))
        return 0;
    return 2 * length + (strncmp(name, text, length) == 0);
}

bool ttmi_lists_column(const ttmi_column_list *list, size_t column)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->columns[i] == column)
            return true;
    return false;
}

static bool add_column(ttmi_column_list *list, size_t column)
{
    if (ttmi_lists_column(list, column))
        return true;
    if (list->count == TTMI_MAX_LISTED_COLUMNS)
        return false;
    list->columns[list->count++] = (uint32_t)column;
    return true;
}

/* Adds the column whose number starts the text. Returns the length of that entry, or 0. */
static size_t add_by_number(size_t width, const char *text, ttmi_column_list *list)
{
    size_t length = 0, number = 0;
    for (; ttmi_is_digit(text[length]) && number <= width; length++)
        number = 10 * number + (size_t)(text[length] - '0');
    if (number < 1 || number > width || !ends_entry(text + length))
        return 0;
    return add_column(list, number - 1) ? length : 0;
}

/* Adds the columns that the text's next entry means. Returns the length of that entry, or 0. */
static size_t add_entry(const ttmi_table *table, size_t header, const char *text,
                        ttmi_column_list *list)
{
    size_t width = table->rows[header].filled, best = 0;
    for (size_t column = 0; column < width; column++)
        best = ttci_max(best, score_name(ttmi_cell(table, header, column), text));
    if (best == 0)
        return add_by_number(width, text, list);
    for (size_t column = 0; column < width; column++)
        if (score_name(ttmi_cell(table, header, column), text) == best && !add_column(list, column))
            return 0;
    return best / 2;
}

void ttmi_find_listed_columns(const ttmi_table *table, size_t header, const char *text,
                              ttmi_column_list *list)
{
    list->count = 0;
    list->unread = NULL;
    if (!text)
        return;
    for (text += strspn(text, ", "); *text; text += strspn(text, ", ")) {
        size_t length = add_entry(table, header, text, list);
        if (length == 0) {
            list->unread = text;
            return;
        }
        text += length;
    }
}

ttc_status ttmi_check_column_list(const ttmi_table *table, size_t header,
                                  const ttmi_column_list *list, const char *flag)
{
    if (!list->unread)
        return TTC_OK;
    if (list->count == TTMI_MAX_LISTED_COLUMNS)
        return ttmi_bad_row(table, header, "--%s lists over %d columns; remove some from the file",
                            flag, TTMI_MAX_LISTED_COLUMNS);
    int length = (int)ttci_min(strcspn(list->unread, ","), LONGEST_QUOTED);
    return ttmi_bad_row(table, header, "the header has no column \"%.*s\"; check --%s", length,
                        list->unread, flag);
}

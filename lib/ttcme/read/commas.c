/* Looking among a table's numbers for evidence of what their commas mean. */
#include "read/commas.h"

#include <string.h>

/* A comma that groups thousands has at most three digits before it, the first of which is not 0,
 * and exactly three after it. */
static bool may_group_thousands(const char *text, const char *comma)
{
    return *text != '0' && comma - text <= 3 && strlen(comma + 1) == 3;
}

ttc_status ttmi_check_commas(const ttmi_table *table, size_t first_row, size_t first_column,
                             size_t columns, const char *contents)
{
    if (table->separator == ';')
        return TTC_OK;
    const char *doubtful = NULL;
    size_t doubtful_row = 0;
    for (size_t row = first_row; row < table->row_count; row++) {
        for (size_t column = first_column; column < first_column + columns; column++) {
            const char *text = ttmi_cell(table, row, column);
            const char *comma = strchr(text, ',');
            if (comma && !may_group_thousands(text, comma))
                return TTC_OK;
            if (comma && !doubtful) {
                doubtful = text;
                doubtful_row = row;
            }
        }
    }
    if (!doubtful)
        return TTC_OK;
    return ttmi_bad_row(
        table, doubtful_row,
        "the comma in \"%.60s\" could mark decimals or thousands; write the %s without it",
        doubtful, contents);
}

/* Keeping the record of how data were read, and showing it to the caller. */
#include "data/reading.h"

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

ttc_status ttmi_add_column_use(ttcme_data *data, const char *name, ttcme_role role)
{
    ttmi_reading *reading = &data->reading;
    const char *copy = ttci_take_text(&data->pool, name);
    if (!copy || !ttci_reserve(&reading->columns, &reading->column_capacity,
                               reading->column_count + 1, sizeof *reading->columns))
        return ttci_no_memory();
    reading->columns[reading->column_count++] = (ttmi_column_use){.name = copy, .role = role};
    return TTC_OK;
}

ttc_status ttmi_add_file_note(ttcme_data *data, const char *format, ...)
{
    ttmi_file_notes *notes = &data->reading.notes;
    if (notes->count == TTMI_MAX_FILE_NOTES)
        return TTC_OK;
    char text[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *copy = ttci_take_text(&data->pool, text);
    if (!copy)
        return ttci_no_memory();
    notes->texts[notes->count++] = copy;
    return TTC_OK;
}

ttcme_layout ttcme_data_layout(const ttcme_data *data)
{
    return data ? data->reading.layout : TTCME_LAYOUT_AUTO;
}

size_t ttcme_data_column_count(const ttcme_data *data)
{
    return data ? data->reading.column_count : 0;
}

const char *ttcme_data_column_name(const ttcme_data *data, size_t i)
{
    return i < ttcme_data_column_count(data) ? data->reading.columns[i].name : NULL;
}

ttcme_role ttcme_data_column_role(const ttcme_data *data, size_t i)
{
    return i < ttcme_data_column_count(data) ? data->reading.columns[i].role : TTCME_ROLE_IGNORED;
}

size_t ttcme_data_note_count(const ttcme_data *data)
{
    return data ? data->reading.notes.count : 0;
}

const char *ttcme_data_note(const ttcme_data *data, size_t i)
{
    return i < ttcme_data_note_count(data) ? data->reading.notes.texts[i] : NULL;
}

const char *ttcme_data_reference_category(const ttcme_data *data, const char *covariate)
{
    for (size_t c = 0; data && covariate && c < data->covariate_count; c++)
        if (strcmp(data->covariates[c].name, covariate) == 0)
            return data->covariates[c].reference;
    return NULL;
}

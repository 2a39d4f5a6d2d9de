/* Telling a column of numbers from a category, and turning either into covariates. */
#include "read/covariate_column.h"

#include "data/data.h"
#include "read/codes.h"
#include "read/commas.h"
#include "read/row_state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The reference has no effect of its own. */
enum { MAX_CATEGORY_VALUES = TTMI_MAX_EFFECTS + 1 };

/* The rows that hold one kind of value: numbers, or words. */
typedef struct {
    size_t count, first;
} row_tally;

/* The distinct words of a category, in the order of strcmp(). */
typedef struct {
    const char *words[MAX_CATEGORY_VALUES];
    size_t count;
} category;

static const char *text_at(const ttmi_covariate_column *column, size_t row)
{
    return ttmi_unescaped_name(ttmi_data_cell(column->layout, row, column->column));
}

static bool is_away_row(const ttmi_file_layout *layout, size_t row)
{
    const char *text = ttmi_data_cell(layout, row, ttmi_state_column(layout, row));
    int8_t state;
    return ttmi_parse_state(layout->format, text, &state) && state == TTCME_AWAY;
}

/* Sets the entry of a row: its number, NaN if it has no value, or 0 for a word. */
static ttc_status read_entry(ttmi_covariate_column *column, size_t row, row_tally *numbers,
                             row_tally *words)
{
    const ttmi_table *table = column->layout->table;
    const char *text = text_at(column, row);
    double number;
    bool is_number = ttmi_parse_number(text, &number);
    if (!is_number && ttmi_is_missing_value(text)) {
        column->entries[row] = NAN;
        if (is_away_row(column->layout, row))
            return TTC_OK;
        return ttmi_bad_row(table, row, "the covariate \"%.60s\" is missing; fill it in",
                            column->name);
    }
    if (is_number && fabs(number) > TTMI_MAX_COVARIATE)
        return ttmi_bad_row(table, row,
                            "the covariate \"%.60s\" is %.60s, which is too large; rescale it",
                            column->name, text);
    column->entries[row] = is_number ? number : 0;
    row_tally *kind = is_number ? numbers : words;
    if (kind->count++ == 0)
        kind->first = row;
    return TTC_OK;
}

/* The rarer kind of value is taken for the mistake. */
static ttc_status refuse_mixture(const ttmi_covariate_column *column, row_tally numbers,
                                 row_tally words)
{
    bool word_strays = words.count <= numbers.count;
    size_t stray = word_strays ? words.first : numbers.first;
    size_t usual = word_strays ? numbers.first : words.first;
    const ttmi_table *table = column->layout->table;
    return ttmi_bad_row(
        table, stray,
        "the covariate \"%.60s\" is \"%.60s\", which is %s number, unlike \"%.60s\" "
        "on line %u; write numbers only, or for a category words only",
        column->name, text_at(column, stray), word_strays ? "not a" : "a", text_at(column, usual),
        table->rows[usual].line);
}

/* The number of the category's words that sort before this one. */
static size_t place_of_word(const category *values, const char *word)
{
    size_t place = 0;
    while (place < values->count && strcmp(values->words[place], word) < 0)
        place++;
    return place;
}

static ttc_status list_words(const ttmi_covariate_column *column, category *values)
{
    const ttmi_table *table = column->layout->table;
    for (size_t row = column->layout->header + 1; row < table->row_count; row++) {
        if (isnan(column->entries[row]))
            continue;
        const char *word = text_at(column, row);
        size_t place = place_of_word(values, word);
        if (place < values->count && strcmp(values->words[place], word) == 0)
            continue;
        if (values->count == MAX_CATEGORY_VALUES)
            return ttmi_bad_row(table, row,
                                "with \"%.60s\", the category \"%.60s\" has over %d values, which "
                                "is too many; merge some, or write numbers",
                                word, column->name, MAX_CATEGORY_VALUES);
        for (size_t i = values->count++; i > place; i--)
            values->words[i] = values->words[i - 1];
        values->words[place] = word;
    }
    return TTC_OK;
}

static ttc_status read_category(ttmi_covariate_column *column, size_t first_row, ttci_pool *pool)
{
    const ttmi_table *table = column->layout->table;
    category values = {0};
    ttc_status status = list_words(column, &values);
    if (status)
        return status;
    if (values.count < 2)
        return ttmi_bad_row(table, first_row,
                            "the category \"%.60s\" has only one value, \"%.60s\", so it can have "
                            "no effect; leave it out, or write numbers",
                            column->name, text_at(column, first_row));
    for (size_t row = first_row; row < table->row_count; row++)
        if (!isnan(column->entries[row]))
            column->entries[row] = (double)place_of_word(&values, text_at(column, row));

    column->reference = values.words[0];
    column->count = values.count - 1;
    for (size_t k = 0; k < column->count; k++) {
        size_t size = strlen(column->name) + strlen(values.words[k + 1]) + sizeof ":";
        char *name = ttci_take(pool, size, 1);
        if (!name)
            return ttci_no_memory();
        snprintf(name, size, "%s:%s", column->name, values.words[k + 1]);
        column->names[k] = name;
    }
    return TTC_OK;
}

ttc_status ttmi_read_covariate_column(const ttmi_file_layout *layout, size_t i, ttci_pool *pool,
                                      ttmi_covariate_column *column)
{
    const char *name = layout->format->model.covariates[i];
    *column = (ttmi_covariate_column){.layout = layout,
                                      .name = name,
                                      .column = layout->covariates[i],
                                      .names = {name},
                                      .count = 1};
    column->entries = ttci_take(pool, layout->table->row_count, sizeof *column->entries);
    if (!column->entries)
        return ttci_no_memory();
    row_tally numbers = {0}, words = {0};
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        ttc_status status = read_entry(column, row, &numbers, &words);
        if (status)
            return status;
    }
    if (words.count == 0)
        return ttmi_check_commas(layout->table, layout->header + 1,
                                 column->column + layout->has_row_names, 1, "covariates");
    if (numbers.count > 0)
        return refuse_mixture(column, numbers, words);
    return read_category(column, words.first, pool);
}

void ttmi_covariate_values(const ttmi_covariate_column *column, size_t k, const double *entries,
                           size_t count, double *values)
{
    for (size_t i = 0; i < count; i++) {
        double entry = isnan(entries[i]) ? 0 : entries[i];
        values[i] = column->reference ? entry == (double)(k + 1) : entry;
    }
}

ttc_status ttmi_set_constant_covariates(const ttmi_covariate_column *column, const double *entries,
                                        ttcme_data *data)
{
    double *values = malloc(data->nodes * sizeof *values);
    if (!values)
        return ttci_no_memory();
    ttc_status status = TTC_OK;
    for (size_t k = 0; k < column->count && !status; k++) {
        ttmi_covariate_values(column, k, entries, data->nodes, values);
        status = ttcme_data_set_covariate(data, column->names[k], values);
    }
    free(values);
    return status;
}

ttc_status ttmi_record_reference(const ttmi_covariate_column *column, ttcme_data *data)
{
    if (!column->reference)
        return TTC_OK;
    const char *copy = ttci_take_text(&data->pool, column->reference);
    if (!copy)
        return ttci_no_memory();
    for (size_t c = 0; c < data->covariate_count; c++)
        for (size_t k = 0; k < column->count; k++)
            if (strcmp(data->covariates[c].name, column->names[k]) == 0)
                data->covariates[c].reference = copy;
    return TTC_OK;
}

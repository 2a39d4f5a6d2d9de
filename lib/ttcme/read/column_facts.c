/* Judging the kind of a column's cells, and counting their combinations with other columns. */
#include "read/column_facts.h"

#include "base/hash_table.h"
#include "base/random.h"
#include "read/codes.h"
#include "read/dates.h"

/* The kind of a column is judged from its first so many values. */
enum { SAMPLED_VALUES = 1000 };

/* A share of distinct rows is estimated from about so many, which gives it to within 1%. */
enum { SAMPLED_ROWS = 20000 };

/* A column may have this share of other cells, such as "inconclusive" among its tests. */
static const double STRAY_SHARE = 0.2;

static const char test_words[] = "+,-,pos,neg,positive,negative,detected,not detected,infected,"
                                 "uninfected,susceptible,infectious,recovered";

static bool has_value(const ttmi_file_layout *layout, const char *text)
{
    const char *missing = ttmi_given_codes(layout->format, TTCME_MISSING);
    const char *away = ttmi_given_codes(layout->format, TTCME_AWAY);
    if ((missing && ttmi_is_listed(text, missing)) || (away && ttmi_is_listed(text, away)))
        return false;
    return ttmi_is_digit(*text) || !ttmi_is_missing_value(text); /* The first test saves time. */
}

static bool is_of_kind(const ttcme_format *format, const char *text, ttmi_cell_kind kind)
{
    double number;
    int8_t state;
    if (kind == TTMI_NUMBERS)
        return ttmi_parse_number(text, &number);
    if (kind == TTMI_DATES)
        return ttmi_parse_date(text, TTCME_DATE_DMY, &number) ||
               ttmi_parse_date(text, TTCME_DATE_MDY, &number) ||
               ttmi_parse_date(text, TTCME_DATE_YMD, &number);
    return ttmi_is_listed(text, test_words) ||
           (kind == TTMI_STATE_CODES && ttmi_parse_state(format, text, &state));
}

bool ttmi_mostly_holds(const ttmi_file_layout *layout, size_t column, ttmi_cell_kind kind)
{
    size_t values = 0, strays = 0;
    for (size_t row = layout->header + 1; row < layout->table->row_count && values < SAMPLED_VALUES;
         row++) {
        const char *text = ttmi_data_cell(layout, row, column);
        if (!has_value(layout, text))
            continue;
        values++;
        strays += !is_of_kind(layout->format, text, kind);
    }
    return values > 0 && (double)strays <= STRAY_SHARE * (double)values;
}

bool ttmi_is_blank_column(const ttmi_file_layout *layout, size_t column)
{
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++)
        if (*ttmi_data_cell(layout, row, column))
            return false;
    return true;
}

bool ttmi_have_same_states(const ttmi_file_layout *layout, size_t a, size_t b)
{
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        int8_t first, second;
        if (!ttmi_parse_state(layout->format, ttmi_data_cell(layout, row, a), &first) ||
            !ttmi_parse_state(layout->format, ttmi_data_cell(layout, row, b), &second) ||
            first != second)
            return false;
    }
    return true;
}

static bool parse_time(const char *text, ttcme_date_order order, double *time)
{
    return ttmi_parse_date(text, order, time) || ttmi_parse_number(text, time);
}

static bool have_constant_offset(const ttmi_file_layout *layout, size_t a, size_t b,
                                 ttcme_date_order order)
{
    double offset = 0;
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        double first, second;
        if (!parse_time(ttmi_data_cell(layout, row, a), order, &first) ||
            !parse_time(ttmi_data_cell(layout, row, b), order, &second))
            return false;
        if (row > layout->header + 1 && first - second != offset)
            return false;
        offset = first - second;
    }
    return true;
}

bool ttmi_have_same_times(const ttmi_file_layout *layout, size_t a, size_t b)
{
    return have_constant_offset(layout, a, b, TTCME_DATE_DMY) ||
           have_constant_offset(layout, a, b, TTCME_DATE_MDY);
}

/* The FNV-1a digest of a row's group and its cells in three columns. Rows are told apart by it, so
 * that no text is copied. */
static uint64_t digest_row(const ttmi_file_layout *layout, size_t row, size_t a, size_t b, size_t c)
{
    const uint64_t offset_basis = 0xcbf29ce484222325, prime = 0x100000001b3;
    const size_t columns[] = {layout->columns[TTCME_COLUMN_GROUP], a, b, c};
    uint64_t digest = offset_basis;
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        for (const char *at = ttmi_data_cell(layout, row, columns[i]); *at; at++)
            digest = (digest ^ (unsigned char)*at) * prime;
        digest *= prime;
    }
    return digest;
}

static bool lacks_value(const ttmi_file_layout *layout, size_t row, size_t column)
{
    return column != TTMI_NO_COLUMN && !has_value(layout, ttmi_data_cell(layout, row, column));
}

static void add_digest(ttmi_row_counter *counter, ttci_hash_table *seen, uint64_t digest)
{
    if (ttci_hash_table_add(seen, &digest, sizeof digest) == TTCI_NO_KEY)
        counter->failed = true;
}

/* The sample is chosen by the digests, so rows that are alike are all in it, or all out of it. */
double ttmi_distinct_share(ttmi_row_counter *counter, size_t a, size_t b, size_t c)
{
    const ttmi_file_layout *layout = counter->layout;
    size_t rows = ttmi_data_row_count(layout), one_in = 1 + rows / SAMPLED_ROWS;
    ttci_hash_table seen = {0};
    for (size_t i = 0; i < rows && !counter->failed; i++) {
        uint64_t digest = digest_row(layout, layout->header + 1 + i, a, b, c);
        if (ttci_mix(digest) % one_in == 0)
            add_digest(counter, &seen, digest);
    }
    double share = (double)(seen.count * one_in) / (double)ttci_max(rows, 1);
    ttci_hash_table_free(&seen);
    return share;
}

ttmi_row_counts ttmi_count_rows(ttmi_row_counter *counter, size_t needed, size_t a, size_t b,
                                size_t c)
{
    const ttmi_file_layout *layout = counter->layout;
    ttmi_row_counts counts = {0};
    ttci_hash_table seen = {0};
    for (size_t row = layout->header + 1; row < layout->table->row_count && !counter->failed;
         row++) {
        if (lacks_value(layout, row, needed))
            continue;
        add_digest(counter, &seen, digest_row(layout, row, a, b, c));
        counts.rows++;
    }
    counts.distinct = seen.count;
    ttci_hash_table_free(&seen);
    return counts;
}

bool ttmi_varies_within(ttmi_row_counter *counter, size_t column, size_t fixed)
{
    const ttmi_file_layout *layout = counter->layout;
    ttci_hash_table with = {0}, without = {0}; /* the combinations, with and without `column` */
    bool varies = false;
    for (size_t row = layout->header + 1;
         row < layout->table->row_count && !varies && !counter->failed; row++) {
        if (lacks_value(layout, row, column))
            continue;
        add_digest(counter, &with, digest_row(layout, row, fixed, column, TTMI_NO_COLUMN));
        add_digest(counter, &without,
                   digest_row(layout, row, fixed, TTMI_NO_COLUMN, TTMI_NO_COLUMN));
        varies = with.count > without.count;
    }
    ttci_hash_table_free(&with);
    ttci_hash_table_free(&without);
    return varies && !counter->failed;
}

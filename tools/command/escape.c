/* Writing a name so that it stays text in each kind of file. */
#include "escape.h"

#include <stdbool.h>
#include <string.h>

/* Unicode code points. The picture of a control character c below ' ' is CONTROL_PICTURES + c. */
enum {
    DELETE_CHARACTER = 0x7f,
    CONTROL_PICTURES = 0x2400,
    DELETE_PICTURE = 0x2421,
    REPLACEMENT_CHARACTER = 0xfffd
};

enum { NONCHARACTER_BYTES = 3 };

static bool is_control(char c) { return (unsigned char)c < ' ' || c == DELETE_CHARACTER; }

/* Whether the text starts with U+FFFE or U+FFFF in UTF-8, which XML forbids. */
static bool starts_with_noncharacter(const char *text)
{
    return strncmp(text, "\xef\xbf\xbe", NONCHARACTER_BYTES) == 0 ||
           strncmp(text, "\xef\xbf\xbf", NONCHARACTER_BYTES) == 0;
}

/* Whether a spreadsheet would run the cell. Leading apostrophes are skipped, so that the reader can
 * always tell one that put_csv_name() added from those of the name itself. */
static bool looks_like_formula(const char *name)
{
    char first = name[strspn(name, "'")];
    return first != '\0' && strchr("=+-@\t\r", first);
}

void put_csv_name(FILE *file, const char *name)
{
    bool quoted = strpbrk(name, ",;\t\"\r\n") != NULL;
    if (quoted)
        fputc('"', file);
    /* An apostrophe makes the cell text for a spreadsheet. The reader takes it off again. */
    if (looks_like_formula(name))
        fputc('\'', file);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', file);
        fputc(*name, file);
    }
    if (quoted)
        fputc('"', file);
}

static void put_character_reference(FILE *file, int code_point)
{
    fprintf(file, "&#%d;", code_point);
}

/* XML has no way to write most control characters, so they appear as their pictures. */
void put_markup(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (strchr("<>&\"'\t\n\r", *name)) {
            put_character_reference(file, *name);
        } else if (*name == DELETE_CHARACTER) {
            put_character_reference(file, DELETE_PICTURE);
        } else if (is_control(*name)) {
            put_character_reference(file, CONTROL_PICTURES + *name);
        } else if (starts_with_noncharacter(name)) {
            put_character_reference(file, REPLACEMENT_CHARACTER);
            name += NONCHARACTER_BYTES - 1;
        } else {
            fputc(*name, file);
        }
    }
}

static void put_dot_character(FILE *file, char c)
{
    if (c == '"' || c == '\\')
        fputc('\\', file);
    fputc(c, file);
}

void put_dot_id(FILE *file, const char *name)
{
    for (; *name; name++)
        put_dot_character(file, *name);
}

/* Graphviz reads entities in a label, so an ampersand is written as one. */
void put_dot_label(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (*name == '&')
            fputs("&amp;", file);
        else
            put_dot_character(file, *name);
    }
}

void put_plain(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (is_control(*name))
            fprintf(file, "\\x%02x", (unsigned)*name);
        else
            fputc(*name, file);
    }
}

/* Writing a name so that it stays text in each kind of file. */
#include "common/escape.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Unicode code points. The picture of a control character c below ' ' is CONTROL_PICTURES + c. */
enum {
    DELETE_CHARACTER = 0x7f,
    CONTROL_PICTURES = 0x2400,
    DELETE_PICTURE = 0x2421,
    REPLACEMENT_CHARACTER = 0xfffd,
    LAST_CODE_POINT = 0x10ffff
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

/* Reads the character at `*text`, which is valid UTF-8, and moves past it. */
static unsigned take_code_point(const char **text)
{
    unsigned lead = (unsigned char)*(*text)++;
    if (lead < 0x80)
        return lead;
    unsigned following = 1U + (lead >= 0xe0) + (lead >= 0xf0);
    unsigned code = lead & (0x3fU >> following);
    for (; following > 0 && **text; following--)
        code = (code << 6) | ((unsigned char)*(*text)++ & 0x3fU);
    return code;
}

/* The production NameChar of XML 1.0. */
static bool is_name_character(unsigned code)
{
    static const struct {
        unsigned first, last;
    } ranges[] = {{'-', '.'},       {'0', ':'},        {'A', 'Z'},       {'_', '_'},
                  {'a', 'z'},       {0xb7, 0xb7},      {0xc0, 0xd6},     {0xd8, 0xf6},
                  {0xf8, 0x37d},    {0x37f, 0x1fff},   {0x200c, 0x200d}, {0x203f, 0x2040},
                  {0x2070, 0x218f}, {0x2c00, 0x2fef},  {0x3001, 0xd7ff}, {0xf900, 0xfdcf},
                  {0xfdf0, 0xfffd}, {0x10000, 0xeffff}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (code >= ranges[i].first && code <= ranges[i].last)
            return true;
    return false;
}

/* An underscore that could be taken for the start of an escape is escaped itself, so two names
 * never give the same token. */
void put_name_token(FILE *file, const char *name)
{
    while (*name) {
        const char *start = name;
        bool like_escape = strncmp(name, "_x", 2) == 0 && strspn(name + 2, "0123456789ABCDEF") >= 4;
        unsigned code = take_code_point(&name);
        if (is_name_character(code) && !like_escape)
            fwrite(start, 1, (size_t)(name - start), file);
        else
            fprintf(file, "_x%04X_", code);
    }
}

/* Writes a character as UTF-8, and returns its end. */
static char *write_code_point(char *out, unsigned long code)
{
    static const unsigned leads[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[following] | code >> (6 * following));
    while (following-- > 0)
        *out++ = (char)(0x80 | ((code >> (6 * following)) & 0x3f));
    return out;
}

void unescape_name_token(char *token)
{
    char *out = token;
    while (*token) {
        size_t digits = strncmp(token, "_x", 2) == 0 ? strspn(token + 2, "0123456789ABCDEF") : 0;
        bool is_escape = digits >= 4 && digits <= 6 && token[2 + digits] == '_';
        unsigned long code = is_escape ? strtoul(token + 2, NULL, 16) : 0;
        if (code > 0 && code <= LAST_CODE_POINT) {
            out = write_code_point(out, code);
            token += digits + strlen("_x_");
        } else {
            *out++ = *token++;
        }
    }
    *out = '\0';
}

/* Whether this is an odd run of backslashes that would escape what follows it in a quoted string:
 * a quotation mark, a line end or the closing quote. DOT has no way to write that. */
static bool is_dangling_backslash(const char *run)
{
    size_t length = strspn(run, "\\");
    return length % 2 == 1 && (run[length] == '\0' || strchr("\"\n", run[length]));
}

static bool has_dangling_backslash(const char *name)
{
    for (name = strchr(name, '\\'); name; name = strchr(name + strspn(name, "\\"), '\\'))
        if (is_dangling_backslash(name))
            return true;
    return false;
}

/* Between quotes, only a quotation mark is escaped. Between angle brackets nothing is, which serves
 * a name with a dangling backslash; only if it has angle brackets too is that backslash doubled. */
void put_dot_id(FILE *file, const char *prefix, const char *name)
{
    if (has_dangling_backslash(name) && !strpbrk(name, "<>")) {
        fprintf(file, "<%s%s>", prefix, name);
        return;
    }
    fprintf(file, "\"%s", prefix);
    for (const char *at = name; *at; at++) {
        bool starts_run = at == name || at[-1] != '\\';
        if (*at == '"' || (starts_run && is_dangling_backslash(at)))
            fputc('\\', file);
        fputc(*at, file);
    }
    fputc('"', file);
}

/* Graphviz reads entities and backslash escapes in a label. */
void put_dot_label(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (*name == '"' || *name == '\\')
            fputc('\\', file);
        if (*name == '&')
            fputs("&amp;", file);
        else
            fputc(*name, file);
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

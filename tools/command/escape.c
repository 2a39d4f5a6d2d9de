/* Writing a name so that it stays text in each kind of file. */
#include "command.h"

#include <string.h>

void put_csv_name(FILE *file, const char *name)
{
    bool quoted = name[strcspn(name, ",;\t\"\r\n")] != '\0';
    char first = name[strspn(name, "'")];
    fputs(quoted ? "\"" : "", file);
    if (first && strchr("=+-@\t\r", first))
        fputc('\'', file); /* or a spreadsheet would run it; the reader takes this off again */
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', file);
        fputc(*name, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static bool is_control(char c) { return (unsigned char)c < ' ' || c == 0x7f; }

/* XML has no way to write most control characters, so they appear as their pictures. */
void put_markup(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (strchr("<>&\"'\t\n\r", *name)) {
            fprintf(file, "&#%d;", *name);
        } else if (is_control(*name)) {
            fprintf(file, "&#%d;", *name == 0x7f ? 0x2421 : 0x2400 + *name);
        } else if (strncmp(name, "\xef\xbf\xbe", 3) == 0 || strncmp(name, "\xef\xbf\xbf", 3) == 0) {
            fputs("&#65533;", file);
            name += 2;
        } else {
            fputc(*name, file);
        }
    }
}

void put_dot(FILE *file, const char *name)
{
    for (; *name; name++) {
        if (*name == '"' || *name == '\\')
            fputc('\\', file);
        fputc(*name, file);
    }
}

void put_plain(FILE *file, const char *name)
{
    for (; *name; name++)
        if (is_control(*name))
            fprintf(file, "\\x%02x", (unsigned)*name);
        else
            fputc(*name, file);
}

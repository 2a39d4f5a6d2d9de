/* Writing a name so that it stays text in each kind of file. */
#include "command.h"

#include <string.h>

void put_csv_name(FILE *file, const char *name)
{
    bool quoted = name[strcspn(name, ",;\t\"\r\n")] != '\0';
    fputs(quoted ? "\"" : "", file);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', file);
        fputc(*name, file);
    }
    fputs(quoted ? "\"" : "", file);
}

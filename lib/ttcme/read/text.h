/* Reading a text file as UTF-8, whatever encoding it was saved in. The path "-" is standard input.
 */
#ifndef TTMI_TEXT_H
#define TTMI_TEXT_H

#include <ttcross/ttcme.h>

enum { TTMI_MAX_FILE_BYTES = 1 << 29 };

/* What messages call the file at a path. */
const char *ttmi_file_name(const char *path);

/* Gives the whole text as one string, without a byte order mark. The caller frees it with free().
 * A text that `format` holds under the name `path` takes the place of the file. */
ttc_status ttmi_text_read(const char *path, const ttcme_format *format, char **out);

#endif

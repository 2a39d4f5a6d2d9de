/* A text file as UTF-8, whatever it was saved in. */
#ifndef TTMI_TEXT_H
#define TTMI_TEXT_H

#include <ttcross/ttcross.h>

enum { TTMI_MAX_FILE_BYTES = 1 << 29 };

/* What messages call the file at a path. */
const char *ttmi_file_name(const char *path);

/* `*out` is freed with free(). It ends at its only NUL. */
ttc_status ttmi_text_read(const char *path, char **out);

#endif

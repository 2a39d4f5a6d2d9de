/* Replacing a file whole or not at all. The functions give 0 or a code of file_error.h. */
#ifndef TTCI_PLATFORM_FILE_REPLACE_H
#define TTCI_PLATFORM_FILE_REPLACE_H

#include <stdio.h>

/* Writes the new contents. It returns 0 or a code, and may leave the stream's errors unchecked. */
typedef int (*ttci_file_writer)(FILE *stream, const void *contents);

/* Creates or replaces the file that `path` leads to, so a symbolic link stays a link. A file that
 * this user may not write is refused. The permissions and the group are kept. After an error the
 * file is as it was, and nothing is left beside it. The limit on a file's size is the caller's
 * concern: see ttci_file_check_size_limit(). */
int ttci_file_replace(const char *path, ttci_file_writer write_contents, const void *contents);

/* Fails if ttci_file_replace() could not begin, and changes nothing. */
int ttci_file_check_replace(const char *path);

#endif

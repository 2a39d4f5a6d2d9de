/* What is done to files by name. Paths are UTF-8 on Windows. A function that returns an int gives 0
 * or a code of file_error.h. */
#ifndef TTCI_PLATFORM_FILE_PATH_H
#define TTCI_PLATFORM_FILE_PATH_H

#include <stdbool.h>
#include <stdio.h>

/* The length of the path without its last part: 0 for "a", and 4 for "a/b/c". */
size_t ttci_path_folder_length(const char *path);

/* The path that is reached by following symbolic links. The file need not exist. The caller frees
 * `*out`, which is NULL after an error. */
int ttci_path_follow_links(const char *path, char **out);

/* Whether writing to one path would write to the other, even if neither file exists yet. */
bool ttci_path_same_file(const char *a, const char *b);

/* Succeeds if there is no such file, or it is a regular file that this user may write. */
int ttci_path_check_writable(const char *path);

/* Creates a file and opens it to write bytes, or gives EEXIST. If the file `model` exists, the new
 * one gets its permissions and group, and its owner too if this user may give files away. */
int ttci_path_create_like(const char *path, const char *model, FILE **out);

/* Replaces `to` in one step, if it exists. */
int ttci_path_rename(const char *from, const char *to);

void ttci_path_remove(const char *path);

/* Puts the file's name on the disk, by syncing the folder that holds it. This does what it can: a
 * folder may be writable and not readable, and not every file system syncs folders. */
void ttci_path_sync_folder(const char *path);

#endif

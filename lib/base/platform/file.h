/* Reading and writing open files, as bytes that no platform translates. Paths are UTF-8 on Windows.
 * A function that returns an int gives 0 or a code of file_error.h. */
#ifndef TTCI_PLATFORM_FILE_H
#define TTCI_PLATFORM_FILE_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* A descriptor, which programs that the host starts do not inherit. */
typedef int ttci_file;

enum { TTCI_NO_FILE = -1 };

int ttci_file_open_to_read(const char *path, ttci_file *out);

/* Opens a regular file to read and write, and creates it if it is missing. */
int ttci_file_open_to_update(const char *path, ttci_file *out);

/* Opens a second descriptor for standard input, which is closed like any other. */
int ttci_file_open_standard_input(ttci_file *out);

void ttci_file_close(ttci_file file);

/* The descriptor that a stream owns. */
ttci_file ttci_file_of_stream(FILE *stream);

/* Reads `size` bytes, or fewer if the file ends. */
int ttci_file_read(ttci_file file, void *bytes, size_t size, size_t *got);

/* Writes all the bytes. The place at which reading would go on is undefined afterwards. */
int ttci_file_write_at(ttci_file file, uint64_t offset, const void *bytes, size_t size);

/* The size of a pipe or a device is given as 0. */
int ttci_file_size(ttci_file file, uint64_t *size);

int ttci_file_truncate(ttci_file file, uint64_t size);

/* Waits until the contents are on the disk. */
int ttci_file_sync(ttci_file file);

/* Gives EFBIG if the process may not make a file of this size, as under `ulimit -f`. Writing past
 * that limit raises a signal that ends the host, so a library must ask first. */
int ttci_file_check_size_limit(uint64_t size);

/* Makes a write past that limit fail with EFBIG instead. This changes the whole process, so it is
 * for programs and not for libraries. */
void ttci_file_ignore_size_signal(void);

#endif

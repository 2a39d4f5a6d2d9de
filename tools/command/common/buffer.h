/* Bytes that grow at their end. */
#ifndef TTCME_COMMAND_BUFFER_H
#define TTCME_COMMAND_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

/* The library reads no larger file, so no buffer grows past this. */
enum { MAX_BUFFER_BYTES = 1 << 29 };

/* Start from {0}, append, and then test `failed` once. The owner frees `bytes`. */
typedef struct {
    void *bytes; /* [size], and then a NUL; NULL until something is appended */
    size_t size, capacity;
    bool failed; /* Memory ran out, or the limit was reached. */
} buffer;

void append_bytes(buffer *to, const void *bytes, size_t size);
void append_text(buffer *to, const char *text);

#endif

/* Growing a buffer by doubling. */
#include "common/buffer.h"

#include <stdlib.h>
#include <string.h>

void append_bytes(buffer *to, const void *bytes, size_t size)
{
    to->failed |= size > MAX_BUFFER_BYTES - to->size;
    if (to->failed)
        return;
    size_t end = to->size + size;
    if (end >= to->capacity) {
        void *larger = realloc(to->bytes, 2 * end + 1);
        to->failed = !larger;
        if (!larger)
            return;
        to->bytes = larger;
        to->capacity = 2 * end + 1;
    }
    char *start = to->bytes;
    memcpy(start + to->size, bytes, size);
    start[end] = '\0';
    to->size = end;
}

void append_text(buffer *to, const char *text) { append_bytes(to, text, strlen(text)); }

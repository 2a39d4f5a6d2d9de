/* Characters in UTF-8. */
#ifndef TTCI_UTF8_H
#define TTCI_UTF8_H

#include <stddef.h>
#include <stdint.h>

/* Writes a code point, in at most four bytes, and returns the end of what it wrote. */
char *ttci_put_utf8(char *out, uint32_t code);

/* The length of the character that starts here, or 0 if it is invalid. `available` is not 0. */
size_t ttci_utf8_length(const uint8_t *bytes, size_t available);

/* Replaces by '?' each byte that is not part of a valid character. A message needs this, since a
 * long name in it may have been cut within a character. */
void ttci_mend_utf8(char *text);

#endif

/* Writing, measuring and mending UTF-8, in which a lead byte is followed by up to three bytes
 * 10xxxxxx, each with six bits of the code point. */
#include "base/utf8.h"

#include <stdbool.h>
#include <string.h>

enum { FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff, LAST_CODE = 0x10ffff };

static size_t continuation_bytes(uint32_t code)
{
    if (code < 0x80)
        return 0;
    if (code < 0x800)
        return 1;
    return code < 0x10000 ? 2 : 3;
}

char *ttci_put_utf8(char *out, uint32_t code)
{
    static const uint8_t lead_bits[] = {0, 0xc0, 0xe0, 0xf0};
    size_t remaining = continuation_bytes(code);
    *out++ = (char)(lead_bits[remaining] | (code >> (6 * remaining)));
    while (remaining-- > 0)
        *out++ = (char)(0x80 | ((code >> (6 * remaining)) & 0x3f));
    return out;
}

size_t ttci_utf8_length(const uint8_t *bytes, size_t available)
{
    uint8_t lead = bytes[0];
    if (lead < 0x80)
        return 1;
    if (lead < 0xc0 || lead > 0xf4)
        return 0;
    size_t following = 1U + (lead >= 0xe0) + (lead >= 0xf0);
    if (following >= available)
        return 0;
    uint32_t code = lead & (0x3fU >> following);
    for (size_t i = 1; i <= following; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = (code << 6) | (bytes[i] & 0x3fU);
    }
    bool overlong = continuation_bytes(code) < following;
    bool surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    if (overlong || surrogate || code > LAST_CODE)
        return 0;
    return 1 + following;
}

void ttci_mend_utf8(char *text)
{
    const char *end = text + strlen(text);
    while (text < end) {
        size_t length = ttci_utf8_length((const uint8_t *)text, (size_t)(end - text));
        if (length == 0)
            *text++ = '?';
        text += length;
    }
}

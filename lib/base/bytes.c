/* Bytes to and from files. */
#include "base/bytes.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

void ttci_put_number(uint8_t *at, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        at[i] = (uint8_t)(value >> 8 * i);
}

uint64_t ttci_get_number(const uint8_t *at, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)at[i] << 8 * i;
    return value;
}

void ttci_put_double(uint8_t *at, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    ttci_put_number(at, bits, sizeof bits);
}

double ttci_get_double(const uint8_t *at)
{
    double value;
    uint64_t bits = ttci_get_number(at, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    return value;
}

uint32_t ttci_crc(uint32_t crc, const void *bytes, size_t size)
{
    crc = ~crc;
    for (size_t i = 0; i < size; i++) {
        crc ^= ((const uint8_t *)bytes)[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));
    }
    return ~crc;
}

bool ttci_write_all(int descriptor, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(descriptor, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written > 0 ? (size_t)written : 0;
    }
    return true;
}

size_t ttci_read_some(int descriptor, void *bytes, size_t size)
{
    size_t done = 0;
    for (ssize_t got = 1; done < size && got != 0; done += got > 0 ? (size_t)got : 0) {
        got = read(descriptor, (char *)bytes + done, size - done);
        if (got < 0 && errno != EINTR)
            return SIZE_MAX;
    }
    return done;
}

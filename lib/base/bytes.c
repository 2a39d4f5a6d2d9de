/* Little-endian numbers, and the checksum. */
#include "base/bytes.h"

#include <string.h>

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

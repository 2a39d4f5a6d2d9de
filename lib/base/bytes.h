/* What the file formats share: little-endian numbers and a checksum. */
#ifndef TTCI_BYTES_H
#define TTCI_BYTES_H

#include <stddef.h>
#include <stdint.h>

void ttci_put_number(uint8_t *at, uint64_t value, size_t size);
uint64_t ttci_get_number(const uint8_t *at, size_t size);
void ttci_put_double(uint8_t *at, double value);
double ttci_get_double(const uint8_t *at);

/* CRC-32, as zlib has it. Start with crc = 0. */
uint32_t ttci_crc(uint32_t crc, const void *bytes, size_t size);

#endif

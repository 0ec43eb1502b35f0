/* CRC-32, Adler-32 and a rotating hash of a buffer. */
#include <stdint.h>
#include <stdio.h>

enum { SIZE = 65536 };
uint8_t buffer[SIZE];
uint32_t table[256];

static uint32_t crc(const uint8_t *bytes, long length) {
    uint32_t x = ~0u;
    for (long i = 0; i < length; i++) x = table[(x ^ bytes[i]) & 255] ^ x >> 8;
    return ~x;
}

static uint32_t adler(const uint8_t *bytes, long length) {
    uint32_t a = 1, b = 0;
    for (long i = 0; i < length; i++) {
        a = (a + bytes[i]) % 65521;
        b = (b + a) % 65521;
    }
    return b << 16 | a;
}

static uint32_t mix(const uint8_t *bytes, long length) {
    uint32_t x = 0;
    for (long i = 0; i < length; i++) x = ((x << 5 | x >> 27) ^ bytes[i]) * 9;
    return x;
}

int main(void) {
    for (uint32_t i = 0; i < 256; i++) {
        uint32_t x = i;
        for (int bit = 0; bit < 8; bit++) x = x & 1 ? x >> 1 ^ 0xEDB88320 : x >> 1;
        table[i] = x;
    }
    uint64_t state = 88172645463325252;
    long total = 0;
    for (long round = 0; round < 80; round++) {
        for (long i = 0; i < SIZE; i++) {
            state ^= state << 13;
            state ^= state >> 7;
            buffer[i] = state ^= state << 17;
        }
        total += (long)crc(buffer, SIZE) + adler(buffer, SIZE) + mix(buffer, SIZE);
    }
    printf("%ld ", total);
}

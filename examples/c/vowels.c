/* The host word `count-vowels` of calls-c.st. */

#include <stdint.h>
#include <string.h>

void *ttc_memory(int64_t address, int64_t length);
void ttc_throw(int64_t code);

void count_vowels(int64_t address, int64_t length, int64_t *vowels, int64_t *others) {
    const char *text = ttc_memory(address, length);
    if (!text) {
        ttc_throw(-9);
        return;
    }
    *vowels = 0;
    for (int64_t index = 0; index < length; index++)
        *vowels += memchr("aeiou", text[index], 5) != NULL;
    *others = length - *vowels;
}

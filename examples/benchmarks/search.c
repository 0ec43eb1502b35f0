/* Counts patterns in a text, by trying each place and with Horspool's method. */
#include <stdio.h>
#include <string.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

enum { TEXT = 100000, PATTERN = 6 };
unsigned char text[TEXT];
long skips[256];

static long count_by_search(const unsigned char *pattern) {
    long count = 0;
    for (long at = 0; at + PATTERN <= TEXT; at++)
        if (text[at] == pattern[0] && memcmp(text + at, pattern, PATTERN) == 0) count++;
    return count;
}

static int matches(const unsigned char *pattern, const unsigned char *place) {
    for (long i = 0; i < PATTERN; i++)
        if (pattern[i] != place[i]) return 0;
    return 1;
}

static long count_by_skipping(const unsigned char *pattern) {
    for (long i = 0; i < 256; i++) skips[i] = PATTERN;
    for (long i = 0; i < PATTERN - 1; i++) skips[pattern[i]] = PATTERN - 1 - i;
    long count = 0;
    for (long at = 0; at + PATTERN <= TEXT; at += skips[text[at + PATTERN - 1]])
        if (matches(pattern, text + at)) count++;
    return count;
}

int main(void) {
    for (long i = 0; i < TEXT; i++) text[i] = 'a' + next_random() % 8;
    long searched = 0, skipped = 0;
    for (long i = 0; i < 120; i++) {
        searched += count_by_search(text + i * 701);
        skipped += count_by_skipping(text + i * 701);
    }
    printf("%ld %ld ", skipped, searched);
}

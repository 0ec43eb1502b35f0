/* Counts random keys in a hash table with open addressing. */
#include <stdio.h>
#include <string.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

enum { BITS = 16, ENTRIES = 1 << BITS };
struct entry { long key, count; } entries[ENTRIES];
long keys;

static struct entry *probe(long key) {
    unsigned long index = (unsigned long)key * -7046029254386353131 >> (64 - BITS);
    while (entries[index].key != 0 && entries[index].key != key) index = (index + 1) & (ENTRIES - 1);
    return &entries[index];
}

static void tally(long key) {
    struct entry *entry = probe(key);
    if (entry->key == 0) {
        entry->key = key;
        keys++;
    }
    entry->count++;
}

static long random_key(void) { return next_random() % 90000 + 1; }

int main(void) {
    long found = 0;
    for (long round = 0; round < 20; round++) {
        memset(entries, 0, sizeof entries);
        for (long i = 0; i < 60000; i++) tally(random_key());
        for (long i = 0; i < 60000; i++) found += probe(random_key())->count;
    }
    printf("%ld %ld ", found, keys);
}

/* Edit distances between random strings. */
#include <stdio.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

enum { LENGTH = 500 };
unsigned char first[LENGTH], second[LENGTH];
long row[LENGTH + 1];

static void scramble(unsigned char *text, long length) {
    for (long i = 0; i < length; i++) text[i] = next_random() % 4;
}

static long min(long a, long b) { return a < b ? a : b; }

static long distance(const unsigned char *a, long a_length, const unsigned char *b, long b_length) {
    for (long k = 0; k <= b_length; k++) row[k] = k;
    for (long i = 0; i < a_length; i++) {
        long diagonal = row[0], left = row[0] = i + 1, letter = a[i];
        for (long k = 0; k < b_length; k++) {
            long above = row[k + 1];
            row[k + 1] = left = min(min(above + 1, left + 1), letter == b[k] ? diagonal : diagonal + 1);
            diagonal = above;
        }
    }
    return row[b_length];
}

int main(void) {
    long total = 0;
    for (long round = 0; round < 25; round++) {
        scramble(first, LENGTH);
        scramble(second, LENGTH);
        total += distance(first, LENGTH, second, LENGTH);
    }
    printf("%ld ", total);
}

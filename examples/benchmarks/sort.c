/* Quicksort that takes its order as a function pointer. */
#include <stdio.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

enum { ITEMS = 200000 };
long items[ITEMS];
int (*precedes)(long, long);

static void quicksort(long *first, long *last) {
    if (first >= last) return;
    long *left = first, *right = last, pivot = first[(last - first) / 2];
    do {
        while (precedes(*left, pivot)) left++;
        while (precedes(pivot, *right)) right--;
        if (left <= right) {
            long item = *left;
            *left++ = *right;
            *right-- = item;
        }
    } while (left <= right);
    quicksort(left, last);
    quicksort(first, right);
}

static void run(int (*order)(long, long)) {
    for (long i = 0; i < ITEMS; i++) items[i] = next_random();
    precedes = order;
    quicksort(items, items + ITEMS - 1);
    unsigned long digest = 0;
    for (long i = 0; i < ITEMS; i++) digest = digest * 31 + items[i];
    printf("%ld ", (long)digest);
}

static int less(long a, long b) { return a < b; }
static int greater(long a, long b) { return a > b; }
static int by_low_bits(long a, long b) { return (a & 65535) < (b & 65535); }

int main(void) {
    run(less);
    run(greater);
    run(by_low_bits);
}

/* Sorts numbers into classes with guards that return early. */
#include <stdio.h>

static long class(long n) {
    if ((n & 63) == 0) return 1;
    if ((n >> 5 & 7) == 3) return 2;
    if ((n & 7) == 0) return 3;
    if (((n ^ n >> 3) & 3) == 0) return 4;
    if ((n & 1) == 0) return 5;
    return 6;
}

int main(void) {
    long sum = 0;
    for (long n = 0; n < 10000000; n++) sum += class(n);
    printf("%ld ", sum);
}

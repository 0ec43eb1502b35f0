/* Ackermann's function. */
#include <stdio.h>

static long ackermann(long m, long n) {
    if (m == 0) return n + 1;
    if (n == 0) return ackermann(m - 1, 1);
    return ackermann(m - 1, ackermann(m, n - 1));
}

int main(void) {
    long sum = 0;
    for (long i = 0; i < 120; i++) sum += ackermann(3, i % 3 + 5);
    printf("%ld ", sum);
}

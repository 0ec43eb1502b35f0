/* Counts the odd primes among 8190 candidates, a thousand times. */
#include <stdio.h>
#include <string.h>

enum { SIZE = 8190 };
char flags[SIZE];

long primes(void) {
    long count = 0;
    memset(flags, 1, SIZE);
    for (long i = 0, prime = 3; i < SIZE; i++, prime += 2) {
        if (!flags[i]) continue;
        for (long k = i + prime; k < SIZE; k += prime) flags[k] = 0;
        count++;
    }
    return count;
}

int main(void) {
    for (int round = 0; round < 1000; round++) primes();
    printf("%ld ", primes());
}

/* Fermat's test on 61-bit numbers, and sums that need 128 bits. */
#include <stdio.h>

typedef unsigned long word;

static word multiply(word a, word b, word modulus) { return (unsigned __int128)a * b % modulus; }

static word power(word base, word exponent, word modulus) {
    word result = 1;
    for (; exponent; exponent /= 2) {
        if (exponent & 1) result = multiply(result, base, modulus);
        base = multiply(base, base, modulus);
    }
    return result;
}

static long gcd(long a, long b) {
    while (b) {
        long rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

int main(void) {
    const word start = (1UL << 60) + 1;
    long primes = 0, divisors = 0;
    __int128 squares = 0;
    for (word n = start; n < start + 320000; n += 2) primes += power(2, n - 1, n) == 1;
    for (long i = 0; i < 4000000; i++) squares += (__int128)(i * 1000003) * (i * 1000003);
    for (long i = 1; i < 800000; i++) divisors += gcd(720720, i);
    printf("%ld %ld %ld %ld ", primes, (long)(squares >> 64), (long)squares, divisors);
}

/* Lists of digits and of prime factors. */
#include <stdio.h>

static long digits(long n, long *list) {
    long count = 0;
    do list[count++] = n % 10; while (n /= 10);
    return count;
}

static long factors(long n, long *list) {
    long count = 0;
    for (long p = 2; n >= p * p;)
        if (n % p) p++;
        else n /= list[count++] = p;
    list[count] = n;
    return count + 1;
}

static long digit_sum(long n) {
    long list[20], sum = 0;
    for (long i = digits(n, list); i > 0; i--) sum += list[i - 1];
    return sum;
}

static int is_palindrome(long n) {
    long list[20], count = digits(n, list);
    int same = 1;
    for (long i = 0; i < count / 2; i++) same &= list[i] == list[count - 1 - i];
    return same;
}

static int is_smith(long n) {
    long list[64], count = factors(n, list), sum = 0;
    if (count == 1) return 0;
    for (long i = 0; i < count; i++) sum += digit_sum(list[i]);
    return sum == digit_sum(n);
}

int main(void) {
    long smiths = 0, palindromes = 0;
    for (long n = 2; n < 150000; n++) smiths += is_smith(n);
    for (long n = 0; n < 1200000; n++) palindromes += is_palindrome(n);
    printf("%ld %ld ", smiths, palindromes);
}

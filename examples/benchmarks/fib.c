/* Fibonacci numbers by double recursion. */
#include <stdio.h>

static long fib(long n) { return n < 2 ? 1 : fib(n - 1) + fib(n - 2); }

int main(void) {
    volatile long unused = fib(34);
    (void)unused;
    printf("%ld ", fib(20));
}

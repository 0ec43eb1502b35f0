/* Prints a long table. */
#include <stdio.h>

int main(void) {
    for (long n = 0; n < 200000; n++) {
        printf("%7ld: %ld %ld $%ld.%02ld ", n, n * n, -n, n * 37 / 100, n * 37 % 100);
        for (long i = 0; i < n % 8; i++) putchar('*');
        putchar('\n');
    }
    printf("done");
}

/* Bubble-sorts 6000 numbers, largest first. */
#include <stdio.h>

enum { COUNT = 6000 };
long list[COUNT];

int main(void) {
    long seed = 74755;
    for (long i = 0; i < COUNT; i++) list[i] = seed = (seed * 1309 + 13849) & 65535;
    for (long pass = 1; pass < COUNT; pass++)
        for (long i = 0; i < COUNT - pass; i++)
            if (list[i + 1] > list[i]) {
                long first = list[i];
                list[i] = list[i + 1];
                list[i + 1] = first;
            }
    for (long i = 0; i < COUNT - 1; i++)
        if (list[i + 1] > list[i]) return 1;
    printf("%ld %ld %ld ", list[0], list[3000], list[5999]);
}

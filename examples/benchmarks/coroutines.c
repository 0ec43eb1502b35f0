/* A generator of random numbers and its consumer take turns. The generator is a state machine. */
#include <stdio.h>

static unsigned long seed = 1;
static int second;

static unsigned long number(void) {
    second = !second;
    if (!second) return seed >> 32 & 255;
    seed = seed * 6364136223846793005UL + 1442695040888963407UL;
    return seed >> 48;
}

int main(void) {
    unsigned long total = 0;
    for (long left = 20000000; left; left--) total = (total * 3 + number()) & 0xFFFFFF;
    printf("%lu ", total);
}

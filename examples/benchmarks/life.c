/* Conway's Life on a torus. */
#include <stdio.h>

static unsigned long seed;

static long next_random(void) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    return seed >> 33;
}

enum { ROWS = 60, COLUMNS = 80, WORLD = ROWS * COLUMNS };
unsigned char worlds[2][WORLD], *old = worlds[0], *new = worlds[1];

static long wrap(long n, long limit) { return n < 0 ? n + limit : n == limit ? 0 : n; }
static long offset(long row, long column) { return wrap(row, ROWS) * COLUMNS + wrap(column, COLUMNS); }
static long alive(long row, long column) { return old[offset(row, column)]; }

static long three(long row, long column) {
    return alive(row, column - 1) + alive(row, column) + alive(row, column + 1);
}

static long fate(long row, long column) {
    long nine = three(row - 1, column) + three(row, column) + three(row + 1, column);
    return nine == 4 ? alive(row, column) : nine == 3;
}

static void generation(void) {
    for (long row = 0; row < ROWS; row++)
        for (long column = 0; column < COLUMNS; column++) new[offset(row, column)] = fate(row, column);
    unsigned char *previous = old;
    old = new;
    new = previous;
}

int main(void) {
    for (long i = 0; i < WORLD; i++) old[i] = next_random() & 1;
    for (long i = 0; i < 200; i++) generation();
    long population = 0;
    for (long i = 0; i < WORLD; i++) population += old[i];
    printf("%ld ", population);
}

/* Counts the ways to place eleven queens. */
#include <stdio.h>

enum { SIZE = 11 };
char files[SIZE], rising[2 * SIZE], falling[2 * SIZE];
long solutions;

static void mark(char flag, long rank, long file) {
    files[file] = rising[rank + file] = falling[rank - file + SIZE] = flag;
}

static void place(long rank) {
    if (rank == SIZE) {
        solutions++;
        return;
    }
    for (long file = 0; file < SIZE; file++)
        if (!files[file] && !rising[rank + file] && !falling[rank - file + SIZE]) {
            mark(1, rank, file);
            place(rank + 1);
            mark(0, rank, file);
        }
}

int main(void) {
    for (int round = 0; round < 7; round++) place(0);
    printf("%ld ", solutions);
}

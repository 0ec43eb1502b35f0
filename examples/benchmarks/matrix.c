/* Multiplies two 200 by 200 matrices of integers. */
#include <stdio.h>

enum { N = 200 };
long a[N][N], b[N][N], product[N][N], seed = 74755;

static void fill(long matrix[N][N]) {
    for (long row = 0; row < N; row++)
        for (long column = 0; column < N; column++) {
            seed = (seed * 1309 + 13849) & 65535;
            matrix[row][column] = seed % 120 - 60;
        }
}

int main(void) {
    fill(a);
    fill(b);
    for (long row = 0; row < N; row++)
        for (long column = 0; column < N; column++) {
            long sum = 0;
            for (long k = 0; k < N; k++) sum += a[row][k] * b[k][column];
            product[row][column] = sum;
        }
    printf("%ld %ld %ld ", product[0][0], product[100][100], product[199][199]);
}

/* The Mandelbrot set. */
#include <stdio.h>

enum { SIZE = 400, LIMIT = 200 };

static long iterations(double cx, double cy) {
    double x = 0, y = 0;
    long n = 0;
    for (; n < LIMIT && !(x * x + y * y > 4); n++) {
        double next = x * x - y * y + cx;
        y = x * y * 2 + cy;
        x = next;
    }
    return n;
}

int main(void) {
    long total = 0;
    for (long row = 0; row < SIZE; row++)
        for (long column = 0; column < SIZE; column++)
            total += iterations(column * 0.00625 - 2, row * 0.00625 - 1.25);
    printf("%ld ", total);
}

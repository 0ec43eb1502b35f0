/* Shapes with tables of methods, and a function pointer that visits each. */
#include <stdio.h>

struct shape { const struct class *class; long width, height; };
struct class { long (*area)(struct shape *); void (*grow)(struct shape *, long); };

static long rectangle_area(struct shape *s) { return s->width * s->height; }
static long triangle_area(struct shape *s) { return s->width * s->height >> 1; }
static long circle_area(struct shape *s) { return s->width * s->width * 201 >> 8; }
static void rectangle_grow(struct shape *s, long n) { s->width += n, s->height += n; }
static void triangle_grow(struct shape *s, long n) { s->height += n; }
static void circle_grow(struct shape *s, long n) { s->width += n; }

struct class classes[] = {
    {rectangle_area, rectangle_grow}, {triangle_area, triangle_grow}, {circle_area, circle_grow}};

enum { SHAPES = 1000 };
struct shape shapes[SHAPES];
long tickets, total;
void (*visit)(struct shape *);

static void each(void) {
    for (long i = 0; i < SHAPES; i++) visit(&shapes[i]);
}

static void measure(struct shape *s) { total += s->class->area(s); }
static void enlarge(struct shape *s) { s->class->grow(s, ++tickets & 3); }

int main(void) {
    for (long i = 0; i < SHAPES; i++) shapes[i] = (struct shape){&classes[i * i % 7 % 3], i % 17, i % 13};
    for (long round = 0; round < 4500; round++) {
        visit = enlarge;
        each();
        visit = measure;
        each();
    }
    printf("%ld ", total);
}

/* Five bodies under gravity. */
#include <math.h>
#include <stdio.h>

enum { BODIES = 5 };
static const double DT = 0.01;
struct body { double x, y, z, vx, vy, vz, mass; } bodies[BODIES];

static void accelerate(struct body *b, double factor, double dx, double dy, double dz) {
    b->vx += factor * dx;
    b->vy += factor * dy;
    b->vz += factor * dz;
}

static void attract(struct body *a, struct body *b) {
    double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
    double squared = dx * dx + dy * dy + dz * dz;
    double factor = DT / (squared * sqrt(squared));
    accelerate(a, -(factor * b->mass), dx, dy, dz);
    accelerate(b, factor * a->mass, dx, dy, dz);
}

static void advance(void) {
    for (long i = 0; i < BODIES; i++)
        for (long k = i + 1; k < BODIES; k++) attract(&bodies[i], &bodies[k]);
    for (struct body *b = bodies; b < bodies + BODIES; b++) {
        b->x += b->vx * DT;
        b->y += b->vy * DT;
        b->z += b->vz * DT;
    }
}

static void print(struct body *b) {
    printf("%ld %ld %ld ", (long)(b->x * 1e6), (long)(b->y * 1e6), (long)(b->z * 1e6));
}

int main(void) {
    bodies[0].mass = 40;
    for (long i = 1; i < BODIES; i++)
        bodies[i] = (struct body){.x = 3 * i, .z = i * 0.25, .vy = sqrt(40.0 / (3 * i)), .mass = i * 0.001};
    for (long step = 0; step < 150000; step++) advance();
    print(&bodies[1]);
    print(&bodies[4]);
}

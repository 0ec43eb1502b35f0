/* A byte-code machine with an accumulator. It adds up the lengths of Collatz sequences. */
#include <stdio.h>

enum { HALT, SET, LOAD, STORE, ADD, MUL, MASK, HALVE, JUMP, JZ, DEC, INC };

long registers[4];
unsigned char program[][2] = {
    {SET, 1},   {STORE, 3},
    {LOAD, 0},  {JZ, 23},  {STORE, 1},
    {LOAD, 1},  {DEC, 0},  {JZ, 19},   {INC, 2},
    {LOAD, 1},  {MASK, 1}, {JZ, 17},
    {LOAD, 1},  {MUL, 3},  {ADD, 3},   {STORE, 1}, {JUMP, 5},
    {HALVE, 1}, {JUMP, 5},
    {LOAD, 0},  {DEC, 0},  {STORE, 0}, {JUMP, 2},
    {HALT, 0},
};

static void run(void) {
    for (long pc = 0, accumulator = 0;;) {
        long op = program[pc][0], operand = program[pc][1];
        pc++;
        switch (op) {
        case LOAD: accumulator = registers[operand]; break;
        case STORE: registers[operand] = accumulator; break;
        case SET: accumulator = operand; break;
        case ADD: accumulator += registers[operand]; break;
        case MUL: accumulator *= operand; break;
        case MASK: accumulator &= operand; break;
        case HALVE: registers[operand] >>= 1; break;
        case JUMP: pc = operand; break;
        case JZ: if (!accumulator) pc = operand; break;
        case DEC: accumulator--; break;
        case INC: registers[operand]++; break;
        case HALT: return;
        }
    }
}

int main(void) {
    registers[0] = 10000;
    run();
    printf("%ld ", registers[2]);
}

/* An object file for a C program: what header.h declares, and the two halves of a call to an export. */

/* The throw that ended the latest call, and the one that ended the entry. */
static cell last_error, entry_error;

/* Keeps the order of what C and Forth print. `bye` ends the process, as it would in an executable. */
static int run_for_c(int (*action)(int), int number) {
    fflush(stdout);
    int returned = action(number);
    Result flushed = io_flush(io_standard(table, STDOUT));
    io_set_key_mode(NULL, 0);
    int exits = !returned && stop.kind == EXIT;
    if (flushed < 0 && (returned || (exits && flushed != -CLOSED_OUTPUT)))
        returned = !status(flushed);
    if (exits && stop.kind == THROW)
        report(stop.code), exit(1);
    if (!returned && stop.kind == EXIT)
        exit(stop.code);
    last_error = returned ? 0 : stop.code;
    return returned;
}

/* `bye` in the entry only marks the end of the source. */
static int load(int unused) {
    int returned = run_entry();
    if (!returned)
        machine->depth = machine->float_depth = 0;
    return returned || (stop.kind == EXIT && stop.code == 0);
}

static void start_once(void) {
    if (!stack_top) {
        make_machine();
        run_for_c(load, 0);
        entry_error = last_error;
    }
}

struct mark begin_call(void) {
    start_once();
    last_error = entry_error;
    return (struct mark){machine->depth, machine->float_depth};
}

/* Runs an export whose arguments have been pushed. A throw restores the depths, as `catch` does. */
int finish_call(int number, struct mark mark) {
    if (!last_error && run_for_c(run, number))
        return 1;
    machine->depth = mark.depth;
    machine->float_depth = mark.float_depth;
    return 0;
}

cell PUBLIC(error)(void) {
    return last_error;
}

void PUBLIC(report)(void) {
    if (last_error)
        report(last_error);
}

void *PUBLIC(memory)(cell address, cell length) {
    start_once();
    return bytes(address, length);
}

/* Tells whether a stack allows what is asked of it, and otherwise sets the error. */
static int allowed(int condition, int cause) {
    if (!condition) {
        fault(cause);
        frame_count = 0;
        last_error = stop.code;
    }
    return condition;
}

void PUBLIC(push_cell)(cell pushed) {
    start_once();
    if (allowed(machine->depth < CELL_CAPACITY, CAUSE_Overflow))
        machine->cells[machine->depth++] = pushed;
}

cell PUBLIC(pop_cell)(void) {
    start_once();
    return allowed(machine->depth > 0, CAUSE_Underflow) ? machine->cells[--machine->depth] : 0;
}

void PUBLIC(push_float)(double pushed) {
    start_once();
    if (allowed(machine->float_depth < FLOAT_CAPACITY, CAUSE_FloatOverflow))
        machine->floats[machine->float_depth++] = pushed;
}

double PUBLIC(pop_float)(void) {
    start_once();
    return allowed(machine->float_depth > 0, CAUSE_FloatUnderflow) ? machine->floats[--machine->float_depth] : 0;
}

cell PUBLIC(depth)(void) {
    start_once();
    return machine->depth;
}

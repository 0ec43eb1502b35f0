/* The services of generated code, as `Service` in abi.rs describes them. */

static const struct place *frames[MAX_FRAMES];
static int frame_count;

/* The items that register forms have handed over, top first. Floats are kept as their bits. */
static struct pile {
    cell *items;
    size_t count, room;
} piles[2];

static void collect(struct pile *pile, const void *buffer, size_t count) {
    if (pile->count + count > pile->room) {
        size_t room = 2 * (pile->count + count);
        cell *items = realloc(pile->items, room * sizeof(cell));
        if (!items)
            return;
        pile->items = items;
        pile->room = room;
    }
    while (count--)
        memcpy(&pile->items[pile->count++], (const cell *)buffer + count, sizeof(cell));
}

/* Puts a pile on a stack from this depth, but for items outside the stack, and gives the new depth. */
static cell settle(struct pile *pile, void *stack, cell depth, cell capacity) {
    for (; pile->count; depth++) {
        pile->count--;
        if (depth >= 0 && depth < capacity)
            memcpy((cell *)stack + depth, &pile->items[pile->count], sizeof(cell));
    }
    return depth < capacity ? depth : capacity;
}

static cell serve_unwind(void *context, ucell packed) {
    uint8_t cause = packed, settles = packed >> 8, cells = packed >> 16, floats = packed >> 24;
    if (cause == CAUSE_Throw)
        throw(machine->value);
    else if (cause != CAUSE_Callee)
        fault(cause);
    for (size_t place = packed >> 32; place - 1 < places_count; place = places[place - 1].caller)
        if (frame_count < MAX_FRAMES)
            frames[frame_count++] = &places[place - 1];
    collect(&piles[0], machine->cell_buffer, cells);
    collect(&piles[1], machine->float_buffer, floats);
    if (settles) {
        machine->depth = settle(&piles[0], machine->cells, machine->depth, CELL_CAPACITY);
        machine->float_depth = settle(&piles[1], machine->floats, machine->float_depth, FLOAT_CAPACITY);
    }
    return 0;
}

static cell serve_catch(void *context) {
    frame_count = 0;
    if (explanation.message == BAD_XT)
        explanation = (struct explanation){0};
    return stop.kind == THROW ? stop.code : 0;
}

/* Every execution token that stands for a word is in the table, so one that comes here does not. */
static cell serve_token(void *context, cell xt) {
    bad_xt();
    return 0;
}

static cell serve_body(void *context, cell xt) {
    ucell index = (ucell)xt - FIRST_XT;
    if (index >= XT_COUNT || !functions[index])
        return bad_xt();
    machine->value = data_fields[index];
    return 0;
}

static int call_host(cell call);

static cell serve_host(void *context, cell call) {
    return call_host(call);
}

/* What the host word that is running has asked to throw. */
static cell import_throw;

static cell serve_import(void *context, cell index) {
    cell outer = import_throw, code;
    import_throw = 0;
    if (HAS_IMPORTS)
        call_import(index, machine->cell_buffer, machine->float_buffer);
    code = import_throw;
    import_throw = outer;
    return code ? throw(code) : 0;
}

static cell serve_move(void *context, cell from, cell to, cell length) {
    char *source = bytes(from, length), *target = bytes(to, length);
    if (!source || !target)
        return 1;
    memmove(target, source, length);
    return 0;
}

static cell serve_fill(void *context, cell address, cell length, cell byte) {
    char *target = bytes(address, length);
    if (!target)
        return 1;
    memset(target, (uint8_t)byte, length);
    return 0;
}

static cell serve_compare(void *context, cell a, cell a_length, cell b, cell b_length) {
    char *first = bytes(a, a_length), *second = bytes(b, b_length);
    if (!first || !second)
        return 1;
    cell order = memcmp(first, second, a_length < b_length ? a_length : b_length);
    if (order == 0)
        order = a_length - b_length;
    machine->value = (order > 0) - (order < 0);
    return 0;
}

static cell serve_roll(void *context, cell depth, cell index) {
    cell *from = machine->cells + depth - 1 - index, rolled = *from;
    memmove(from, from + 1, index * sizeof(cell));
    from[index] = rolled;
    return 0;
}

typedef unsigned __int128 udouble;

static cell serve_divide_unsigned(void *context, ucell low, ucell high, ucell divisor) {
    return ((udouble)high << 64 | low) / divisor;
}

static cell serve_divide_signed(void *context, ucell low, cell high, cell divisor, cell floored) {
    if (divisor == 0)
        return throw(-10);
    udouble dividend = (udouble)high << 64 | low, magnitude = high < 0 ? -dividend : dividend;
    ucell by = divisor < 0 ? -(ucell)divisor : (ucell)divisor;
    int negative = (high < 0) != (divisor < 0);
    udouble quotient = magnitude / by;
    quotient += floored && negative && quotient * by != magnitude;
    if (quotient > (udouble)INT64_MAX + negative)
        return throw(-11);
    machine->value = negative ? -(ucell)quotient : (ucell)quotient;
    return 0;
}

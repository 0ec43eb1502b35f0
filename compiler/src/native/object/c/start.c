/* Makes the machine, runs words on a native stack of their own, and reports a throw that nothing caught. */

static char *stack_top;

static void *reserve(size_t size) {
    void *start = mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED) {
        dprintf(STDERR, "error: cannot get %zu bytes of memory: %s\n", size, strerror(errno));
        exit(1);
    }
    return start;
}

/* Memory for the native stack, above a guard that makes an overrun fault. A host word has no other check. */
static char *reserve_stack(size_t size) {
    enum { GUARD_BYTES = 1 << 20 };
    char *guard = reserve(GUARD_BYTES + size);
    syscall(SYS_mprotect, guard, (size_t)GUARD_BYTES, PROT_NONE);
    return guard + GUARD_BYTES;
}

static void finish_at_exit(void);

static void make_machine(void) {
    *machine = (struct context){
        .memory = (char *)reserve(MEMORY_BYTES) - FIRST_ADDRESS,
        .cells = (cell *)reserve((CELL_CAPACITY + 2 * STACK_MARGIN) * sizeof(cell)) + STACK_MARGIN,
        .floats = (double *)reserve((FLOAT_CAPACITY + 2 * STACK_MARGIN) * sizeof(double)) + STACK_MARGIN,
        .depth = first_cells_count,
        .float_depth = first_floats_count,
        .stack_limit = reserve_stack(STACK_RESERVE + NATIVE_STACK) + STACK_RESERVE,
        .tokens = functions,
        .token_count = XT_COUNT,
        .services = {
            [SERVICE_Unwind] = serve_unwind,
            [SERVICE_Catch] = serve_catch,
            [SERVICE_Token] = serve_token,
            [SERVICE_Body] = serve_body,
            [SERVICE_Host] = serve_host,
            [SERVICE_Emit] = serve_emit,
            [SERVICE_Type] = serve_type,
            [SERVICE_Import] = serve_import,
            [SERVICE_Move] = serve_move,
            [SERVICE_Fill] = serve_fill,
            [SERVICE_Compare] = serve_compare,
            [SERVICE_Roll] = serve_roll,
            [SERVICE_DivideUnsigned] = serve_divide_unsigned,
            [SERVICE_DivideSigned] = serve_divide_signed,
        },
    };
    stack_top = machine->stack_limit + NATIVE_STACK;
    const char *next = contents;
    for (size_t index = 0; index < segments_count; next += segments[index++].length)
        memcpy(machine->memory + segments[index].address, next, segments[index].length);
    memcpy(machine->cells, first_cells, first_cells_count * sizeof(cell));
    memcpy(machine->floats, first_floats, first_floats_count * sizeof(double));
    open_standard_streams();
    if (IS_LIBRARY || HAS_IMPORTS)
        atexit(finish_at_exit);
}

/* Calls the trampoline with the stack pointer at `top`. */
__attribute__((visibility("hidden"))) cell call_on_stack(void *code, cell depth, void *trampoline, char *top);
__asm__(".pushsection .text\n.p2align 2\n.type call_on_stack, %function\ncall_on_stack:\n.cfi_startproc\n"
#if defined(__x86_64__)
        "push %rbp; .cfi_def_cfa_offset 16; .cfi_offset %rbp, -16; mov %rsp, %rbp; .cfi_def_cfa_register %rbp\n"
        "mov %rcx, %rsp; call *%rdx; leave; ret\n"
#elif defined(__aarch64__)
        "stp x29, x30, [sp, -16]!; mov x29, sp; .cfi_def_cfa x29, 16; .cfi_offset x29, -16; .cfi_offset x30, -8\n"
        "mov sp, x3; blr x2; mov sp, x29; ldp x29, x30, [sp], 16; ret\n"
#else
        "addi sp, sp, -16; sd ra, 8(sp); sd s0, 0(sp); addi s0, sp, 16\n"
        ".cfi_def_cfa s0, 0; .cfi_offset ra, -8; .cfi_offset s0, -16\n"
        "mv sp, a3; jalr a2; mv sp, s0; ld ra, -8(sp); ld s0, -16(sp); ret\n"
#endif
        ".cfi_endproc\n.size call_on_stack, . - call_on_stack\n.popsection");

/* Runs the entry (0) or an export, and tells whether it returned. A host word may call this again. */
static int run(int number) {
    void *code = functions[XT_COUNT + number];
    char *here = __builtin_frame_address(0);
    int nested = here >= machine->stack_limit - STACK_RESERVE && here < stack_top;
    frame_count = 0;
    if (nested && here < machine->stack_limit)
        return !fault(CAUSE_ReturnOverflow);
    if (machine->depth > CELL_CAPACITY || machine->float_depth > FLOAT_CAPACITY)
        return !fault(machine->depth > CELL_CAPACITY ? CAUSE_Overflow : CAUSE_FloatOverflow);
    cell depth = nested ? trampoline(code, machine->depth) : call_on_stack(code, machine->depth, trampoline, stack_top);
    if (depth >= 0)
        machine->depth = depth;
    return depth >= 0;
}

static int run_entry(void) {
    return !output((Bytes){(uint8_t *)first_output, first_output_count}) && run(0);
}

/* Each of the meanings is a byte with the negative of its code, and then a string. */
static const char *meaning(cell code) {
    for (const char *next = MEANINGS; *next; next += strlen(next) + 1)
        if (code == -(uint8_t)*next)
            return next + 1;
    return code >= -2047 && code < -512 ? strerror(-512 - code) : "uncaught exception";
}

/* The same words as the Rust runtime's `Uncaught`. */
static void report(cell code) {
    enum { MAX_TEXT = 1024 };
    int length = explanation.length < MAX_TEXT ? explanation.length : MAX_TEXT;
    const char *text = explanation.message ? explanation.message : bytes(explanation.address, explanation.length < 0 ? -1 : length);
    if (explanation.code != code || !text)
        text = meaning(code), length = MAX_TEXT;
    dprintf(STDERR, "error: %.*s (throw %lld)\n", explanation.message ? MAX_TEXT : length, text, (long long)code);
    for (int first = 0, next; first < frame_count; first = next) {
        const struct place *frame = frames[first];
        for (next = first; next < frame_count && !memcmp(frames[next], frame, offsetof(struct place, caller));)
            next++;
        dprintf(STDERR, "  in %s at %s:%u", names + frame->word, names + frame->file, frame->line);
        dprintf(STDERR, next - first > 1 ? " (%d times)\n" : "\n", next - first);
    }
    if (frame_count == MAX_FRAMES)
        dprintf(STDERR, "  ...\n");
}

/* Ends the program's input and output, and tells whether that went well. If not, it says why. */
static int finish(void) {
    Result result = io_hand_over(table, 1);
    if (result >= 0 || result == -CLOSED_OUTPUT)
        return 1;
    frame_count = 0;
    report(result - 512);
    return 0;
}

/* For when C ends the process. */
static void finish_at_exit(void) {
    if (!finish())
        fflush(NULL), _exit(1);
}

/* For host words. */

void PUBLIC(throw)(cell code) {
    import_throw = code;
}

/* The state of a native program. The files here are compiled as one, after constants that ttc generates. */

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

typedef int64_t cell;
typedef uint64_t ucell;

/* `Context` in abi.rs. */
struct context {
    char *memory;
    cell *cells;
    double *floats;
    cell depth, float_depth;
    char *stack_limit;
    cell fuel, value;
    void *const *tokens;
    size_t token_count;
    void *runtime;
    void *services[SERVICE_COUNT];
    cell cell_buffer[BUFFER_ITEMS];
    double float_buffer[BUFFER_ITEMS];
};
_Static_assert(sizeof(struct context) == CONTEXT_BYTES, "the context differs from ttc's");
_Static_assert(offsetof(struct context, cell_buffer) == CELL_BUFFER_OFFSET, "the context differs from ttc's");

struct segment {
    cell address, length;
};

/* A line of a backtrace. The word and the file are offsets among the names. */
struct place {
    uint32_t word, file, line, caller;
};

/* What the object file defines. The table has the execution tokens, then the entry, then the exports. */
extern struct context the_context PRIVATE("context");
extern void *const functions[] PRIVATE("table");
extern const char data[] PRIVATE("data");
cell trampoline(void *code, cell depth) PRIVATE("trampoline");

static struct context *const machine = &the_context;

/* The arguments of a host call, and then its results. */
static cell *const item = the_context.cell_buffer;

/* Why the code is unwinding: a throw with its code, or the end of the program with its status. */
static struct {
    enum { THROW, EXIT } kind;
    cell code;
} stop;

/* What to say if a throw with this code is not caught: a message of ours, or one in the program's memory. */
static struct explanation {
    cell code, address, length;
    const char *message;
} explanation;

/* These give the status of a service that has failed. */

static int throw(cell code) {
    stop.kind = THROW;
    stop.code = code;
    return 1;
}

static int end_program(cell status) {
    stop.kind = EXIT;
    stop.code = status;
    return 1;
}

static const char BAD_XT[] = "invalid execution token, or a deferred word that is not set";

static int fault(int cause) {
    static const signed char codes[] = {FAULT_CODES};
    return throw(codes[cause]);
}

static int bad_xt(void) {
    explanation = (struct explanation){.code = -9, .message = BAD_XT};
    return throw(-9);
}

/* The bytes at an address, or NULL after a throw. An empty range is valid anywhere. */
static char *bytes(cell address, cell length) {
    ucell start = (ucell)address - FIRST_ADDRESS;
    if (length == 0)
        return machine->memory + FIRST_ADDRESS;
    if (start <= MEMORY_BYTES && (ucell)length <= MEMORY_BYTES - start)
        return machine->memory + address;
    throw(-9);
    return NULL;
}

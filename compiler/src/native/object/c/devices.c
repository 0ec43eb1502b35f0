/* What the C made from `stream.rs` and `files.rs` builds on: its types, and descriptors with no buffering. Each `io_` function is
 * the method of that name in the Rust host. */

/* A function that can fail gives the negative of an error number, as a system call does. */
#define Ok(value) ((Result)(value))
#define Err(number) ((Result)-(cell)(number))
#define errno_of(result) ({ ucell given = (ucell)(result); given >= -4095UL ? -(cell)given : 0; })
#define outcome(number) (-(number))
#define TRY(result) ({ __auto_type tried = (result); if (errno_of(tried)) return (Result)tried; tried; })
typedef cell Result;

/* Two failures of our own: nobody reads a standard stream any more, and `stop` has been set. */
enum { CLOSED_OUTPUT = 4095, STOPPED = 4094 };

/* The runtime does not call `read`, `open` and the like by name, since a host word may have that name. */
#define SYSTEM_CALL(name, ...) checked(syscall(SYS_##name, __VA_ARGS__))

static cell checked(cell result) {
    return result < 0 ? -errno : result;
}

typedef struct {
    uint8_t *start;
    cell length;
} Bytes;

#define isize_MAX INT64_MAX
#define io_len(bytes) (bytes).length
#define io_is_empty(bytes) !(bytes).length
#define io_contains(bytes, byte) ({ Bytes all = bytes; all.length == 1 ? *all.start == byte : !!memchr(all.start, byte, all.length); })
#define io_copy_from_slice(to, from) memcpy((to).start, (from).start, (to).length)
#define io_min(a, b) ({ cell left = a, right = b; left < right ? left : right; })
#define io_max(a, b) ({ cell left = a, right = b; left > right ? left : right; })
/* A buffer has its size from the start. */
#define io_resize(bytes, length, byte)
#define io_reserve(pending, more) 0L

static Bytes slice(Bytes bytes, cell start, cell end) {
    return (Bytes){bytes.start + start, (end == END ? bytes.length : end) - start};
}

struct Device {
    int descriptor;
};

static Result io_read_some(struct Device *device, Bytes bytes) {
    cell count;
    while ((count = SYSTEM_CALL(read, device->descriptor, bytes.start, bytes.length)) == -EINTR)
        continue;
    return count;
}

static Result io_write_some(struct Device *device, Bytes bytes) {
    cell count = SYSTEM_CALL(write, device->descriptor, bytes.start, bytes.length);
    if (count == -EPIPE && device->descriptor <= STDERR)
        return -CLOSED_OUTPUT;
    return count == -EINTR ? 0 : count ? count : -EIO;
}

static Result io_move_to(struct Device *device, cell offset, cell origin) {
    return SYSTEM_CALL(lseek, device->descriptor, offset, origin);
}

static Result io_set_size(struct Device *device, cell size) {
    return SYSTEM_CALL(ftruncate, device->descriptor, size);
}

/* Whether a descriptor becomes ready within so many milliseconds, fewer than a thousand. */
static int becomes_ready(int descriptor, short events, cell milliseconds) {
    struct pollfd request = {descriptor, events};
    return SYSTEM_CALL(ppoll, &request, 1, &(struct timespec){0, milliseconds * 1000000}, NULL, 0L) > 0;
}

#define io_is_ready(device) becomes_ready(STDIN, POLLIN, 0)
static void io_set_key_mode(struct Device *device, int on);

/* Output that has not been handed on. Signal handlers have written the first `sent` bytes of it. */
struct Pending {
    cell length, sent;
    uint8_t bytes[BUFFER_BYTES];
};

/* Keeps the compiler from moving a store past another that tells a signal handler of it. */
#define FENCE() __atomic_signal_fence(__ATOMIC_SEQ_CST)

static Bytes io_bytes(struct Pending *pending) {
    return (Bytes){pending->bytes, pending->length};
}

static inline int io_extend(struct Pending *pending, Bytes bytes) {
    cell length = pending->length;
    if (bytes.length > BUFFER_BYTES - length)
        return 0;
    memcpy(pending->bytes + length, bytes.start, bytes.length);
    FENCE();
    pending->length = length + bytes.length;
    return 1;
}

/* While the program writes pending bytes itself, a signal that would end the process is only noted. */
static volatile int signals_held, waiting_signal;

#define io_signal_waits(pending) waiting_signal

static cell io_hold_signals(struct Pending *pending) {
    signals_held = 1;
    FENCE();
    return pending->sent;
}

static void send_signal(int number) {
    syscall(SYS_kill, syscall(SYS_getpid), number);
}

static void release_signals(void) {
    FENCE();
    signals_held = 0;
    if (waiting_signal)
        send_signal(waiting_signal);
}

static void io_clear_and_release_signals(struct Pending *pending) {
    pending->length = pending->sent = 0;
    release_signals();
}

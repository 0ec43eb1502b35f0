/* Buffered reading and writing by file id, and the host calls of the standard streams.
 *
 * A function here that gives an `error` gives 0 or a number as in `errno`. */

enum { STDIN, STDOUT, STDERR, MAX_FIDS = 1003, BUFFER_BYTES = 32 << 10 };

typedef int error;

/* An open file or directory. The buffer holds bytes read ahead, or bytes to write, but never both. */
struct stream {
    int descriptor, writable, at_end;
    size_t next, end, pending;
    char *buffer;
    /* For a directory, whose descriptor is -1: the names still to come, last first. */
    struct dirent **entries;
    int entry_count;
};

static char input_buffer[BUFFER_BYTES], output_buffer[BUFFER_BYTES];
static struct stream standard[] = {
    {.descriptor = STDIN, .buffer = input_buffer},
    {.descriptor = STDOUT, .writable = 1, .buffer = output_buffer},
    {.descriptor = STDERR, .writable = 1},
};
static struct stream *opened[MAX_FIDS];

/* Where `emit` and `type` write, and whether standard output is a terminal. */
static cell output_fid = STDOUT;
static int by_line;

static struct stream *stream(cell fid) {
    return (ucell)fid <= STDERR ? &standard[fid] : (ucell)fid < MAX_FIDS ? opened[fid] : NULL;
}

/* A file that the program has opened. */
static struct stream *file(cell fid) {
    struct stream *found = fid > STDERR ? stream(fid) : NULL;
    return found && found->descriptor >= 0 ? found : NULL;
}

static error write_all(int descriptor, const char *text, size_t length) {
    while (length) {
        ssize_t count = write(descriptor, text, length);
        if (count < 0 && errno != EINTR)
            return errno;
        if (count > 0)
            text += count, length -= count;
    }
    return 0;
}

static error flush(struct stream *to) {
    size_t pending = to->pending;
    to->pending = 0;
    return write_all(to->descriptor, to->buffer, pending);
}

static error flush_all(void) {
    error first = flush(&standard[STDOUT]);
    for (int fid = STDERR + 1; fid < MAX_FIDS; fid++) {
        error failure = opened[fid] ? flush(opened[fid]) : 0;
        first = first ? first : failure;
    }
    return first;
}

/* Gives back what was read ahead, so that the system's position is the program's. */
static error unread(struct stream *from) {
    if (from->next < from->end && lseek(from->descriptor, (off_t)from->next - (off_t)from->end, SEEK_CUR) < 0)
        return errno;
    from->next = from->end = 0;
    return 0;
}

static error write_to(cell fid, const char *text, size_t length) {
    struct stream *to = stream(fid);
    error failure;
    if (!to || !to->writable)
        return EBADF;
    if (fid == STDERR)
        return (failure = flush(&standard[STDOUT])) ? failure : write_all(STDERR, text, length);
    if (to->end && (failure = unread(to)))
        return failure;
    if (to->pending + length > BUFFER_BYTES)
        return (failure = flush(to)) ? failure : write_all(to->descriptor, text, length);
    memcpy(to->buffer + to->pending, text, length);
    to->pending += length;
    return by_line && fid == STDOUT && memchr(text, '\n', length) ? flush(to) : 0;
}

static cell ior(error failure) {
    return failure ? -512 - failure : 0;
}

/* The status of a call that has no ior. When nobody reads the output, the program has nothing left to do. */
static int status(error failure) {
    return failure == EPIPE ? end_program(0) : failure ? throw(ior(failure)) : 0;
}

/* Reads ahead if nothing is left. Nothing is left afterwards only at the end of the file. */
static error peek(struct stream *from) {
    while (from->next == from->end) {
        ssize_t count = read(from->descriptor, from->buffer, BUFFER_BYTES);
        if (count < 0 && errno != EINTR)
            return errno;
        from->next = 0;
        from->end = count > 0 ? count : 0;
        if (count == 0)
            break;
    }
    from->at_end = from->next == from->end;
    return 0;
}

/* How the terminal was before it was set to give single keys. */
static struct termios line_mode;
static int in_key_mode;

static void set_key_mode(int on) {
    if (on && !in_key_mode && tcgetattr(STDIN, &line_mode) == 0) {
        struct termios keys = line_mode;
        keys.c_lflag &= ~(ICANON | ECHO);
        keys.c_iflag &= ~ICRNL;
        keys.c_cc[VMIN] = 1;
        keys.c_cc[VTIME] = 0;
        in_key_mode = tcsetattr(STDIN, TCSANOW, &keys) == 0;
    } else if (!on && in_key_mode) {
        tcsetattr(STDIN, TCSANOW, &line_mode);
        in_key_mode = 0;
    }
}

/* Finds a stream to read. What was written is shown before a read of standard input that may wait. */
static error reader(cell fid, int keys, struct stream **found) {
    struct stream *from = *found = fid == STDIN ? &standard[STDIN] : file(fid);
    if (fid != STDIN)
        return from ? flush(from) : EBADF;
    if (!keys || from->next == from->end)
        set_key_mode(keys);
    return memchr(from->buffer + from->next, '\n', from->end - from->next) ? 0 : flush(&standard[STDOUT]);
}

static cell serve_emit(void *context, cell character) {
    struct stream *to = &standard[STDOUT];
    char byte = character;
    if (output_fid != STDOUT || by_line || to->pending == BUFFER_BYTES)
        return status(write_to(output_fid, &byte, 1));
    to->buffer[to->pending++] = byte;
    return 0;
}

static cell serve_type(void *context, cell address, cell length) {
    char *text = bytes(address, length);
    return !text || status(write_to(output_fid, text, length));
}

static int host_Redirect(void) {
    cell previous = output_fid;
    if (item[0] >= 0)
        output_fid = item[0];
    item[0] = previous;
    return 0;
}

static int host_Terminal(void) {
    struct winsize size;
    int found = (ucell)item[0] <= STDOUT && ioctl(item[0], TIOCGWINSZ, &size) == 0;
    item[0] = !found ? 0 : size.ws_row ? size.ws_row : 24;
    item[1] = !found ? 0 : size.ws_row ? size.ws_col : 80;
    return 0;
}

static int host_Key(void) {
    struct stream *from;
    if (status(reader(item[0], 1, &from)) || status(peek(from)))
        return 1;
    item[0] = from->at_end ? -1 : (uint8_t)from->buffer[from->next++];
    return 0;
}

static int host_KeyReady(void) {
    struct stream *from = file(item[0]);
    struct pollfd request = {.fd = STDIN, .events = POLLIN};
    if (item[0] != STDIN) {
        item[0] = -(from && !from->at_end);
        return status(from ? 0 : EBADF);
    }
    if (status(reader(STDIN, 1, &from)))
        return 1;
    item[0] = -(from->next < from->end || poll(&request, 1, 0) > 0);
    return 0;
}

static int host_AtEnd(void) {
    struct stream *from = stream(item[0]);
    if (!from || from->descriptor < 0)
        return status(EBADF);
    item[0] = -from->at_end;
    return 0;
}

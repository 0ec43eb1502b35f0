/* Everything that a program has open, by file id. */

enum { OPENS_FILES = USES_Open || USES_OpenDirectory || USES_OpenPipe };

/* A file, or a directory, whose descriptor is -1 and whose listing has the names still to come, last first. */
struct Entry {
    struct Stream stream;
    uint8_t ahead[BUFFER_BYTES];
    struct dirent **listing;
    cell name_count;
    /* If the file is a pipe, what `popen` gave. Only its descriptor is used. */
    FILE *pipe[USES_OpenPipe];
};

/* The standard streams are in `standard` alone. */
static struct Table {
    struct Entry standard[STDERR + 1], *entries[STDERR + 1 + MAX_FILES];
    cell used;
} table[1];

static struct Entry *entry(cell fid) {
    if ((ucell)fid <= STDERR)
        return &table->standard[fid];
    return OPENS_FILES && (ucell)fid <= STDERR + MAX_FILES ? table->entries[fid] : NULL;
}

#define io_standard(table, fid) (&(table)->standard[fid].stream)
#define io_highest_fid(table) (STDERR + (OPENS_FILES ? (table)->used : 0))
#define io_is_stream(table, fid) !errno_of(io_stream(table, fid))

static struct Stream *io_stream(struct Table *table, cell fid) {
    struct Entry *found = entry(fid);
    return found && found->stream.device->descriptor >= 0 ? &found->stream : (void *)-EBADF;
}

static void attach(struct Entry *to, int descriptor, int writable) {
    to->stream.device->descriptor = descriptor;
    to->stream.writable = writable;
    to->stream.buffer = (Bytes){to->ahead, BUFFER_BYTES};
}

/* A standard descriptor that is closed gets /dev/null, as it does in a Rust program. Otherwise the first file to be
 * opened would take its place. */
static void open_standard_streams(void) {
    for (int fid = STDIN; fid <= STDERR; fid++) {
        if (SYSTEM_CALL(fcntl, fid, F_GETFD) == -EBADF)
            syscall(SYS_openat, AT_FDCWD, "/dev/null", O_RDWR);
        attach(entry(fid), fid, fid != STDIN);
    }
    io_standard(table, STDOUT)->by_line = syscall(SYS_ioctl, STDOUT, TCGETS, &(struct termios){0}) == 0;
    io_standard(table, STDERR)->unbuffered = 1;
}

/* Makes an entry with the lowest free file id, and gives that. */
static Result add_entry(Result (*fill)(struct Entry *, const char *), const char *path) {
    cell fid = STDERR + 1;
    while (entry(fid))
        fid++;
    if (fid > STDERR + MAX_FILES)
        return -EMFILE;
    struct Entry *made = calloc(1, sizeof *made);
    Result result = made ? fill(made, path) : -ENOMEM;
    if (result < 0)
        return free(made), result;
    FENCE();
    table->entries[fid] = made;
    table->used = io_max(table->used, fid - STDERR);
    return fid;
}

/* The status of the command whose pipe was closed last. */
static cell pipe_status;

static Result io_remove(struct Table *table, cell fid) {
    struct Entry *removed = OPENS_FILES ? entry(fid) : NULL;
    if (!removed)
        return -EBADF;
    table->entries[fid] = NULL;
    FENCE();
    int descriptor = removed->stream.device->descriptor;
    while (removed->name_count)
        free(removed->listing[--removed->name_count]);
    FILE *pipe = USES_OpenPipe ? *removed->pipe : NULL;
    free(removed->listing);
    free(removed);
    if (pipe)
        return (pipe_status = checked(pclose(pipe))) < 0 ? pipe_status : 0;
    return descriptor < 0 ? 0 : SYSTEM_CALL(close, descriptor);
}

/* The host calls. Each takes its arguments from `item`, and leaves there its results but for an ior. */

static int argument_count;
static char **arguments;

/* Where `emit` and `type` write. */
static cell output_fid = STDOUT;

/* The status of a call that gives no ior. When nobody reads the output, the program has nothing left to do. */
static int status(Result result) {
    if (result >= 0)
        return 0;
    return result == -STOPPED ? 1 : result == -CLOSED_OUTPUT ? end_program(0) : throw(result - 512);
}

/* The status of a call that gives an ior after so many other results, which are zero if it failed. */
static int give_ior(Result result, int others) {
    if (result == -STOPPED || result == -CLOSED_OUTPUT)
        return status(result);
    if (result < 0)
        memset(item, 0, others * sizeof(cell));
    item[others] = result < 0 ? result - 512 : 0;
    return 0;
}

/* The program's bytes at an address. If they are not valid, the call returns. */
#define MEMORY(address, length) ({ Bytes found = {bytes(address, length), length}; if (!found.start) return -STOPPED; found; })

static int output(Bytes text) {
    return status(io_write_file(table, output_fid, text));
}

static cell serve_emit(void *context, cell character) {
    if (output_fid == STDOUT && io_put(io_standard(table, STDOUT), (Bytes){&(uint8_t){character}, 1}))
        return 0;
    return output((Bytes){&(uint8_t){character}, 1});
}

static cell serve_type(void *context, cell address, cell length) {
    Bytes text = {bytes(address, length), length};
    return !text.start || (!(output_fid == STDOUT && io_put(io_standard(table, STDOUT), text)) && output(text));
}

static Result host_Bye(void) {
    return end_program(item[0]), -STOPPED;
}

static Result host_Quit(void) {
    return end_program(0), -STOPPED;
}

static Result host_Explain(void) {
    explanation = (struct explanation){.address = item[0], .length = item[1], .code = item[2]};
    return 0;
}

static Result host_Limits(void) {
    item[0] = FIRST_ADDRESS + DICTIONARY_BYTES;
    item[1] = FIRST_ADDRESS + MEMORY_BYTES;
    return 0;
}

static Result host_Capacities(void) {
    item[0] = CELL_CAPACITY;
    item[1] = FLOAT_CAPACITY;
    item[2] = RETURN_CAPACITY;
    return 0;
}

static Result host_Yield(void) {
    return 0;
}

/* The text has no decimal point, so the locale cannot matter. No two floats, nor the tie between them, agree in
 * 770 digits; one more digit stands for all that were cut. */
static Result host_ParseFloat(void) {
    enum { SIGNIFICANT = 770 };
    char text[SIGNIFICANT + 32], *digits = MEMORY(item[0], item[1]).start;
    int count = 0, after_point = 0, sticky = 0;
    __int128 exponent = item[2];
    for (cell index = 0; index < item[1]; index++) {
        after_point |= digits[index] == '.';
        if (digits[index] < '0' || digits[index] > '9')
            continue;
        exponent -= after_point;
        if (count == SIGNIFICANT)
            sticky |= digits[index] != '0', exponent++;
        else if (count || digits[index] != '0')
            text[count++] = digits[index];
    }
    sprintf(text + count, "%de%d", sticky, (int)(exponent < -9999 ? -9999 : exponent > 9999 ? 9999 : exponent - 1));
    machine->float_buffer[0] = strtod(text, NULL);
    return 0;
}

static Result host_Redirect(void) {
    cell previous = output_fid;
    if (item[0] >= 0)
        output_fid = item[0];
    item[0] = previous;
    return 0;
}

static Result host_Terminal(void) {
    struct winsize size;
    int found = (ucell)item[0] <= STDOUT && syscall(SYS_ioctl, item[0], TIOCGWINSZ, &size) == 0;
    item[0] = !found ? 0 : size.ws_row ? size.ws_row : 24;
    item[1] = !found ? 0 : size.ws_row ? size.ws_col : 80;
    return 0;
}

static Result host_ReadLine(void) {
    Bytes line = MEMORY(item[0], item[1]);
    cell length = TRY(io_read_line(TRY(io_reader(table, item[2], 0)), line));
    item[0] = length == END ? 0 : length;
    item[1] = -(length != END);
    return 0;
}

static Result host_Read(void) {
    Bytes to = MEMORY(item[0], item[1]);
    return item[0] = io_read(TRY(io_reader(table, item[2], 0)), to);
}

static Result host_Key(void) {
    cell byte = TRY(io_read_byte(TRY(io_reader(table, item[0], 1))));
    item[0] = byte == END ? -1 : byte;
    return 0;
}

static Result host_KeyReady(void) {
    item[0] = -TRY(io_has_key(table, item[0]));
    return 0;
}

static Result host_AtEnd(void) {
    item[0] = -TRY(io_is_at_end(table, item[0]));
    return 0;
}

static Result host_Write(void) {
    return io_write_file(table, item[2], MEMORY(item[0], item[1]));
}

static Result host_Flush(void) {
    return io_flush(TRY(io_stream(table, item[0])));
}

static Result host_Close(void) {
    return io_close(table, item[0]);
}

static Result host_Seek(void) {
    return item[0] = io_seek(table, item[2], item[0], item[1]);
}

static Result host_Truncate(void) {
    return io_truncate(table, item[1], item[0]);
}

static Result copy_path(char *path, Bytes name) {
    if (name.length >= PATH_MAX)
        return -ENAMETOOLONG;
    memcpy(path, name.start, name.length);
    path[name.length] = 0;
    return io_contains(name, 0) ? -EINVAL : 0;
}

/* Declares a C string with the file name that two items give. */
#define PATH(name, first) char name[PATH_MAX]; TRY(copy_path(name, MEMORY(item[first], item[first + 1])))

static Result open_file(struct Entry *made, const char *path) {
    cell method = item[2] & ~(1 | 8), creates = item[2] & 8;
    if (method != 0 && method != 2 && method != 4)
        return -EINVAL;
    int flags = (method == 4 ? O_WRONLY : method == 2 || creates ? O_RDWR : O_RDONLY) | (creates ? O_CREAT | O_TRUNC : 0);
    attach(made, TRY(SYSTEM_CALL(openat, AT_FDCWD, path, flags | O_CLOEXEC, 0666)), method != 0);
    return 0;
}

static Result host_Open(void) {
    PATH(path, 0);
    return item[0] = add_entry(open_file, path);
}

static int last_first(const struct dirent **a, const struct dirent **b) {
    return strcmp((*b)->d_name, (*a)->d_name);
}

static Result open_directory(struct Entry *made, const char *path) {
    attach(made, -1, 0);
    return made->name_count = checked(scandir(path, &made->listing, NULL, last_first));
}

static Result host_OpenDirectory(void) {
    PATH(path, 0);
    return item[0] = add_entry(open_directory, path);
}

/* Copies as much of a text as fits where the first two items say. Its whole length, or -1, becomes the result. */
static Result copy_out(const char *text) {
    cell length = text ? (cell)strlen(text) : -1;
    if (text)
        memcpy(MEMORY(item[0], item[1]).start, text, io_min(length, item[1]));
    item[0] = length;
    return 0;
}

static Result host_ReadDirectory(void) {
    struct Entry *directory = entry(item[2]);
    if (!directory || io_is_stream(table, item[2]))
        return -EBADF;
    struct dirent *name = directory->name_count ? directory->listing[--directory->name_count] : NULL;
    Result result = copy_out(name ? name->d_name : NULL);
    item[0] = name ? io_min(item[0], item[1]) : 0;
    item[1] = -(name != NULL);
    free(name);
    return result;
}

static Result host_Status(void) {
    PATH(path, 0);
    int reads = !syscall(SYS_faccessat, AT_FDCWD, path, R_OK), writes = !syscall(SYS_faccessat, AT_FDCWD, path, W_OK);
    item[0] = reads ? (writes ? 2 : 0) : (writes ? 4 : 1);
    return SYSTEM_CALL(faccessat, AT_FDCWD, path, F_OK);
}

static Result host_Delete(void) {
    PATH(path, 0);
    return SYSTEM_CALL(unlinkat, AT_FDCWD, path, 0);
}

static Result host_Rename(void) {
    PATH(old, 0);
    PATH(new, 2);
    return SYSTEM_CALL(renameat2, AT_FDCWD, old, AT_FDCWD, new, 0);
}

static Result host_MakeDirectory(void) {
    PATH(path, 0);
    return SYSTEM_CALL(mkdirat, AT_FDCWD, path, item[2]);
}

static Result host_Time(void) {
    struct timespec now;
    struct rusage usage;
    if (item[0] == 0) {
        clock_gettime(CLOCK_REALTIME, &now);
        item[0] = now.tv_sec * 1000000 + now.tv_nsec / 1000;
    } else {
        getrusage(RUSAGE_SELF, &usage);
        struct timeval spent = item[0] == 1 ? usage.ru_utime : usage.ru_stime;
        item[0] = spent.tv_sec * 1000000 + spent.tv_usec;
    }
    return 0;
}

static Result host_Date(void) {
    struct timespec now;
    struct tm date = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    localtime_r(&now.tv_sec, &date);
    cell fields[] = {date.tm_sec, date.tm_min, date.tm_hour, date.tm_mday, date.tm_mon + 1, date.tm_year + 1900};
    memcpy(item, fields, sizeof fields);
    return 0;
}

static Result host_Sleep(void) {
    struct timespec left = {item[0] / 1000, item[0] % 1000 * 1000000};
    TRY(io_flush_all(table, 0));
    while (item[0] > 0 && SYSTEM_CALL(nanosleep, &left, &left) == -EINTR)
        continue;
    return 0;
}

static Result host_Argument(void) {
    return copy_out((ucell)item[2] < (ucell)argument_count ? arguments[item[2]] : NULL);
}

static Result host_Variable(void) {
    Bytes name = MEMORY(item[2], item[3]);
    for (char **pair = environ; *pair; pair++)
        if (strcspn(*pair, "=") == name.length && (*pair)[name.length] && !memcmp(*pair, name.start, name.length))
            return copy_out(*pair + name.length + 1);
    return copy_out(NULL);
}

static Result host_System(void) {
    Bytes text = MEMORY(item[0], item[1]);
    TRY(io_hand_over(table, 0));
    if (io_contains(text, 0))
        return -EINVAL;
    char *command = strndup(text.start, text.length);
    item[0] = command ? checked(system(command)) : -ENOMEM;
    free(command);
    return item[0];
}

static Result open_pipe(struct Entry *made, const char *command) {
    int writes = item[2] & 4;
    if (!USES_OpenPipe || !(*made->pipe = popen(command, writes ? "we" : "re")))
        return errno ? -errno : -ENOMEM;
    attach(made, fileno(*made->pipe), writes != 0);
    return 0;
}

static Result host_OpenPipe(void) {
    Bytes text = MEMORY(item[0], item[1]);
    TRY(io_hand_over(table, 0));
    if (item[2] & ~(1 | 4) || io_contains(text, 0))
        return -EINVAL;
    char *command = strndup(text.start, text.length);
    item[0] = command ? add_entry(open_pipe, command) : -ENOMEM;
    free(command);
    return item[0];
}

static Result host_ClosePipe(void) {
    struct Entry *found = USES_OpenPipe ? entry(item[0]) : NULL;
    if (!found || !*found->pipe)
        return -EBADF;
    Result flushed = io_flush_all(table, 0), closed = io_close(table, item[0]);
    item[0] = pipe_status;
    return flushed < 0 ? flushed : closed;
}

/* The host calls whose last result is an ior. */

/* Ends a call that has this many other results, which are zero if it failed. */
static int give_ior(int results, error failure) {
    if (failure)
        memset(item, 0, results * sizeof(cell));
    item[results] = ior(failure);
    return 0;
}

/* The same for a call on a stream, which may be a closed pipe. */
static int give_stream_ior(cell fid, int results, error failure) {
    return failure == EPIPE && (ucell)fid <= STDERR ? status(failure) : give_ior(results, failure);
}

static error read_line(struct stream *from, char *line, size_t room) {
    size_t length = 0;
    error failure = 0;
    item[1] = -1;
    while (length < room && !(failure = peek(from))) {
        if (from->at_end) {
            item[1] = -(length > 0);
            break;
        }
        char byte = from->buffer[from->next++];
        if (byte == '\r' && !(failure = peek(from)) && !from->at_end && from->buffer[from->next] == '\n')
            from->next++;
        if (byte == '\r' || byte == '\n')
            break;
        line[length++] = byte;
    }
    item[0] = length;
    return failure;
}

static error read_bytes(struct stream *from, char *to, size_t room) {
    size_t length = 0;
    error failure = 0;
    while (length < room && !(failure = peek(from)) && !from->at_end) {
        size_t count = from->end - from->next < room - length ? from->end - from->next : room - length;
        memcpy(to + length, from->buffer + from->next, count);
        from->next += count;
        length += count;
    }
    item[0] = length;
    return failure;
}

static int read_with(error (*read)(struct stream *, char *, size_t), int results) {
    char *to = bytes(item[0], item[1]);
    cell fid = item[2];
    struct stream *from;
    if (!to)
        return 1;
    error failure = reader(fid, 0, &from);
    return give_stream_ior(fid, results, failure ? failure : read(from, to, item[1]));
}

static int host_ReadLine(void) {
    return read_with(read_line, 2);
}

static int host_Read(void) {
    return read_with(read_bytes, 1);
}

static int host_Write(void) {
    char *text = bytes(item[0], item[1]);
    return !text || give_stream_ior(item[2], 0, write_to(item[2], text, item[1]));
}

static int host_Flush(void) {
    struct stream *to = stream(item[0]);
    return give_stream_ior(item[0], 0, to && to->descriptor >= 0 ? flush(to) : EBADF);
}

enum { MAX_PATH = 4096 };

/* Copies a file name from memory. */
static error copy_path(char *path, cell address, cell length) {
    char *name = bytes(address, length);
    if (length >= MAX_PATH)
        return ENAMETOOLONG;
    memcpy(path, name, length);
    path[length] = 0;
    return strlen(path) == (size_t)length ? 0 : EINVAL;
}

/* Serves a call whose first arguments are a file name. */
static int with_path(error (*use)(const char *), int results) {
    char path[MAX_PATH];
    if (!bytes(item[0], item[1]))
        return 1;
    error failure = copy_path(path, item[0], item[1]);
    return give_ior(results, failure ? failure : use(path));
}

static error checked(int result) {
    return result < 0 ? errno : 0;
}

/* Makes a stream with the lowest free file id, which becomes the result. */
static error add_stream(error (*open)(struct stream *, const char *), const char *path) {
    cell fid = STDERR + 1;
    while (fid < MAX_FIDS && opened[fid])
        fid++;
    if (fid == MAX_FIDS)
        return EMFILE;
    struct stream *made = malloc(sizeof *made + BUFFER_BYTES);
    if (!made)
        return ENOMEM;
    *made = (struct stream){.descriptor = -1, .buffer = (char *)(made + 1)};
    error failure = open(made, path);
    if (failure)
        free(made);
    else
        opened[item[0] = fid] = made;
    return failure;
}

static error open_file(struct stream *made, const char *path) {
    cell method = item[2] & ~(1 | 8), creates = item[2] & 8;
    if (method != 0 && method != 2 && method != 4)
        return EINVAL;
    int access = method == 4 ? O_WRONLY : method == 2 || creates ? O_RDWR : O_RDONLY;
    made->writable = method != 0;
    return checked(made->descriptor = open(path, access | O_CLOEXEC | (creates ? O_CREAT | O_TRUNC : 0), 0666));
}

static error add_file(const char *path) {
    return add_stream(open_file, path);
}

static int host_Open(void) {
    return with_path(add_file, 1);
}

static int last_first(const struct dirent **a, const struct dirent **b) {
    return strcmp((*b)->d_name, (*a)->d_name);
}

static error open_directory(struct stream *made, const char *path) {
    return checked(made->entry_count = scandir(path, &made->entries, NULL, last_first));
}

static error add_directory(const char *path) {
    return add_stream(open_directory, path);
}

static int host_OpenDirectory(void) {
    return with_path(add_directory, 1);
}

/* Copies as much of a text as fits, and makes its whole length the result, or -1 if there is none. */
static int copy_out(const char *text, cell address, cell room) {
    char *to = text ? bytes(address, room) : NULL;
    item[0] = text ? (cell)strlen(text) : -1;
    if (to)
        memcpy(to, text, item[0] < room ? item[0] : room);
    return text && !to;
}

static int host_ReadDirectory(void) {
    struct stream *directory = stream(item[2]);
    cell room = item[1];
    if (!directory || directory->descriptor >= 0)
        return give_ior(2, EBADF);
    struct dirent *entry = directory->entry_count ? directory->entries[--directory->entry_count] : NULL;
    int failed = copy_out(entry ? entry->d_name : NULL, item[0], room);
    item[0] = !entry ? 0 : item[0] < room ? item[0] : room;
    item[1] = -(entry != NULL);
    free(entry);
    return failed || give_ior(2, 0);
}

static int host_Close(void) {
    cell fid = item[0];
    struct stream *closing = stream(fid);
    error failure = closing ? flush(closing) : EBADF;
    if (closing && fid > STDERR) {
        if (closing->descriptor >= 0)
            close(closing->descriptor);
        while (closing->entry_count)
            free(closing->entries[--closing->entry_count]);
        free(closing->entries);
        free(closing);
        opened[fid] = NULL;
    }
    return give_stream_ior(fid, 0, failure);
}

static error seek(cell offset, cell origin, cell fid) {
    static const int origins[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    struct stream *in = file(fid);
    error failure = (ucell)origin > 2 ? EINVAL : (ucell)fid <= STDERR ? ESPIPE : in ? flush(in) : EBADF;
    if (failure)
        return failure;
    if (origin == 1 && offset == 0) {
        off_t position = lseek(in->descriptor, 0, SEEK_CUR);
        item[0] = position - (in->end - in->next);
        return position < 0 ? errno : 0;
    }
    in->at_end = 0;
    if ((failure = unread(in)))
        return failure;
    return (item[0] = lseek(in->descriptor, offset, origins[origin])) < 0 ? errno : 0;
}

static int host_Seek(void) {
    return give_ior(1, seek(item[0], item[1], item[2]));
}

static int host_Truncate(void) {
    struct stream *cut = file(item[1]);
    error failure = cut ? flush(cut) : EBADF;
    failure = failure ? failure : unread(cut);
    return give_ior(0, failure ? failure : checked(ftruncate(cut->descriptor, item[0])));
}

static error find_status(const char *path) {
    int reads = access(path, R_OK) == 0, writes = access(path, W_OK) == 0;
    item[0] = reads ? (writes ? 2 : 0) : (writes ? 4 : 1);
    return checked(access(path, F_OK));
}

static int host_Status(void) {
    return with_path(find_status, 1);
}

static error delete_file(const char *path) {
    return checked(unlink(path));
}

static int host_Delete(void) {
    return with_path(delete_file, 0);
}

static error rename_file(const char *old) {
    char new[MAX_PATH];
    error failure = copy_path(new, item[2], item[3]);
    return failure ? failure : checked(rename(old, new));
}

static int host_Rename(void) {
    return !bytes(item[2], item[3]) || with_path(rename_file, 0);
}

static error make_directory(const char *path) {
    return checked(mkdir(path, item[2]));
}

static int host_MakeDirectory(void) {
    return with_path(make_directory, 0);
}

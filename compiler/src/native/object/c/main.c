/* An executable. */

void *PUBLIC(memory)(cell address, cell length) {
    return bytes(address, length);
}

/* A handler, unlike ignoring the signal, is not passed on to shell commands. */
static void on_closed_pipe(int number) {}

int main(int argc, char **argv) {
    argument_count = argc;
    arguments = argv;
    signal(SIGPIPE, on_closed_pipe);
    make_machine();
    if (run_entry())
        end_program(0);
    error failure = flush_all();
    set_key_mode(0);
    if (stop.kind == EXIT && failure && failure != EPIPE) {
        frame_count = 0;
        status(failure);
    }
    if (stop.kind == EXIT)
        return stop.code;
    report(stop.code);
    return 1;
}

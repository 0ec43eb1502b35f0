/* An executable. */

void *PUBLIC(memory)(cell address, cell length) {
    return bytes(address, length);
}

int main(int argc, char **argv) {
    argument_count = argc;
    arguments = argv;
    make_machine();
    guard_output();
    if (run_entry())
        end_program(0);
    if (stop.kind == EXIT)
        return finish() ? stop.code : 1;
    io_hand_over(table, 1);
    report(stop.code);
    return 1;
}

/* Signals, and the terminal's key mode. `unix/signals.rs` and `unix/terminal.rs` of the Rust host give the reasons. */

enum { TICK_MICROSECONDS = 20000, PATIENCE_MILLISECONDS = 250, READS_KEYS = USES_Key || USES_KeyReady };

static struct termios line_mode;
static volatile int key_mode;

static void set_mode(int keys) {
    struct termios mode = line_mode;
    if (keys) {
        mode.c_lflag &= ~(ICANON | ECHO);
        mode.c_iflag &= ~ICRNL;
        mode.c_cc[VMIN] = 1;
        mode.c_cc[VTIME] = 0;
    }
    tcsetattr(STDIN, TCSANOW, &mode);
}

/* Writes what is pending for a file id, but gives up on a pipe or a terminal that does not take it. */
static void write_out(cell fid) {
    struct Stream *to = io_stream(table, fid);
    if (errno_of(to))
        return;
    struct Pending *pending = to->pending;
    while (pending->sent < pending->length && becomes_ready(to->device->descriptor, POLLOUT, PATIENCE_MILLISECONDS)) {
        cell end = io_min(pending->length, pending->sent + PIPE_BUF);
        cell count = io_write_some(to->device, slice(io_bytes(pending), pending->sent, end));
        if (count <= 0)
            break;
        pending->sent += count;
    }
}

/* Restores the terminal, unless another job has it by now, and lets a signal stop or end the process. */
static void act_by_default(int number) {
    if (READS_KEYS && key_mode && (tcgetpgrp(STDIN) < 0 || tcgetpgrp(STDIN) == getpgrp()))
        set_mode(0);
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    send_signal(number);
}

static void catch(int number);

static void handle(int number) {
    int saved_errno = errno;
    if (READS_KEYS && (number == SIGTSTP || number == SIGCONT)) {
        if (number == SIGTSTP)
            act_by_default(number), catch(number);
        if (key_mode)
            set_mode(1);
    } else if (number == SIGVTALRM && !signals_held) {
        signals_held = 1;
        write_out(STDOUT);
        release_signals();
    } else if (number != SIGVTALRM && number != SIGPIPE) {
        if (signals_held) {
            waiting_signal = number;
        } else {
            for (cell fid = io_highest_fid(table); fid > STDIN; fid--)
                write_out(fid);
            act_by_default(number);
        }
    }
    errno = saved_errno;
}

/* Handles a signal, unless it is ignored or has a handler. */
static void catch(int number) {
    struct sigaction action = {.sa_handler = handle}, old;
    if (number == SIGTSTP || number == SIGCONT || number == SIGVTALRM)
        action.sa_flags = SA_RESTART | SA_NODEFER;
    else
        memset(&action.sa_mask, -1, sizeof action.sa_mask);
    sigaction(number, &action, &old);
    if (old.sa_handler != SIG_DFL && number != SIGPIPE && number != SIGVTALRM)
        sigaction(number, &old, NULL);
}

static void catch_endings(void) {
    catch(SIGHUP), catch(SIGINT), catch(SIGQUIT), catch(SIGTERM);
}

/* For an executable. The signals of a C program are its own, until it reads keys from a terminal. */
static void guard_output(void) {
    catch_endings(), catch(SIGPIPE);
    if (io_standard(table, STDOUT)->by_line) {
        catch(SIGVTALRM);
        syscall(SYS_setitimer, ITIMER_VIRTUAL, (struct timeval[]){{0, TICK_MICROSECONDS}, {0, TICK_MICROSECONDS}}, NULL);
    }
}

static void io_set_key_mode(struct Device *device, int on) {
    if (READS_KEYS && on != key_mode && (!on || tcgetattr(STDIN, &line_mode) == 0)) {
        catch_endings(), catch(SIGTSTP), catch(SIGCONT);
        key_mode |= on;
        set_mode(on);
        key_mode = on;
    }
}

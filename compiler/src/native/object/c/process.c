/* The other host calls: the end of the program, the clock, arguments and commands. */

static int argument_count;
static char **arguments;

static int host_Bye(void) {
    return end_program(item[0]);
}

static int host_Quit(void) {
    return end_program(0);
}

static int host_Explain(void) {
    explanation = (struct explanation){.address = item[0], .length = item[1], .code = item[2]};
    return 0;
}

static int host_Limits(void) {
    item[0] = FIRST_ADDRESS + DICTIONARY_BYTES;
    item[1] = FIRST_ADDRESS + MEMORY_BYTES;
    return 0;
}

static int host_Capacities(void) {
    item[0] = CELL_CAPACITY;
    item[1] = FLOAT_CAPACITY;
    item[2] = RETURN_CAPACITY;
    return 0;
}

static int host_Yield(void) {
    return 0;
}

/* The text has no decimal point, so the locale cannot matter. No two floats, nor the tie between them, agree in
 * 770 digits; one more digit stands for all that were cut. */
static int host_ParseFloat(void) {
    enum { SIGNIFICANT = 770 };
    char text[SIGNIFICANT + 32], *digits = bytes(item[0], item[1]);
    int count = 0, after_point = 0, sticky = 0;
    __int128 exponent = item[2];
    if (!digits)
        return 1;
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

static int host_Time(void) {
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

static int host_Date(void) {
    time_t now = time(NULL);
    struct tm date = {0};
    localtime_r(&now, &date);
    cell fields[] = {date.tm_sec, date.tm_min, date.tm_hour, date.tm_mday, date.tm_mon + 1, date.tm_year + 1900};
    memcpy(item, fields, sizeof fields);
    return 0;
}

static int host_Sleep(void) {
    struct timespec left = {item[0] / 1000, item[0] % 1000 * 1000000};
    if (status(flush_all()))
        return 1;
    while (item[0] > 0 && nanosleep(&left, &left) < 0 && errno == EINTR)
        continue;
    return 0;
}

static int host_Argument(void) {
    return copy_out((ucell)item[2] < (ucell)argument_count ? arguments[item[2]] : NULL, item[0], item[1]);
}

static int host_Variable(void) {
    char *name = bytes(item[2], item[3]), *value = NULL;
    if (!name)
        return 1;
    for (char **entry = environ; *entry && !value; entry++)
        if (strcspn(*entry, "=") == (size_t)item[3] && (*entry)[item[3]] && !memcmp(*entry, name, item[3]))
            value = *entry + item[3] + 1;
    return copy_out(value, item[0], item[1]);
}

static int host_System(void) {
    char *text = bytes(item[0], item[1]);
    if (status(flush_all()) || !text || status(memchr(text, 0, item[1]) ? EINVAL : 0))
        return 1;
    char *command = strndup(text, item[1]);
    error failure = command ? checked(item[0] = system(command)) : ENOMEM;
    free(command);
    return status(failure);
}

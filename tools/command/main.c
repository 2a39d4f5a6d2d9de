/* The ttcme command: a thin front for libttcme. */
#include "command.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

const char *const rate_names[RATE_COUNT] = {"beta", "gamma", "epsilon"};

ttc_status failure(ttc_status status, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ttc_set_last_error(text);
    return status;
}

int main(int argc, char **argv)
{
    request r;
    int exit_status;
    if (!parse_arguments(argc, argv, &r, &exit_status))
        return exit_status;
    ttc_status status = r.verb == SIMULATE ? run_simulate(&r) : run_analysis(&r);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !status)
        status = failure(TTC_ERROR_IO, "cannot write standard output: %s", strerror(errno));
    if (status) {
        fputs("ttcme: ", stderr);
        put_plain(stderr, ttc_last_error());
        fputc('\n', stderr);
    }
    return status ? EXIT_FAILED : EXIT_DONE;
}

/* The ttcme command: a thin front for libttcme. */
#include "analyse.h"
#include "arguments.h"
#include "base/platform/command_line.h"
#include "base/platform/file.h"
#include "base/platform/terminal.h"
#include "common/escape.h"
#include "common/failure.h"
#include "simulate.h"
#include "status_line.h"

#include <errno.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

static void print_note(const char *note, void *user)
{
    (void)user;
    fputs("ttcme: note: ", stderr);
    put_plain(stderr, note);
    fputc('\n', stderr);
}

/* Lines of progress would spoil JSON or CSV that goes to the same file or pipe. */
static bool shows_progress(const request *req)
{
    bool prints_data = req->json || req->command == SIMULATE;
    bool would_spoil = prints_data && ttci_outputs_are_merged() && !ttci_stderr_is_terminal();
    return !req->quiet && !would_spoil;
}

static ttc_status run_command(const request *req)
{
    set_status("reading");
    if (shows_progress(req))
        start_status_line();
    ttc_status status = req->command == SIMULATE ? run_simulate(req) : run_analysis(req);
    stop_status_line();

    /* Writes to standard output are checked once, here. A failed run may have printed its best
     * result, which is flushed too so that it comes before the error message. */
    bool printed = fflush(stdout) == 0 && !ferror(stdout);
    if (status)
        return status;
    if (!printed)
        return failure(TTC_ERROR_IO, "cannot write standard output: %s", strerror(errno));
    return TTC_OK;
}

int main(int argc, char **argv)
{
    ttci_use_utf8_output();
    if (!ttci_use_utf8_arguments(&argc, &argv)) {
        fputs("ttcme: out of memory\n", stderr);
        return EXIT_FAILED;
    }

    request req;
    parse_result parsed = parse_arguments(argc, argv, &req);
    if (parsed == PARSED_HELP)
        return EXIT_DONE;
    if (parsed == PARSED_USAGE_ERROR)
        return EXIT_USAGE;

    req.take_note = print_note;
    ttci_file_ignore_size_signal();
    ttc_status status = run_command(&req);
    if (status) {
        fputs("ttcme: ", stderr);
        put_plain(stderr, ttc_last_error());
        fputc('\n', stderr);
        return EXIT_FAILED;
    }
    return EXIT_DONE;
}

/* The terminal and Ctrl-C, by the Windows console or by POSIX. */
#include "base/platform/terminal.h"

#include <stdatomic.h>

/* Atomic, since Windows runs the handler on a thread of its own. */
static atomic_bool interrupted;

bool ttci_was_interrupted(void) { return atomic_load(&interrupted); }

#ifdef _WIN32

#include "base/platform/file_wide_windows.h"

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

/* The console outlives the process, so it gets its own code page back. */
static UINT earlier_code_page;

static void restore_code_page(void) { SetConsoleOutputCP(earlier_code_page); }

void ttci_use_utf8_output(void)
{
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);
    earlier_code_page = GetConsoleOutputCP();
    if (earlier_code_page != 0 && atexit(restore_code_page) == 0)
        SetConsoleOutputCP(CP_UTF8);
}

bool ttci_stderr_is_terminal(void)
{
    /* A console obeys escape codes only once it is asked to, and an old one refuses. */
    HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
    DWORD mode;
    return GetConsoleMode(console, &mode) &&
           SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/* After 2>&1 the handles differ, though their file is the same. Pipes and devices may not tell
 * which file they are, and two of one type then count as merged. */
bool ttci_outputs_are_merged(void)
{
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE), error = GetStdHandle(STD_ERROR_HANDLE);
    if (GetFileType(output) != GetFileType(error))
        return false;
    BY_HANDLE_FILE_INFORMATION a, b;
    if (!GetFileInformationByHandle(output, &a) || !GetFileInformationByHandle(error, &b))
        return true;
    return ttci_is_same_windows_file(&a, &b);
}

/* An event for which this returns false goes to the system's handler, which ends the process. */
static BOOL WINAPI on_console_event(DWORD event)
{
    return event == CTRL_C_EVENT && !atomic_exchange(&interrupted, true);
}

void ttci_catch_interrupt(void) { SetConsoleCtrlHandler(on_console_event, TRUE); }

#else

#include <signal.h>
#include <stddef.h>
#include <sys/stat.h>
#include <unistd.h>

/* POSIX streams change no bytes. */
void ttci_use_utf8_output(void) {}

bool ttci_stderr_is_terminal(void) { return isatty(STDERR_FILENO); }

bool ttci_outputs_are_merged(void)
{
    struct stat output, error;
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &error) == 0 &&
           output.st_dev == error.st_dev && output.st_ino == error.st_ino;
}

static void on_interrupt(int signal_number)
{
    (void)signal_number;
    atomic_store(&interrupted, true);
}

void ttci_catch_interrupt(void)
{
    /* SA_RESETHAND restores the default action once the handler has run. */
    struct sigaction action = {.sa_handler = on_interrupt,
                               .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
}

#endif

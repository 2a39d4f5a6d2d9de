/* The terminal and Ctrl-C. These belong to the whole process, so only the command may use them. */
#ifndef TTCI_PLATFORM_TERMINAL_H
#define TTCI_PLATFORM_TERMINAL_H

#include <stdbool.h>

/* Makes standard output and standard error carry UTF-8 unchanged, with no carriage returns added.
 */
void ttci_use_utf8_output(void);

/* Whether standard error is a terminal that obeys ANSI escape codes. */
bool ttci_stderr_is_terminal(void);

/* Whether standard output and standard error go to one place, as after 2>&1. */
bool ttci_outputs_are_merged(void);

/* From here on, the first Ctrl-C is only recorded. The second ends the process. */
void ttci_catch_interrupt(void);

bool ttci_was_interrupted(void);

#endif

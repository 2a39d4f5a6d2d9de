/* The line on standard error that shows a long run to be alive.
 *
 * A thread of its own writes it, so that it goes on through a step that reports nothing. On a
 * terminal it is rewritten in place. Anywhere else, as in a log, a new line is added now and then.
 */
#ifndef TTCME_COMMAND_STATUS_LINE_H
#define TTCME_COMMAND_STATUS_LINE_H

enum { STATUS_SIZE = 120 };

/* Nothing is shown for the first two seconds, nor at all if no thread can be started. */
void start_status_line(void);

/* What the line says after the time. The text is copied. */
void set_status(const char *text);

/* Erases the line. Call this before printing anything else; further calls do nothing. */
void stop_status_line(void);

#endif

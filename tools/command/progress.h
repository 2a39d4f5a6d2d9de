/* Showing a computation's progress on the status line, and stopping it at Ctrl-C. */
#ifndef TTCME_COMMAND_PROGRESS_H
#define TTCME_COMMAND_PROGRESS_H

#include "front/request.h"

typedef struct {
    command_id command;
    double shown_time; /* when the status was last set */
} progress_display;

/* These two are the callbacks of an `observer`, whose `user` is a progress_display. */
void begin_progress(void *user);
int update_progress(const ttcme_result *so_far, void *user);

void end_progress(const progress_display *display);

#endif

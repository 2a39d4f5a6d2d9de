/* What the approximate solver offers beyond solver.h. */
#ifndef TTMI_APPROX_H
#define TTMI_APPROX_H

#include "solvers/approx/terms.h"

/* A node's code holds twice its degree in 14 bits. */
enum { TTMI_APPROX_MAX_NODES = 8000 };

/* Brings a node's codes up to date. They stay so until one of its links is toggled. */
const uint16_t *ttmi_session_codes(ttmi_session *session, size_t node);

#endif

/* The long moves of screening: alternating cycles, which keep every degree, and alternating paths,
 * which keep all but two. */
#ifndef TTMI_REWIRE_H
#define TTMI_REWIRE_H

#include "network/climb.h"

/* Tries the paths and cycles that the node terms predict to gain, or to lose little. The gains of
 * every node must be current. */
ttc_status ttmi_try_rewirings(ttmi_climb *climb);

#endif

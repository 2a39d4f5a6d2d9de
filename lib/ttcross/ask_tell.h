/* The inside of a search that its caller drives. */
#ifndef TTCI_ASK_TELL_H
#define TTCI_ASK_TELL_H

#include <ttcross/ttcross.h>

/* Destroys a search, but keeps its result, which may be NULL. Returns the first error of its run,
 * or of closing its journal. */
ttc_status ttci_search_finish(ttc_search *s, ttc_result **result);

#endif

/* Running code that parses or prints numbers inside a host that may have set a locale. */
#ifndef TTCI_PLATFORM_C_LOCALE_H
#define TTCI_PLATFORM_C_LOCALE_H

#include <stdbool.h>

/* Calls `work` with the calling thread's numbers in the C locale. Other threads keep theirs. It
 * returns false, without calling it, if memory ran out. */
bool ttci_call_in_c_locale(void (*work)(void *user), void *user);

#endif
